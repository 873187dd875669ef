//! Finds where each rule has its type and its arrow, and where it ends if it lacks its `;`.

use proc_macro2::{Delimiter, TokenTree};

use super::cursor::{angled_name, is_lone_colon, take_attributes};
use super::types::is_type;
use crate::rust::tokens::{as_group, ends_with, is_punct, starts_with};
use crate::support::limits;

pub(super) const ARROW: &str = "->";
/// Ours first, then those of other notations, the longer before those that they begin with.
const ARROWS: [&str; 8] = [ARROW, "-->", "::=", ":=", "=>", "<-", "=", ":"];

/// The tokens of one rule, in their parts.
pub(super) struct Outline<'t> {
    pub(super) whole: &'t [TokenTree],
    /// Its attributes, name and parameters.
    pub(super) left: &'t [TokenTree],
    /// From the `:` on, or nothing.
    pub(super) typing: &'t [TokenTree],
    /// Empty if it has none.
    pub(super) arrow: &'t [TokenTree],
    pub(super) right: &'t [TokenTree],
    pub(super) lacks_semicolon: bool,
}

/// The rules of a stretch of tokens without a `;`. There is one, unless a `;` was forgotten.
pub(super) fn cut<'t>(mut tokens: &'t [TokenTree], outlines: &mut Vec<Outline<'t>>) {
    while !tokens.is_empty() {
        let (left, arrow, right) = head(tokens);
        let spelling = ARROWS.into_iter().find(|known| starts_with(&tokens[arrow..right], known));
        let end = match spelling {
            Some(spelling) => next_rule(tokens, right, spelling).unwrap_or(tokens.len()),
            None => right,
        };
        outlines.push(Outline {
            whole: &tokens[..end],
            left: &tokens[..left],
            typing: &tokens[left..arrow],
            arrow: &tokens[arrow..right],
            right: &tokens[right..end],
            lacks_semicolon: spelling.is_some() && end < tokens.len(),
        });
        tokens = &tokens[end..];
    }
}

/// Where the left side ends, and where the arrow begins and ends.
fn head(tokens: &[TokenTree]) -> (usize, usize, usize) {
    let Some((at, arrow)) = find_arrow(tokens, 0, |_| true) else {
        return (tokens.len(), tokens.len(), tokens.len());
    };
    if let Some(start) = left_side_after_unfinished_rule(&tokens[..at]) {
        return (start, start, start);
    }
    if arrow == ":" {
        if let Some((end, arrow)) = arrow_after_type(tokens, at + 1) {
            return (at, end, end + arrow.len());
        }
        if let Some((end, arrow_end)) = after_unfinished_type(tokens, at + 1) {
            return (at, end, arrow_end);
        }
    }
    (at, at, at + arrow.len())
}

/// Where a left side begins on a new line, after the first tokens of a rule that is being typed.
///
/// On one line, as in `A B -> ..`, they are more likely meant as one left side. That is an error
/// too, so the lines only choose between two errors.
fn left_side_after_unfinished_rule(left: &[TokenTree]) -> Option<usize> {
    let mut unfinished = left;
    take_attributes(&mut unfinished);
    let body = left.len() - unfinished.len();
    let start = left_side_start(left, body).filter(|&start| start > body)?;
    (left[start - 1].span().end().line < left[start].span().start().line).then_some(start)
}

/// The position and the spelling of the arrow after a whole type that begins at `start`.
fn arrow_after_type(tokens: &[TokenTree], start: usize) -> Option<(usize, &'static str)> {
    // An arrow after parentheses may belong to the type, as in `fn(u8) -> u8`.
    let mut candidates = Vec::new();
    let mut from = start;
    while let Some((at, _)) = find_arrow(tokens, from, |arrow| arrow == ARROW) {
        candidates.push(at);
        let follows_signature = matches!(&tokens[start..at], [.., TokenTree::Ident(_), last]
            if as_group(last, Delimiter::Parenthesis).is_some());
        if !follows_signature || candidates.len() > limits::NESTING.max {
            break;
        }
        from = at + ARROW.len();
    }
    if let Some(&at) = candidates.iter().rfind(|&&at| is_type(&tokens[start..at])) {
        return Some((at, ARROW));
    }
    // A `=>` begins an action, unless nothing else can be the arrow.
    let is_wanted = |arrow: &str| arrow != ":" && (arrow != "=>" || candidates.is_empty());
    find_arrow(tokens, start, is_wanted).filter(|&(at, _)| is_type(&tokens[start..at]))
}

