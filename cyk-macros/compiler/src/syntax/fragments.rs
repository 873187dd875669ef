//! Opens the fragments that a user's `macro_rules!` passes in, except for those in a rule's type.
//!
//! A fragment is what a metavariable such as `$t` expands to, and rustc wraps most kinds in a group
//! with invisible delimiters. To open one is to put its tokens in the place of that group.
//!
//! A fragment that stands for a name, a literal or a whole declaration has to be opened before it
//! can be read. One in a type has to stay in one piece, as in `S: &'static $t -> ..`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::cursor::take_attributes;
use crate::rust::tokens::{as_group, is_punct, starts_with};

/// What has been seen of the tokens since the last `;`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    /// No `:` has been seen.
    BeforeColon,
    /// The first `:` followed a left side. From there on fragments stay closed, and the reader of
    /// right sides opens those after the type.
    InTypedRule,
    /// The first `:` followed something else, as it does in a declaration.
    InSomethingElse,
}

/// Returns the macro's tokens with their fragments opened. It does not look into visible groups.
pub(super) fn open_fragments(input: TokenStream) -> Vec<TokenTree> {
    let mut tokens = Vec::new();
    let mut open_streams = vec![input.into_iter()];
    let mut statement_start = 0;
    let mut progress = Progress::BeforeColon;
    while let Some(rest) = open_streams.last_mut() {
        let Some(token) = rest.next() else {
            open_streams.pop();
            continue;
        };
        if let Some(fragment) = as_group(&token, Delimiter::None)
            && progress != Progress::InTypedRule
        {
            open_streams.push(fragment.stream().into_iter());
            continue;
        }
        if is_punct(&token, ';') {
            statement_start = tokens.len() + 1;
            progress = Progress::BeforeColon;
        } else if is_punct(&token, ':') && progress == Progress::BeforeColon {
            progress = if is_left_side(&tokens[statement_start..]) {
                Progress::InTypedRule
            } else {
                Progress::InSomethingElse
            };
        }
        tokens.push(token);
    }
    tokens
}

/// Whether the tokens are `Name` or `Name<..>`, after any options and attributes.
fn is_left_side(mut tokens: &[TokenTree]) -> bool {
    // An option is three tokens: `#`, `!` and the brackets.
    while starts_with(tokens, "#!") && tokens.len() > 2 {
        tokens = &tokens[3..];
    }
    take_attributes(&mut tokens);
    match tokens {
        [TokenTree::Ident(_)] => true,
        [TokenTree::Ident(_), open, .., close] => is_punct(open, '<') && is_punct(close, '>'),
        _ => false,
    }
}
