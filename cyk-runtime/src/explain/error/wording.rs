//! Says what was expected, in as few words as a reader needs.
//!
//! The exact list can be very long, so it is shortened in four ways:
//!
//! - A *label*, the text of `#[expected(..)]` on a rule, replaces all that can begin the rule.
//! - Many operators become "an operator".
//! - Nearly all characters become "any character but ..".
//! - A list that is still too long keeps its most useful items, and ends with "7 more" or the like.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use super::expected::{Expected, describe_classes, describe_codes};
use crate::recognize::Continuations;
use crate::tables::{AlphabetKind, ClassId, Importance, SymbolId, Tables};

/// A message lists no more than this many things.
const MAX_LISTED: usize = 12;
/// A list that is too long is cut to this many things.
const KEPT_AFTER_CUT: usize = MAX_LISTED - 2;
/// "an operator" must replace more than this many classes.
const FEW_OPERATORS: usize = MAX_LISTED / 3;
/// "an operator", "end of input" and "any character but .." may join the labels and terminals.
const MAX_EXTRA_PHRASES: usize = 3;

/// How useful a phrase is. A list that must be cut keeps the phrases of the highest priority.
type Priority = u8;

const WHITE_SPACE: Priority = 0;
const ORDINARY: Priority = 1;
/// A range of several characters or bytes.
const RANGE: Priority = 2;
/// [`Expected::Other`] and the like, which are no particular symbol.
const UNNAMED: Priority = 3;
/// A terminal of [`Importance::Continuation`].
const CONTINUATION: Priority = 4;
/// A terminal of [`Importance::Closer`].
const CLOSER: Priority = 5;
/// A label or "an operator", which stands for many terminals.
const SUMMARY: Priority = 6;
/// "end of input" or "any character but ..".
const ESSENTIAL: Priority = 7;

/// One thing in the list of what was expected.
struct Phrase {
    text: String,
    priority: Priority,
}

/// Returns the part of a message that begins with "expected". `all` must describe all the classes
/// of the continuations.
pub(super) fn expectation(
    tables: &Tables<'_>,
    continuations: &Continuations,
    all: &[Expected],
) -> String {
    let Continuations { classes, could_end, labels } = continuations;
    let label_phrases = label_phrases(tables, labels);

    // `rest` has the classes that no summary stands for, and `terminals` describes them.
    let mut rest = classes.clone();
    for &label in labels {
        let covered = tables.label_classes.get(tables.label_number(label));
        rest.retain(|class| !has(covered, class.0));
    }
    let mut terminals =
        if labels.is_empty() { all.to_vec() } else { describe_classes(tables, &rest) };
    let operator_count = rest.iter().filter(|class| has(tables.operators, class.0)).count();
    let sums_up_operators =
        label_phrases.len() + terminals.len() > MAX_LISTED && operator_count > FEW_OPERATORS;
    if sums_up_operators {
        rest.retain(|class| !has(tables.operators, class.0));
        terminals = describe_classes(tables, &rest);
    }
    let any_but = any_but(tables, all, &terminals);
    if any_but.is_some() {
        terminals.retain(|terminal| terminal.codes().is_none());
    }

    let mut phrases = in_order(tables, label_phrases, &terminals, &rest);
    if sums_up_operators {
        phrases.push(Phrase { text: "an operator".into(), priority: SUMMARY });
    }
    if *could_end {
        phrases.push(Phrase { text: Expected::End.to_string(), priority: ESSENTIAL });
    }
    if let Some(text) = any_but {
        phrases.push(Phrase { text, priority: ESSENTIAL });
    }
    if phrases.is_empty() {
        return "the language has no words".into();
    }
    format!("expected {}", joined(&cut(phrases), " or "))
}

/// Returns whether an ascending list has a member.
fn has(ascending: &[u32], member: u32) -> bool {
    ascending.binary_search(&member).is_ok()
}

