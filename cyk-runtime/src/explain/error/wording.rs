//! Says what was expected, in as few words as a reader needs.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use super::expected::{Expected, describe_classes, describe_codes};
use crate::recognize::Continuations;
use crate::tables::{AlphabetKind, ClassId, Importance, SymbolId, Tables};

/// A message lists no more than this many things.
const MAX_LISTED: usize = 12;

/// One thing in the list. A cut keeps those of the highest priority.
struct Item {
    text: String,
    priority: u8,
}

/// `all` describes the classes of the continuations.
pub(super) fn expectation(
    tables: &Tables<'_>,
    continuations: &Continuations,
    all: &[Expected],
) -> String {
    let Continuations { classes, could_end, labels } = continuations;
    let number = |label: &SymbolId| tables.label_number(*label);
    let holds = |list: &[u32], member: u32| list.binary_search(&member).is_ok();
    let begins = |a: &SymbolId, b: &SymbolId| holds(tables.label_corners.get(number(b)), a.0);
    let mut items: Vec<Item> = Vec::new();
    for label in labels {
        // Of two that can begin each other, the first is kept.
        let hides = |other| {
            other != label && begins(label, other) && (other < label || !begins(other, label))
        };
        let text = tables.labels.get(number(label));
        if !labels.iter().any(hides) && items.iter().all(|item| item.text != text) {
            items.push(Item { text: text.into(), priority: 6 });
        }
    }
    let mut rest = classes.clone();
    rest.retain(|class| {
        !labels.iter().any(|l| holds(tables.label_classes.get(number(l)), class.0))
    });

    let mut terminals =
        if labels.is_empty() { all.to_vec() } else { describe_classes(tables, &rest) };
    let operators = rest.iter().filter(|class| holds(tables.operators, class.0)).count();
    let joins_operators = items.len() + terminals.len() > MAX_LISTED && operators > MAX_LISTED / 3;
    if joins_operators {
        rest.retain(|class| !holds(tables.operators, class.0));
        terminals = describe_classes(tables, &rest);
    }
    let any_but = all_but(tables, all, &terminals);
    terminals.retain(|item| any_but.is_none() || item.codes().is_none());

    let is_ranked = tables.has_lexer() || items.len() + terminals.len() + 3 > MAX_LISTED;
    let [closers, continuations] = [Importance::Closer, Importance::Continuation].map(|rank| {
        let has_rank =
            |class: &&ClassId| is_ranked && tables.importance[class.index()] == rank as u32;
        let best: Vec<ClassId> = rest.iter().filter(has_rank).take(MAX_LISTED).copied().collect();
        if best.is_empty() { Vec::new() } else { describe_classes(tables, &best) }
    });
    let (mut leading, mut others) = (Vec::new(), Vec::new());
    for terminal in &terminals {
        let priority = match terminal {
            _ if closers.contains(terminal) => 5,
            _ if continuations.contains(terminal) => 4,
            _ => terminal.priority(),
        };
        let item = Item { text: phrase(tables, terminal), priority };
        if priority > 3 && tables.has_lexer() { &mut leading } else { &mut others }.push(item);
    }
    // Characters are listed in their own order, and tokens by what is likeliest to be missing.
    leading.extend(
        if tables.has_lexer() { [others, items] } else { [items, others] }.into_iter().flatten(),
    );
    leading.extend(joins_operators.then(|| Item { text: "an operator".into(), priority: 6 }));
    leading.extend(could_end.then(|| Item { text: Expected::End.to_string(), priority: 7 }));
    leading.extend(any_but.map(|text| Item { text, priority: 7 }));
    match leading.is_empty() {
        true => "the language has no words".into(),
        false => format!("expected {}", joined(&cut(leading), " or ")),
    }
}

fn cut(items: Vec<Item>) -> Vec<String> {
    if items.len() <= MAX_LISTED {
        return items.into_iter().map(|item| item.text).collect();
    }
    let (mut is_kept, mut room) = (vec![false; items.len()], MAX_LISTED - 2);
    for priority in (0..=7).rev() {
        for (is_kept, _) in
            is_kept.iter_mut().zip(&items).filter(|pair| pair.1.priority == priority)
        {
            (*is_kept, room) = (room > 0, room.saturating_sub(1));
        }
    }
    let more = format!("{} more", items.len() - (MAX_LISTED - 2));
    items
        .into_iter()
        .zip(is_kept)
        .filter(|pair| pair.1)
        .map(|pair| pair.0.text)
        .chain([more])
        .collect()
}

pub(super) fn joined(texts: &[String], last_separator: &str) -> String {
    match texts.split_last() {
        Some((last, others @ [_, ..])) => format!("{}{last_separator}{last}", others.join(", ")),
        _ => texts.concat(),
    }
}

/// "any character but ..", if that is shorter than those of `listed`.
fn all_but(tables: &Tables<'_>, all: &[Expected], listed: &[Expected]) -> Option<String> {
    let (unit, last) = match tables.alphabet {
        AlphabetKind::Bytes => ("byte", u32::from(u8::MAX)),
        _ => ("character", u32::from(char::MAX)),
    };
    listed.iter().find(|item| item.codes().is_some_and(|codes| *codes.end() == last))?;
    let (mut gaps, mut next) = (Vec::new(), 0);
    // The classes of a grammar with tokens may overlap, and come in any order.
    while next <= last {
        let ranges = || all.iter().filter_map(Expected::codes);
        let start = ranges().filter(|r| *r.end() >= next).map(|r| next.max(*r.start())).min();
        let start = start.unwrap_or(last + 1);
        gaps.extend((next < start).then(|| next..=start - 1));
        next = ranges().filter(|r| r.contains(&start)).map(|r| r.end() + 1).max().unwrap_or(start);
        if gaps.len() > MAX_LISTED {
            return None;
        }
    }
    let others = describe_codes(tables.alphabet, &mut gaps.into_iter());
    let others: Vec<String> = others.iter().map(|item| phrase(tables, item)).collect();
    let text = match others.len() {
        0 => return Some(format!("any {unit}")),
        1..=MAX_LISTED => format!("any {unit} but {}", joined(&others, " and ")),
        _ => return None,
    };
    let length = |item: &Expected| item.codes().map_or(0, |_| item.to_string().len() + 2);
    // The end of a range such as `'\u{10ffff}'` says nothing, so the phrase itself is not counted.
    (others.concat().len() < listed.iter().map(length).sum()).then_some(text)
}

fn phrase(tables: &Tables<'_>, item: &Expected) -> String {
    match item {
        Expected::Chars(range) if *range == ('\0'..='\x1F') => "a control character".into(),
        // As what is found is quoted.
        Expected::Word(word) if tables.has_lexer() && word.chars().count() == 1 => {
            word.chars().map(|only| format!("{only:?}")).collect()
        }
        Expected::Pattern(pattern) => {
            joined(&pattern.split(" | ").map(plain).collect::<Vec<_>>(), ", ")
        }
        _ => item.to_string(),
    }
}

/// `Token::Number(_)` as `Number`, which is how `Debug` begins.
fn plain(pattern: &str) -> String {
    let is_in_path = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
    let path = pattern.find(|c| !is_in_path(c)).unwrap_or(pattern.len());
    let pattern = &pattern[pattern[..path].rfind("::").map_or(0, |last| last + 2)..];
    let wildcards = ["(_)", "(..)", " { .. }", "{ .. }", "{..}"];
    wildcards.iter().find_map(|any| pattern.strip_suffix(any)).unwrap_or(pattern).into()
}