/// For a `:` that no whole type and arrow follow: where the type ends, and where the arrow does,
/// which is the same if it has none. `None` means that the `:` is the arrow, as in yacc.
fn after_unfinished_type(tokens: &[TokenTree], start: usize) -> Option<(usize, usize)> {
    let Some((arrow, _)) = find_arrow(tokens, start, |arrow| arrow == ARROW) else {
        let has_angle = tokens[start..].iter().skip(1).any(|token| is_punct(token, '<'));
        return has_angle.then_some((tokens.len(), tokens.len()));
    };
    // In `A: Vec<u8 -> 'a' => { .. }`, `u8` is not the next rule, as it would have needed a type.
    let is_untyped = |next: usize| !(next..arrow).any(|at| is_lone_colon(tokens, at));
    let has_action = find_arrow(tokens, arrow, |arrow| arrow == "=>").is_some();
    let next = next_rule(tokens, start, ARROW).filter(|&next| !(has_action && is_untyped(next)));
    Some(next.map_or((arrow, arrow + ARROW.len()), |next| (next, next)))
}

fn arrow_at(tokens: &[TokenTree], at: usize) -> Option<&'static str> {
    let is_inside_operator =
        at > 0 && ['.', ':', '!'].iter().any(|&c| is_punct(&tokens[at - 1], c));
    let arrow = ARROWS.into_iter().find(|arrow| starts_with(&tokens[at..], arrow))?;
    let is_path = arrow == ":" && !is_lone_colon(tokens, at);
    // Ours may follow the type `!`, and the half-typed `Vec<`.
    let is_ours = arrow == ARROW;
    let hides_ours = arrow == "<-" && starts_with(&tokens[at + 1..], ARROW);
    (is_ours || !(is_inside_operator || is_path || hides_ours)).then_some(arrow)
}

/// The first arrow at or after `from` that is wanted: its position and its spelling.
fn find_arrow(
    tokens: &[TokenTree],
    from: usize,
    is_wanted: impl Fn(&str) -> bool,
) -> Option<(usize, &'static str)> {
    (from..tokens.len()).find_map(|at| Some((at, arrow_at(tokens, at).filter(|a| is_wanted(a))?)))
}

/// Where the left side of another arrow begins, after the right side that begins at `body`.
fn next_rule(tokens: &[TokenTree], body: usize, own_arrow: &str) -> Option<usize> {
    // These two also stand in a right side, for a binding and an action.
    let is_arrow = |arrow: &str| arrow == own_arrow || !matches!(arrow, ":" | "=>");
    let (arrow, _) = find_arrow(tokens, body, is_arrow).filter(|&(arrow, _)| arrow > body)?;
    let colon = (body + 1..arrow).rfind(|&at| is_lone_colon(tokens, at));
    let end = colon.filter(|&colon| arrow_after_type(tokens, colon + 1).is_some()).unwrap_or(arrow);
    left_side_start(&tokens[..end], body)
}

/// Of the name that the tokens end with, and its parameters and attributes, from `body` on.
fn left_side_start(tokens: &[TokenTree], body: usize) -> Option<usize> {
    let end = tokens.len();
    let mut start = match tokens[body..].last()? {
        TokenTree::Ident(_) if !ends_with(&tokens[..end - 1], "'") => end - 1,
        last if is_punct(last, '>') => {
            let open = (body..end).rfind(|&at| is_punct(&tokens[at], '<'))?;
            match &tokens[body..open] {
                // Where one rule begins with `<name>`, as in BNF, the next does too.
                [.., TokenTree::Ident(_)] if !starts_with(tokens, "<") => open - 1,
                _ => angled_name(&tokens[open..])
                    .filter(|name| open + name.1 == end)
                    .and(Some(open))?,
            }
        }
        _ => return None,
    };
    while start >= body + 2
        && is_punct(&tokens[start - 2], '#')
        && as_group(&tokens[start - 1], Delimiter::Bracket).is_some()
    {
        start -= 2;
    }
    Some(start)
}
