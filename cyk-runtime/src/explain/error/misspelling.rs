//! Suggests the keyword that a rejected input may have meant.
//!
//! A word is taken for a misspelling if, apart from ASCII case, one edit turns it into a keyword.
//! The edits are those of the Damerau-Levenshtein distance: a letter is added, dropped or replaced,
//! or two neighbours are swapped. So `whle`, `whale` and `wihle` all suggest `while`.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::expected::Expected;
use super::snippet::clipped;
use crate::recognize::DeadEnd;
use crate::recognize::input::classes::class_of_code;
use crate::tables::Tables;

/// At most this many characters are read as one word, which is ample for a keyword.
const MAX_WORD: usize = 40;
/// A character takes at most this many bytes of UTF-8.
const MAX_CHARACTER_BYTES: usize = 4;
/// A shorter keyword is not suggested for an accepted name, because too many names resemble it.
const MIN_KEYWORD_FOR_NAME: usize = 4;

/// Returns what to append to the message if a keyword seems to be misspelt. `text` is the input if
/// it is text, and `found` is the rejected symbol as the message quotes it.
pub(super) fn suggestion(
    tables: &Tables<'_>,
    text: Option<&str>,
    dead_end: &DeadEnd,
    found: Option<&str>,
    expected: &[Expected],
) -> Option<String> {
    let found = found.and_then(|found| found.strip_prefix('"')?.strip_suffix('"'));
    // A word that the grammar knows is in the wrong place, and not misspelt.
    let is_known =
        (1..tables.class_texts.len()).any(|class| Some(tables.class_texts.get(class)) == found);
    let candidates = if is_known { &[] } else { expected };
    let Some(text) = text else { return resembling(found?, candidates).map(did_you_mean) };

    // The rejection may lie inside a word, and then cuts it into a head and a tail.
    let (before, after) = text.split_at(dead_end.found.start);
    let (head, tail) = (last_word(before), first_word(after));
    if !tables.has_lexer() {
        return keyword_being_read(tables, dead_end, head, tail).map(did_you_mean);
    }
    if let Some(word) = resembling(tail, candidates) {
        return Some(did_you_mean(word));
    }
    // A misspelt keyword is mostly a valid name, so only the token after it is rejected.
    let previous = if head.is_empty() {
        last_word(before.trim_end_matches([' ', '\t'])).into()
    } else {
        format!("{head}{tail}")
    };
    let keyword = keyword_for_name(tables, &previous)?;
    Some(format!("; did you mean {keyword:?} for {}?", clipped(&format!("{previous:?}"))))
}

fn did_you_mean(keyword: &str) -> String {
    format!("; did you mean {keyword:?}?")
}

/// Returns the first expected word of which `wrong` is a misspelling.
fn resembling<'e>(wrong: &str, expected: &'e [Expected]) -> Option<&'e str> {
    for item in expected {
        if let Expected::Word(word) = item
            && word.len() > 1
            && is_misspelling(wrong, word)
        {
            return Some(word);
        }
    }
    None
}

/// Finds the keyword that a grammar without a lexer was in the middle of. The keyword must begin
/// with the accepted `head`, go on with an expected character, and resemble the whole word.
fn keyword_being_read<'t>(
    tables: &Tables<'t>,
    dead_end: &DeadEnd,
    head: &str,
    tail: &str,
) -> Option<&'t str> {
    let whole = format!("{head}{tail}");
    let is_expected =
        |next: char| dead_end.expected.classes.contains(&class_of_code(tables, next.into()));
    for number in 0..tables.keywords.len() {
        let keyword = tables.keywords.get(number);
        if is_misspelling(&whole, keyword)
            && let Some((read, rest)) = keyword.split_at_checked(head.len())
            && read.eq_ignore_ascii_case(head)
            && rest.chars().next().is_none_or(is_expected)
        {
            return Some(keyword);
        }
    }
    None
}

/// Returns the first keyword that a name resembles, unless the name is itself a keyword.
fn keyword_for_name<'t>(tables: &Tables<'t>, name: &str) -> Option<&'t str> {
    let mut first = None;
    for number in 0..tables.keywords.len() {
        let keyword = tables.keywords.get(number);
        if keyword.eq_ignore_ascii_case(name) {
            return None;
        }
        if first.is_none() && keyword.len() >= MIN_KEYWORD_FOR_NAME && is_misspelling(name, keyword)
        {
            first = Some(keyword);
        }
    }
    first
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Returns the letters, digits and underscores at the start of a text.
pub(super) fn first_word(text: &str) -> &str {
    &text[..word_length(&mut text.chars())]
}

/// Returns the letters, digits and underscores at the end of a text.
fn last_word(text: &str) -> &str {
    &text[text.len() - word_length(&mut text.chars().rev())..]
}

/// Returns the length in bytes of the word that the characters begin with.
fn word_length(characters: &mut dyn Iterator<Item = char>) -> usize {
    let mut length = 0;
    for _ in 0..MAX_WORD {
        match characters.next() {
            Some(character) if is_in_word(character) => length += character.len_utf8(),
            _ => break,
        }
    }
    length
}

/// Returns whether two words differ, but apart from ASCII case by no more than one edit.
fn is_misspelling(wrong: &str, right: &str) -> bool {
    if wrong == right
        || wrong.len().abs_diff(right.len()) > MAX_CHARACTER_BYTES
        || !(2..=MAX_CHARACTER_BYTES * MAX_WORD).contains(&wrong.len())
        || !right.chars().all(is_in_word)
    {
        return false;
    }
    let lower_case = |word: &str| word.chars().map(|c| c.to_ascii_lowercase()).collect::<Vec<_>>();
    let (wrong, right) = (lower_case(wrong), lower_case(right));
    let common = wrong.iter().zip(&right).take_while(|(a, b)| a == b).count();
    let (wrong, right) = (&wrong[common..], &right[common..]);
    let is_swapped = match (wrong, right) {
        ([a, b, wrong_rest @ ..], [c, d, right_rest @ ..]) => {
            a == d && b == c && wrong_rest == right_rest
        }
        _ => false,
    };
    let is_replaced_or_same = wrong.get(1..) == right.get(1..);
    let is_added = wrong.get(1..) == Some(right);
    let is_dropped = right.get(1..) == Some(wrong);
    is_swapped || is_replaced_or_same || is_added || is_dropped
}
