//! Guesses where the parts of a faulty rule begin, and where a rule ends that has no `;`.
//!
//! The method is our own. It resembles a parser's panic mode, with arrows as the synchronizing
//! tokens: every rule has one arrow, and its left side stands just before that arrow or its type.
//! So a second arrow shows that a second rule has begun, and we walk back to that rule's name.
//!
//! ```text
//! Sum ::= Term '+' Sum   Term -> 'x';
//! ```
//!
//! [`guess_outline`] takes `::=`, the first arrow of any spelling, for that of `Sum`. Then
//! [`end_before_next_rule`] finds `->` in the right side, walks back over the name `Term`, and ends
//! the first rule before it. This file only cuts tokens, and `rules.rs` beside it has the errors.

use proc_macro2::{Delimiter, TokenTree};

use super::arrows::{Arrow, find_arrow, spelling_of};
use super::spelling::angled_name;
use crate::rust::tokens::{as_group, ends_with, is_punct, starts_with};
use crate::syntax::cursor::{find_punctuation, is_lone_colon, take_attributes};
use crate::syntax::outline::{ARROW, Outline, arrow_after_type};
use crate::syntax::types::is_type;

/// Cuts the first rule off tokens that [`Outline::of_rule`] has refused.
///
/// If that rule has an arrow, its right side is the rest of the tokens. If not, both its arrow and
/// its right side are empty, and it may end before the tokens do.
pub(in crate::syntax) fn guess_outline(tokens: &[TokenTree]) -> Outline<'_> {
    let Some(first) = find_arrow(tokens, 0, &|_| true) else {
        return without_arrow(tokens, tokens.len());
    };
    if let Some(next_rule) = left_side_after_unfinished_rule(&tokens[..first.start]) {
        return without_arrow(&tokens[..next_rule], next_rule);
    }
    if first.spelling == ":" {
        let colon = first.start;
        if let Some(arrow) = any_arrow_after_type(tokens, colon + 1) {
            return Outline::cut(tokens, colon, arrow.start, arrow.end());
        }
        if let Some(outline) = with_unfinished_type(tokens, colon) {
            return outline;
        }
        // No type follows, so the `:` is itself the arrow, as in yacc.
    }
    Outline::cut(tokens, first.start, first.start, first.end())
}

/// Shortens a rule whose right side has run on into the next rule for lack of a `;`. Returns `None`
/// if the right side holds no other rule.
pub(in crate::syntax) fn end_before_next_rule<'t>(outline: &Outline<'t>) -> Option<Outline<'t>> {
    let own_spelling = spelling_of(outline.arrow)?;
    let right_start = outline.whole.len() - outline.right.len();
    let end = next_rule_start(outline.whole, right_start, own_spelling)?;
    let right = &outline.whole[right_start..end];
    Some(Outline { whole: &outline.whole[..end], right, ..*outline })
}

/// Returns the outline of a rule that stops before its arrow.
fn without_arrow(tokens: &[TokenTree], left_end: usize) -> Outline<'_> {
    Outline::cut(tokens, left_end, tokens.len(), tokens.len())
}

/// Given the tokens before an arrow, returns where the arrow's own left side begins, if that is on
/// a later line than the tokens before it. Those are then a rule that is still being typed:
///
/// ```text
/// Sum
/// Term -> 'x';
/// ```
///
/// On one line, as in `A B -> ..`, the tokens are more likely meant as one left side. That is an
/// error too, so line numbers only choose between two errors.
fn left_side_after_unfinished_rule(left: &[TokenTree]) -> Option<usize> {
    let mut after_attributes = left;
    take_attributes(&mut after_attributes);
    let first_name = left.len() - after_attributes.len();
    let start = left_side_start(left, first_name)?;
    let begins_later_line =
        start > first_name && left[start - 1].span().end().line < left[start].span().start().line;
    begins_later_line.then_some(start)
}

