//! Guesses at the cause of a rejection: a token left unfinished, or a misspelt keyword.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::snippet::clipped;
use super::wording::joined;
use super::{DeadEnd, Expected};
use crate::explain::quotable::Quotable;
use crate::recognize::input::classes::{Classes, class_of_code};
use crate::recognize::input::scanner::Lexeme;
use crate::recognize::lexer::{Attempt, Lexer, Lexing};
use crate::support::budget::Budget;
use crate::support::limits::Limits;
use crate::tables::{AlphabetKind, ClassId, Fact, Outcome, SymbolId, Tables};

/// Longer words are no keywords.
const MAX_WORD: usize = 40;
/// How far before a rejection the opening of an unfinished token is looked for.
const MAX_OPENING: usize = 3;

/// A token rule that is to blame, as a message names it.
pub(super) enum Cause {
    Unknown,
    /// It begins at the rejection, and reaches the end of its line or of the input.
    Unended(String),
    /// It begins at the rejection, and the symbol at this offset does not fit.
    Broken(String, usize),
    /// It begins at this offset and reaches the end of the input, so shorter tokens were read.
    UnendedAt(String, usize),
}

/// The cause, and the offsets of what was found. Unless `is_whole`, more input may follow.
pub(super) fn cause(
    tables: &Tables<'_>,
    (source, is_whole): (&dyn Quotable, bool),
    DeadEnd { found, expected }: &DeadEnd,
) -> (Cause, Range<usize>) {
    let Some(codes) = source.lexed(tables).filter(|_| !found.is_empty()) else {
        return (Cause::Unknown, found.clone());
    };
    let (lexer, start, budget) = (Lexer(tables), found.start, &mut Budget::new(Limits::none()));
    let from = |start| Lexing::new(start..source.end());
    let own = from(start).attempt(lexer, codes, budget).expect("there is no limit");
    let next = codes.at(own.reach);
    let is_cut_short = match own.outcome {
        Outcome::None if is_whole || next.is_some() => {
            next.is_none_or(|(code, _)| matches!(char::from_u32(code), Some('\n' | '\r')))
        }
        Outcome::Then(_)
            if is_whole
                && matches!(
                    from(start).read_one(lexer, codes, budget),
                    Ok(Some(Lexeme { class: ClassId(0), .. }))
                ) =>
        {
            true
        }
        _ => {
            // An opening such as `/*` is read as shorter tokens, and the first may have fitted.
            let is_boundary =
                |&at: &usize| source.text().is_none_or(|text| text.is_char_boundary(at));
            let unended =
                (start.saturating_sub(MAX_OPENING)..=start).filter(is_boundary).find_map(|at| {
                    let attempt = if at == start {
                        own
                    } else {
                        from(at).attempt(lexer, codes, budget).ok()?
                    };
                    let is_open =
                        is_whole && attempt.end < attempt.reach && attempt.reach == source.end();
                    let name = (is_open && (at == start || attempt.end == start))
                        .then(|| begun(tables, &attempt, &[]));
                    Some(Cause::UnendedAt(name??, at))
                });
            return (unended.unwrap_or(Cause::Unknown), found.clone());
        }
    };
    let after = next.map_or(own.reach, |next| next.1);
    match (own.reach > start).then(|| begun(tables, &own, &expected.classes)).flatten() {
        Some(name) if is_cut_short => (Cause::Unended(name), start..own.reach),
        Some(name) => (Cause::Broken(name, own.reach), start..after),
        None => {
            let word = source.text().map_or(0, |text| first_word(&text[start..]).len());
            (Cause::Unknown, start..own.reach.max(start + word).max(source.after(start)))
        }
    }
}

/// Over the user's own tokens: the label of a rule that is just this token, if its `Debug` shows no
/// more than a name.
pub(super) fn named_token<'t>(
    tables: &'t Tables<'t>,
    source: &dyn Quotable,
    mut offset: usize,
    debug: &str,
) -> Option<&'t str> {
    if tables.alphabet != AlphabetKind::Tokens || debug.contains(['(', '{']) {
        return None;
    }
    let mut class = [ClassId(0)];
    source.classify(&mut offset, &mut class, &mut Classes::new(tables));
    let is_just_that = |&(number, &rule): &(u32, &u32)| {
        tables.is(SymbolId(rule), Fact::Short) && tables.label_classes.get(number) == [class[0].0]
    };
    (0..).zip(tables.labelled).find(is_just_that).map(|(number, _)| tables.labels.get(number))
}

