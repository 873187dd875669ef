//! Finds where each rule has its type and its arrow, and where it ends if it lacks its `;`.

use proc_macro2::{Delimiter, TokenTree};

use super::cursor::{
    angled_name, as_group, is_lone_colon, is_punct, is_word, starts_with, take_attributes, touches,
};

pub(super) const ARROW: &str = "->";
/// Ours first, then those of other notations, the longer before those that they begin with.
const ARROWS: [&str; 8] = [ARROW, "-->", "::=", ":=", "=>", "<-", "=", ":"];
/// The words that another can follow in a type.
const TYPE_KEYWORDS: [&str; 7] = ["dyn", "impl", "mut", "const", "unsafe", "extern", "for"];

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
    if let Some(start) = left_side_after_fragment(&tokens[..at]) {
        return (start, start, start);
    }
    if arrow == ":" {
        let end = type_end(tokens, at + 1);
        if !is_balanced(&tokens[at + 1..end])
            && let Some(next) = next_rule(tokens, at + 1, ARROW)
        {
            return (at, next, next);
        }
        let has_our_arrow = find_arrow(tokens, end, |arrow| arrow == ARROW).is_some();
        match arrow_at(tokens, end).filter(|&arrow| arrow != ":") {
            Some(arrow) if arrow != "=>" || !has_our_arrow => return (at, end, end + arrow.len()),
            // The rule is typed as far as its type, and the next one follows.
            _ if has_our_arrow && next_rule(tokens, end, ARROW) == Some(end) => {
                return (at, end, end);
            }
            // What follows the `:` of yacc's rules has no `<`.
            None if end == tokens.len()
                && tokens[at..].iter().skip(2).any(|t| is_punct(t, '<')) =>
            {
                return (at, end, end);
            }
            _ => {}
        }
    }
    (at, at, at + arrow.len())
}

/// Where a left side begins on a new line, after the first tokens of a rule that is being typed.
fn left_side_after_fragment(left: &[TokenTree]) -> Option<usize> {
    let mut fragment = left;
    take_attributes(&mut fragment);
    let body = left.len() - fragment.len();
    let start = left_side_start(left, body).filter(|&start| start > body)?;
    (left[start - 1].span().end().line < left[start].span().start().line).then_some(start)
}

/// Whether a type closes each `<`.
pub(super) fn is_balanced(tokens: &[TokenTree]) -> bool {
    let count = |sign| (0..tokens.len()).filter(|&at| starts_with(&tokens[at..], sign)).count();
    count("<") + count(ARROW) == count(">")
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

/// The first token from `start` on that cannot belong to a type.
fn type_end(tokens: &[TokenTree], start: usize) -> usize {
    let (mut at, mut depth, mut is_complete, mut is_binder) = (start, 0_usize, false, false);
    while let Some(token) = tokens.get(at) {
        let follows = |character| at > start && is_punct(&tokens[at - 1], character);
        if starts_with(&tokens[at..], ARROW) {
            let follows_signature = matches!(&tokens[start..at], [.., TokenTree::Ident(_), last]
                if as_group(last, Delimiter::Parenthesis).is_some());
            if !follows_signature || find_arrow(tokens, at + 2, |arrow| arrow == ARROW).is_none() {
                break;
            }
            (at, is_complete) = (at + 2, false);
            continue;
        }
        is_complete = match token {
            _ if is_punct(token, '<') => {
                is_binder |= depth == 0 && at > start && is_word(&tokens[at - 1], "for");
                depth += 1;
                false
            }
            _ if depth > 0 && is_punct(token, '>') => {
                depth -= 1;
                depth == 0 && !std::mem::take(&mut is_binder)
            }
            _ if depth > 0 => false,
            TokenTree::Ident(_) if is_complete => break,
            TokenTree::Ident(_) => {
                !follows('\'') && !TYPE_KEYWORDS.iter().any(|k| is_word(token, k))
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace && !follows('!') => {
                break;
            }
            TokenTree::Group(_) => true,
            TokenTree::Literal(_) if at > start && is_word(&tokens[at - 1], "extern") => false,
            TokenTree::Punct(punct) => match punct.as_char() {
                ':' if !is_lone_colon(tokens, at) && !starts_with(&tokens[at..], "::=") => false,
                '&' | '*' | '\'' if !is_complete => false,
                '+' | '!' => false,
                _ => break,
            },
            TokenTree::Literal(_) => break,
        };
        at += 1;
    }
    at
}

/// Where the left side of another arrow begins, after the right side that begins at `body`.
fn next_rule(tokens: &[TokenTree], body: usize, own_arrow: &str) -> Option<usize> {
    // These two also stand in a right side, for a binding and an action.
    let is_arrow = |arrow: &str| arrow == own_arrow || !matches!(arrow, ":" | "=>");
    let (arrow, _) = find_arrow(tokens, body, is_arrow).filter(|&(arrow, _)| arrow > body)?;
    let colon = (body + 1..arrow).rfind(|&at| is_lone_colon(tokens, at));
    let end = colon.filter(|&colon| type_end(tokens, colon + 1) >= arrow).unwrap_or(arrow);
    left_side_start(&tokens[..end], body)
}

/// Of the name that the tokens end with, and its parameters and attributes, from `body` on.
fn left_side_start(tokens: &[TokenTree], body: usize) -> Option<usize> {
    let end = tokens.len();
    let mut start = match tokens[body..].last()? {
        TokenTree::Ident(_) => end - 1,
        last if is_punct(last, '>') => {
            let open = (body..end).rfind(|&at| is_punct(&tokens[at], '<'))?;
            match &tokens[body..open] {
                [.., name @ TokenTree::Ident(_)] if touches(name, &tokens[open]) => open - 1,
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
