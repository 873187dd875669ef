//! Cuts a rule into its left side, type, arrow and right side, without reading those parts. A rule
//! with a mistake in that outline is cut by `recovery/`.
//!
//! All rules are cut before any is read, because a right side may use a name that a later rule
//! defines, and what the name stands for can decide how the tokens after it are read.
//!
//! ```text
//! #[token] Pair<K, V>   : (K, V)   ->      k:K ':' v:V => { (k, v) }
//! left                  typing     arrow   right
//! ```
//!
//! The only hard part is to find the end of the type, which may have arrows of its own. We list the
//! arrows up to and including the first that does not come directly after a *signature*: a word and
//! parentheses, such as `fn(u8)`. The rule's arrow is the last of them for which syn reads all the
//! tokens between the `:` and that arrow as one type.
//!
//! ```text
//! Step: fn(u8) -> u8 -> 'a' => { f };
//!              1     2
//! ```
//!
//! Arrow 1 follows a signature and arrow 2 does not, so the list ends there. `fn(u8) -> u8` is a
//! type, so arrow 2 is the rule's.

use proc_macro2::{Delimiter, TokenTree};

use super::cursor::{find_punctuation, is_lone_colon, take_attributes};
use super::types::is_type;
use crate::rust::tokens::{as_group, is_punct, starts_with};
use crate::support::limits;

pub(super) const ARROW: &str = "->";

/// The tokens of one rule without its `;`, cut into four consecutive parts.
pub(super) struct Outline<'t> {
    /// All four parts together.
    pub(super) whole: &'t [TokenTree],
    /// The rule's attributes, name and parameters.
    pub(super) left: &'t [TokenTree],
    /// The `:` and the type after it. This is empty if the rule has no type.
    pub(super) typing: &'t [TokenTree],
    /// The `->`, which is two tokens. In a rule that `recovery/` cuts, it may be something else.
    pub(super) arrow: &'t [TokenTree],
    /// The alternatives.
    pub(super) right: &'t [TokenTree],
}

impl<'t> Outline<'t> {
    /// Cuts the tokens, or returns `None` unless they begin with `Name ->` or `Name: Type ->`. The
    /// name may have attributes and parameters. All that follows the arrow is the right side.
    pub(super) fn of_rule(tokens: &'t [TokenTree]) -> Option<Self> {
        let left_end = left_side_length(tokens)?;
        let arrow = if starts_with(&tokens[left_end..], ARROW) {
            left_end
        } else if is_lone_colon(tokens, left_end) {
            arrow_after_type(tokens, left_end + 1)?
        } else {
            return None;
        };
        // Each character of the arrow is a token of its own.
        Some(Self::cut(tokens, left_end, arrow, arrow + ARROW.len()))
    }

    /// Cuts `whole`. `typing`, `arrow` and `right` are the indices at which those parts begin.
    pub(super) fn cut(whole: &'t [TokenTree], typing: usize, arrow: usize, right: usize) -> Self {
        Self {
            whole,
            left: &whole[..typing],
            typing: &whole[typing..arrow],
            arrow: &whole[arrow..right],
            right: &whole[right..],
        }
    }
}

/// Counts the tokens of the attributes, the name and the `<K, V>` at the front. Returns `None` if
/// there is no name, or if a `<` is not followed by just names and commas and then a `>`.
fn left_side_length(tokens: &[TokenTree]) -> Option<usize> {
    let mut rest = tokens;
    take_attributes(&mut rest);
    let [TokenTree::Ident(_), after_name @ ..] = rest else { return None };
    let name_end = tokens.len() - after_name.len();
    if !starts_with(after_name, "<") {
        return Some(name_end);
    }
    for (at, token) in after_name.iter().enumerate().skip(1) {
        if is_punct(token, '>') {
            return Some(name_end + at + 1);
        }
        if !matches!(token, TokenTree::Ident(_)) && !is_punct(token, ',') {
            break;
        }
    }
    None
}

/// Returns the position of the `->` that follows a complete type, which begins at `type_start`.
/// Returns `None` if none of the candidate arrows (see the module's docs) follows one.
pub(super) fn arrow_after_type(tokens: &[TokenTree], type_start: usize) -> Option<usize> {
    let mut candidates = Vec::new();
    let mut from = type_start;
    while let Some(arrow) = find_punctuation(tokens, from, ARROW) {
        candidates.push(arrow);
        // Each arrow within a type nests it one level deeper, so a type within the nesting limit
        // needs no more candidates than that.
        if !ends_with_signature(&tokens[type_start..arrow])
            || candidates.len() > limits::NESTING.max
        {
            break;
        }
        from = arrow + ARROW.len();
    }
    candidates.into_iter().rfind(|&arrow| is_type(&tokens[type_start..arrow]))
}

/// Whether the tokens end with a word and parentheses, as `fn(u8)` and `dyn Fn()` do.
fn ends_with_signature(tokens: &[TokenTree]) -> bool {
    let [.., TokenTree::Ident(_), last] = tokens else { return false };
    as_group(last, Delimiter::Parenthesis).is_some()
}