/// The rules that the attempt had begun, as a message names them. If any of them could stand here,
/// the others are left out.
fn begun(tables: &Tables<'_>, attempt: &Attempt, viable: &[ClassId]) -> Option<String> {
    let mut ahead: Vec<Outcome> = match attempt.outcome {
        Outcome::Then(_) => alloc::vec![attempt.outcome],
        _ if Lexer(tables).omits_outcomes_ahead(attempt.state) => return None,
        _ => Lexer(tables).outcomes_ahead(attempt.state).collect(),
    };
    let fits = |&outcome: &Outcome| match tables.finished(outcome) {
        Outcome::Token(class) => viable.contains(&class),
        _ => true,
    };
    if ahead.iter().any(fits) {
        ahead.retain(fits);
    }
    let mut names = Vec::new();
    for rule in ahead.into_iter().filter_map(|outcome| tables.rule_of(outcome)) {
        let name = match tables.labelled.contains(&rule.0) {
            true => tables.labels.get(tables.label_number(rule)).into(),
            false => format!("the token {}", tables.name(rule)),
        };
        names.extend((!names.contains(&name)).then_some(name));
    }
    (!names.is_empty()).then(|| joined(&names, " or "))
}

/// What to add to a message, if a keyword seems to be misspelt. `found` is as it is quoted.
pub(super) fn misspelling(
    tables: &Tables<'_>,
    text: Option<&str>,
    dead_end: &DeadEnd,
    (found, expected): (Option<&str>, &[Expected]),
) -> Option<String> {
    let found = found.and_then(|found| found.strip_prefix('"')?.strip_suffix('"'));
    let words = expected.iter().filter_map(|item| match item {
        Expected::Word(word) if word.len() > 1 => Some(&**word),
        _ => None,
    });
    let keywords = || (0..tables.keywords.len()).map(|number| tables.keywords.get(number));
    let suggestion = |keyword: &str| format!("; did you mean {keyword:?}?");
    // A word that the grammar knows is in the wrong place, and not misspelt.
    let is_unknown =
        (1..tables.class_texts.len()).all(|c| Some(tables.class_texts.get(c)) != found);
    let mut words = words.filter(|_| is_unknown);
    let Some(text) = text else {
        return words.find(|word| found.is_some_and(|found| is_slip(found, word))).map(suggestion);
    };
    let (before, after) = text.split_at(dead_end.found.start);
    let (head, tail) = (last_word(before), first_word(after));
    if !tables.has_lexer() {
        let whole = format!("{head}{tail}");
        let goes_on =
            |next: char| dead_end.expected.classes.contains(&class_of_code(tables, next.into()));
        let fits = |keyword: &str| {
            let parts = keyword.split_at_checked(head.len());
            parts.is_some_and(|(read, rest)| {
                read.eq_ignore_ascii_case(head) && rest.chars().take(1).all(goes_on)
            })
        };
        return keywords()
            .find(|keyword| is_slip(&whole, keyword) && fits(keyword))
            .map(suggestion);
    }
    if let Some(word) = words.find(|word| is_slip(tail, word)) {
        return Some(suggestion(word));
    }
    // A misspelt keyword is mostly a valid name, so that only the next token is wrong.
    let previous = if head.is_empty() {
        last_word(before.trim_end_matches([' ', '\t'])).into()
    } else {
        format!("{head}{tail}")
    };
    let keyword = keywords().find(|keyword| keyword.len() > 3 && is_slip(&previous, keyword));
    let keyword =
        keyword.filter(|_| keywords().all(|other| !other.eq_ignore_ascii_case(&previous)))?;
    Some(format!("; did you mean {keyword:?} for {}?", clipped(&format!("{previous:?}"))))
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

pub(super) fn first_word(text: &str) -> &str {
    &text[..text.chars().take(MAX_WORD).take_while(|&c| is_in_word(c)).map(char::len_utf8).sum()]
}

fn last_word(text: &str) -> &str {
    let characters = text.chars().rev().take(MAX_WORD).take_while(|&c| is_in_word(c));
    &text[text.len() - characters.map(char::len_utf8).sum::<usize>()..]
}

/// Whether two words differ, and apart from case by no more than one letter or one swap.
fn is_slip(wrong: &str, right: &str) -> bool {
    if wrong == right
        || wrong.len().abs_diff(right.len()) > 4
        || !(2..=4 * MAX_WORD).contains(&wrong.len())
        || !right.chars().all(is_in_word)
    {
        return false;
    }
    let folded = |word: &str| word.chars().map(|c| c.to_ascii_lowercase()).collect::<Vec<_>>();
    let (wrong, right) = (folded(wrong), folded(right));
    let same = wrong.iter().zip(&right).take_while(|(a, b)| a == b).count();
    match (&wrong[same..], &right[same..]) {
        ([a, b, rest @ ..], [c, d, others @ ..]) if (a, b) == (d, c) && rest == others => true,
        (a, b) => a.get(1..) == b.get(1..) || a.get(1..) == Some(b) || b.get(1..) == Some(a),
    }
}
