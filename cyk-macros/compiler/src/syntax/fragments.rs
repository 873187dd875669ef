//! Opens the fragments that a user's `macro_rules!` passes in, but for those in a rule's type.
//!
//! A fragment that stands for a name, a literal or a whole declaration is read as if its tokens had
//! been written in its place. One in a type has to stay in one piece, as in `S: &'static $t -> ..`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::cursor::take_attributes;
use crate::rust::tokens::{as_group, is_punct, starts_with};

/// What has been seen of the tokens since the last `;`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    BeforeColon,
    /// From here on fragments are left closed. The reader of right sides opens those after the type.
    InTypedRule,
    InSomethingElse,
}

pub(super) fn open_fragments(input: TokenStream) -> Vec<TokenTree> {
    let mut tokens = Vec::new();
    let mut open = vec![input.into_iter()];
    let mut stretch_start = 0;
    let mut progress = Progress::BeforeColon;
    while let Some(rest) = open.last_mut() {
        let Some(token) = rest.next() else {
            open.pop();
            continue;
        };
        if let Some(fragment) = as_group(&token, Delimiter::None)
            && progress != Progress::InTypedRule
        {
            open.push(fragment.stream().into_iter());
            continue;
        }
        if is_punct(&token, ';') {
            stretch_start = tokens.len() + 1;
            progress = Progress::BeforeColon;
        } else if is_punct(&token, ':') && progress == Progress::BeforeColon {
            progress = match is_left_side(&tokens[stretch_start..]) {
                true => Progress::InTypedRule,
                false => Progress::InSomethingElse,
            };
        }
        tokens.push(token);
    }
    tokens
}

/// Whether the tokens are `Name` or `Name<..>`, after any options and attributes.
fn is_left_side(mut tokens: &[TokenTree]) -> bool {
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