/// Returns the texts of the labelled rules, without repeats. A rule that can begin another of the
/// rules is left out. Of two rules that can begin each other, the first is kept.
fn label_phrases(tables: &Tables<'_>, labels: &[SymbolId]) -> Vec<Phrase> {
    let can_begin = |inner: SymbolId, outer: SymbolId| {
        has(tables.label_corners.get(tables.label_number(outer)), inner.0)
    };
    let mut phrases: Vec<Phrase> = Vec::new();
    for &label in labels {
        let is_hidden = labels.iter().any(|&other| {
            other != label && can_begin(label, other) && (other < label || !can_begin(other, label))
        });
        let text = tables.labels.get(tables.label_number(label));
        if !is_hidden && phrases.iter().all(|phrase| phrase.text != text) {
            phrases.push(Phrase { text: text.into(), priority: SUMMARY });
        }
    }
    phrases
}

/// Gives the terminals their priorities, and lists them with the labels. `classes` are the classes
/// that the terminals describe.
///
/// With a lexer, the tokens that are likeliest to be missing come first and the labels come last.
/// Without one, the labels come first and the terminals keep their order.
fn in_order(
    tables: &Tables<'_>,
    mut labels: Vec<Phrase>,
    terminals: &[Expected],
    classes: &[ClassId],
) -> Vec<Phrase> {
    let may_be_cut = labels.len() + terminals.len() + MAX_EXTRA_PHRASES > MAX_LISTED;
    let ranked = if tables.has_lexer() || may_be_cut { classes } else { &[] };
    let closers = with_importance(tables, ranked, Importance::Closer);
    let continuations = with_importance(tables, ranked, Importance::Continuation);
    let mut phrases = Vec::new();
    let mut later = Vec::new();
    for terminal in terminals {
        let priority = if closers.contains(terminal) {
            CLOSER
        } else if continuations.contains(terminal) {
            CONTINUATION
        } else {
            plain_priority(terminal)
        };
        let phrase = Phrase { text: terminal_text(tables, terminal), priority };
        if tables.has_lexer() && priority >= CONTINUATION {
            phrases.push(phrase);
        } else {
            later.push(phrase);
        }
    }
    if tables.has_lexer() {
        phrases.append(&mut later);
        phrases.append(&mut labels);
    } else {
        phrases.append(&mut labels);
        phrases.append(&mut later);
    }
    phrases
}

/// Describes the first few of the classes that have the given importance.
fn with_importance(
    tables: &Tables<'_>,
    classes: &[ClassId],
    importance: Importance,
) -> Vec<Expected> {
    let mut chosen = Vec::new();
    for &class in classes {
        if chosen.len() < MAX_LISTED && tables.importance[class.index()] == importance as u32 {
            chosen.push(class);
        }
    }
    if chosen.is_empty() { Vec::new() } else { describe_classes(tables, &chosen) }
}

/// Returns the priority of a terminal that has no special importance in the grammar.
fn plain_priority(terminal: &Expected) -> Priority {
    match terminal {
        Expected::End | Expected::Other => UNNAMED,
        Expected::Chars(range) if range.start() != range.end() => RANGE,
        Expected::Bytes(range) if range.len() > 1 => RANGE,
        Expected::Chars(range) if range.start().is_whitespace() => WHITE_SPACE,
        Expected::Bytes(range) if range.start().is_ascii_whitespace() => WHITE_SPACE,
        _ => ORDINARY,
    }
}

/// Returns the texts of the phrases, in order. If there are too many, those of the lowest priority
/// are replaced by their number.
fn cut(phrases: Vec<Phrase>) -> Vec<String> {
    let count = phrases.len();
    let mut room = if count <= MAX_LISTED { count } else { KEPT_AFTER_CUT };
    let mut is_kept = vec![false; count];
    for priority in (WHITE_SPACE..=ESSENTIAL).rev() {
        for index in 0..count {
            if room > 0 && phrases[index].priority == priority {
                is_kept[index] = true;
                room -= 1;
            }
        }
    }
    let mut texts = Vec::new();
    for (index, phrase) in phrases.into_iter().enumerate() {
        if is_kept[index] {
            texts.push(phrase.text);
        }
    }
    if texts.len() < count {
        texts.push(format!("{} more", count - texts.len()));
    }
    texts
}