/// Returns the arrow, in any spelling, that follows a complete type at `type_start`.
fn any_arrow_after_type(tokens: &[TokenTree], type_start: usize) -> Option<Arrow> {
    if let Some(start) = arrow_after_type(tokens, type_start) {
        return Some(Arrow { start, spelling: ARROW });
    }
    // A `=>` begins an action, unless there is no `->` that could be the arrow.
    let has_our_arrow = find_punctuation(tokens, type_start, ARROW).is_some();
    let is_wanted = |spelling: &str| spelling != ":" && !(spelling == "=>" && has_our_arrow);
    let arrow = find_arrow(tokens, type_start, &is_wanted)?;
    is_type(&tokens[type_start..arrow.start]).then_some(arrow)
}

/// Cuts a rule whose `:` is followed by an incomplete type, as in `A: Vec<u8 -> ..`. Returns `None`
/// if nothing suggests that a type was meant.
fn with_unfinished_type(tokens: &[TokenTree], colon: usize) -> Option<Outline<'_>> {
    let type_start = colon + 1;
    let Some(arrow) = find_punctuation(tokens, type_start, ARROW) else {
        // Without an arrow, only a `<` after the first word tells `A: Vec<` from yacc's `A: B C`.
        let has_angle = find_punctuation(tokens, type_start + 1, "<").is_some();
        return has_angle.then(|| without_arrow(tokens, colon));
    };
    if let Some(next_rule) = next_rule_start(tokens, type_start, ARROW) {
        // A rule with an action needs a type. So in `A: Vec<u8 -> 'a' => { .. }`, the `u8` does not
        // begin the next rule.
        let has_action = find_arrow(tokens, arrow, &|spelling| spelling == "=>").is_some();
        let has_type = (next_rule..arrow).any(|at| is_lone_colon(tokens, at));
        if has_type || !has_action {
            return Some(without_arrow(&tokens[..next_rule], colon));
        }
    }
    Some(Outline::cut(tokens, colon, arrow, arrow + ARROW.len()))
}

/// Finds the first arrow from `from` on, and returns where the left side of its rule begins.
/// `own_spelling` is how the rule before that one spells its arrow.
fn next_rule_start(tokens: &[TokenTree], from: usize, own_spelling: &str) -> Option<usize> {
    // A right side has `:` for bindings and `=>` for actions, so these count as arrows only if the
    // user has just written an arrow that way.
    let is_arrow = |spelling: &str| spelling == own_spelling || !matches!(spelling, ":" | "=>");
    let arrow = find_arrow(tokens, from, &is_arrow)?.start;
    if arrow == from {
        return None;
    }
    let left_end = match (from + 1..arrow).rfind(|&at| is_lone_colon(tokens, at)) {
        Some(colon) if any_arrow_after_type(tokens, colon + 1).is_some() => colon,
        _ => arrow,
    };
    left_side_start(&tokens[..left_end], from)
}

/// Walks back over the left side that the tokens end with, which is a name with its parameters and
/// attributes. Returns where that left side begins, which is never before `earliest`.
fn left_side_start(tokens: &[TokenTree], earliest: usize) -> Option<usize> {
    let mut start = name_start(tokens, earliest)?;
    while start >= earliest + 2
        && is_punct(&tokens[start - 2], '#')
        && as_group(&tokens[start - 1], Delimiter::Bracket).is_some()
    {
        start -= 2;
    }
    Some(start)
}

/// Returns where the `Name`, `Name<K, V>` or `<name>` begins that the tokens end with.
fn name_start(tokens: &[TokenTree], earliest: usize) -> Option<usize> {
    let (last, end) = (tokens[earliest..].last()?, tokens.len());
    if matches!(last, TokenTree::Ident(_)) {
        let is_lifetime = ends_with(&tokens[..end - 1], "'");
        return if is_lifetime { None } else { Some(end - 1) };
    }
    if !is_punct(last, '>') {
        return None;
    }
    let open = (earliest..end).rfind(|&at| is_punct(&tokens[at], '<'))?;
    // If this rule begins with BNF's `<name>`, then so does the next, and a word before the `<`
    // still belongs to this rule.
    let is_bnf = starts_with(tokens, "<");
    if !is_bnf && matches!(tokens[earliest..open], [.., TokenTree::Ident(_)]) {
        return Some(open - 1);
    }
    let (_, length) = angled_name(&tokens[open..])?;
    (open + length == end).then_some(open)
}
