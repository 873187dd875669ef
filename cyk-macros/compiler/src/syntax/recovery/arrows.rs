//! Finds the arrow of a rule in any of the spellings that grammar notations have for it.

use proc_macro2::TokenTree;

use crate::rust::tokens::{is_punct, starts_with};
use crate::syntax::cursor::is_lone_colon;
use crate::syntax::outline::ARROW;

/// Our spelling, then those of other notations. The first that matches is taken, so `:=` has to
/// come before `:`, and `=>` before `=`.
const SPELLINGS: [&str; 8] = [ARROW, "-->", "::=", ":=", "=>", "<-", "=", ":"];

/// Punctuation that may be meant as the arrow of a rule.
#[derive(Clone, Copy)]
pub(super) struct Arrow {
    /// The position of its first token. Each character of the spelling is one token.
    pub(super) start: usize,
    pub(super) spelling: &'static str,
}

impl Arrow {
    /// Returns the position after its last token.
    pub(super) fn end(self) -> usize {
        self.start + self.spelling.len()
    }
}

/// Returns the spelling of the arrow that the tokens begin with.
pub(super) fn spelling_of(tokens: &[TokenTree]) -> Option<&'static str> {
    SPELLINGS.into_iter().find(|spelling| starts_with(tokens, spelling))
}

/// Returns the first arrow at or after `from` whose spelling is wanted.
pub(super) fn find_arrow(
    tokens: &[TokenTree],
    from: usize,
    is_wanted: &dyn Fn(&str) -> bool,
) -> Option<Arrow> {
    for start in from..tokens.len() {
        if let Some(spelling) = arrow_at(tokens, start)
            && is_wanted(spelling)
        {
            return Some(Arrow { start, spelling });
        }
    }
    None
}

/// Returns the spelling of the arrow at this position, unless its tokens belong to something else.
fn arrow_at(tokens: &[TokenTree], at: usize) -> Option<&'static str> {
    let spelling = spelling_of(&tokens[at..])?;
    // `->` counts wherever it stands, even straight after the type `!`.
    if spelling == ARROW {
        return Some(spelling);
    }
    // The `=` of `..=`, `:=` or `!=` is no arrow by itself.
    let is_inside_operator =
        at > 0 && ['.', ':', '!'].iter().any(|&c| is_punct(&tokens[at - 1], c));
    let is_in_path = spelling == ":" && !is_lone_colon(tokens, at);
    // The half-typed `A: Vec< -> ..` has a `->`, and no `<-`.
    let overlaps_our_arrow = spelling == "<-" && starts_with(&tokens[at + 1..], ARROW);
    if is_inside_operator || is_in_path || overlaps_our_arrow { None } else { Some(spelling) }
}