/// Joins texts with commas, but with `last_separator` before the last, as in "a, b or c".
pub(super) fn joined(texts: &[String], last_separator: &str) -> String {
    match texts.split_last() {
        Some((last, others @ [_, ..])) => format!("{}{last_separator}{last}", others.join(", ")),
        _ => texts.concat(),
    }
}

/// Returns a phrase such as "any character but ..", which names what `all` lacks. It is `None`
/// unless `listed` reaches the last character or byte, and would take longer to write out.
fn any_but(tables: &Tables<'_>, all: &[Expected], listed: &[Expected]) -> Option<String> {
    let (unit, last) = match tables.alphabet {
        AlphabetKind::Bytes => ("byte", u32::from(u8::MAX)),
        _ => ("character", u32::from(char::MAX)),
    };
    if !listed.iter().any(|item| item.codes().is_some_and(|codes| *codes.end() == last)) {
        return None;
    }
    let mut exceptions = Vec::new();
    for item in &describe_gaps(tables.alphabet, all, last)? {
        exceptions.push(terminal_text(tables, item));
    }
    if exceptions.is_empty() {
        return Some(format!("any {unit}"));
    }
    let mut listed_length = 0;
    for item in listed {
        if item.codes().is_some() {
            listed_length += item.to_string().len() + ", ".len();
        }
    }
    // The words "any character but" are not counted against the phrase, because the alternative
    // ends with `'\u{10ffff}'`, which tells a reader nothing.
    if exceptions.len() > MAX_LISTED || exceptions.concat().len() >= listed_length {
        return None;
    }
    Some(format!("any {unit} but {}", joined(&exceptions, " and ")))
}

/// Describes the codes up to `last` that no item covers, or returns `None` if there are too many
/// gaps to list. In a grammar with tokens, the items may overlap and come in any order.
fn describe_gaps(alphabet: AlphabetKind, items: &[Expected], last: u32) -> Option<Vec<Expected>> {
    let ranges: Vec<_> = items.iter().filter_map(Expected::codes).collect();
    let mut gaps = Vec::new();
    let mut next = 0;
    while next <= last {
        let mut first_covered = last + 1;
        for range in &ranges {
            if *range.end() >= next {
                first_covered = first_covered.min(next.max(*range.start()));
            }
        }
        if next < first_covered {
            gaps.push(next..=first_covered - 1);
        }
        if gaps.len() > MAX_LISTED {
            return None;
        }
        next = first_covered;
        for range in &ranges {
            if range.contains(&first_covered) {
                next = next.max(range.end() + 1);
            }
        }
    }
    Some(describe_codes(alphabet, &mut gaps.into_iter()))
}

/// Returns a terminal as a message writes it.
fn terminal_text(tables: &Tables<'_>, terminal: &Expected) -> String {
    match terminal {
        Expected::Chars(range) if *range == ('\0'..='\x1F') => "a control character".into(),
        // A token of one character gets single quotes, as it does after "found".
        Expected::Word(word) if tables.has_lexer() && word.chars().count() == 1 => {
            word.chars().map(|only| format!("{only:?}")).collect()
        }
        Expected::Pattern(pattern) => {
            joined(&pattern.split(" | ").map(short_pattern).collect::<Vec<_>>(), ", ")
        }
        _ => terminal.to_string(),
    }
}

/// Shortens a pattern such as `Token::Number(_)` to `Number`, which is how the token's `Debug`
/// output begins.
fn short_pattern(pattern: &str) -> String {
    let is_in_path = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
    let path_end = pattern.find(|c| !is_in_path(c)).unwrap_or(pattern.len());
    let name_start = pattern[..path_end].rfind("::").map_or(0, |colons| colons + "::".len());
    let pattern = &pattern[name_start..];
    let wildcards = ["(_)", "(..)", " { .. }", "{ .. }", "{..}"];
    wildcards.iter().find_map(|wildcard| pattern.strip_suffix(wildcard)).unwrap_or(pattern).into()
}
