//! Treats terminals as sets of input symbols, with union, intersection and difference. `!x` needs
//! these to narrow the terminal that comes after it.
//!
//! ```text
//! ['a'..='z']    without   'x'           is ['a'..='w' | 'y'..='z']
//! ["if" | "x"]   without   "if"          is "x"
//! [Number(0)]    without   [Number(1)]   is [Number(0)], as no token matches both
//! [Number(_)]    without   [Number(0)]   has no simpler form
//! ```
//!
//! A result with no simpler form is a `Terminal::Intersection`, which lists tests that a symbol has
//! to pass.

use cyk_runtime::__private::AlphabetKind;

use super::classes::WordList;
use super::{Terminal, Word};
use crate::rust::{Pattern, Trust};

/// A terminal that is not itself an intersection, and whether a symbol must match it or must not.
type Test = (Terminal, bool);

/// Comparing a word or a pattern takes about this many times as long as comparing a range.
const WORD_OR_PATTERN_SIZE: usize = 10;

impl Terminal {
    /// Returns the terminal that matches every input symbol.
    pub(crate) fn any(alphabet: AlphabetKind) -> Self {
        match alphabet {
            AlphabetKind::Text | AlphabetKind::Bytes => Self::all_codes_but(Vec::new(), alphabet),
            AlphabetKind::Words => Self::words(Vec::new(), true),
            AlphabetKind::Tokens => Self::AnyToken,
        }
    }

    /// Returns a measure of the work that one operation on this terminal takes.
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Codes(ranges) => ranges.len(),
            Self::Words { words, .. } => WORD_OR_PATTERN_SIZE * words.len(),
            Self::Pattern(_) | Self::AnyToken => WORD_OR_PATTERN_SIZE,
            Self::Intersection(tests) => tests.iter().map(|(part, _)| part.size()).sum(),
        }
    }

    /// Returns terminals that together match the same symbols as these. All ranges are merged into
    /// one terminal, and so are all lists of words that are not negated.
    pub(crate) fn union(terminals: Vec<&Self>) -> Vec<Self> {
        let mut all_ranges = Vec::new();
        let mut all_words = Vec::new();
        let mut united = Vec::new();
        for terminal in terminals {
            match terminal {
                Self::Codes(ranges) => all_ranges.extend_from_slice(ranges),
                Self::Words { words, is_negated: false } => all_words.extend_from_slice(words),
                other => united.push(other.clone()),
            }
        }
        if !all_ranges.is_empty() {
            united.push(Self::codes(all_ranges));
        }
        if !all_words.is_empty() {
            united.push(Self::words(all_words, false));
        }
        united
    }

    /// Returns the intersection with `other` if `must_match`, and otherwise the part that `other`
    /// does not match. The result is `None` if it is known to be empty. `other` must not be a
    /// `Terminal::Intersection`.
    pub(crate) fn part_matching(
        &self,
        other: &Self,
        must_match: bool,
        patterns: &[Pattern],
        trust: Trust,
    ) -> Option<Self> {
        match (self, other) {
            (Self::Codes(own), Self::Codes(others)) => narrow_codes(own, others, must_match),
            (_, Self::Words { .. }) => {
                let mut tests = self.tests();
                tests.push((other.clone(), must_match));
                simplify_word_tests(tests)
            }
            (_, Self::AnyToken) if must_match => Some(self.clone()),
            (_, Self::AnyToken) => None,
            _ => add_pattern_test(self.tests(), (other.clone(), must_match), patterns, trust),
        }
    }

    /// Returns the tests that a symbol has to pass to match this terminal.
    fn tests(&self) -> Vec<Test> {
        match self {
            Self::Intersection(tests) => tests.clone(),
            _ => vec![(self.clone(), true)],
        }
    }
}

/// Returns the parts of the ranges `own` that lie inside `others` if `must_match`, and otherwise
/// the parts outside. Both lists hold inclusive ranges in ascending order.
fn narrow_codes(
    own: &[(u32, u32)],
    mut others: &[(u32, u32)],
    must_match: bool,
) -> Option<Terminal> {
    let mut parts = Vec::new();
    for &(mut low, high) in own {
        // Each round cuts off the longest part from `low` on that is all inside or all outside.
        while low <= high {
            others = &others[others.partition_point(|&(_, last)| last < low)..];
            let (is_inside, last) = match others.first() {
                Some(&(first, last)) if first <= low => (true, high.min(last)),
                Some(&(first, _)) => (false, high.min(first - 1)),
                None => (false, high),
            };
            if is_inside == must_match {
                parts.push((low, last));
            }
            low = last + 1;
        }
    }
    if parts.is_empty() { None } else { Some(Terminal::Codes(parts)) }
}

/// Returns the terminal for the words that pass all tests, as one list of words where possible.
fn simplify_word_tests(tests: Vec<Test>) -> Option<Terminal> {
    let lists = WordList::of_tests(&tests);
    let unlisted_words_pass = lists.iter().all(|list| !list.must_contain);
    // A listed word is an exception if it passes where the unlisted words fail, or the reverse.
    let mut exceptions = Vec::new();
    let mut ordinary = Vec::new();
    for list in &lists {
        for word in list.words {
            if passes_all(word, &lists) == unlisted_words_pass {
                ordinary.push(word);
            } else {
                exceptions.push(word.clone());
            }
        }
    }
    if exceptions.is_empty() && !unlisted_words_pass {
        return None;
    }
    // No list can say "this word in any mix of cases, except for this one spelling".
    if ordinary.iter().any(|word| exceptions.contains(&Word::new(&word.text, true))) {
        return Some(Terminal::Intersection(tests));
    }
    Some(Terminal::words(exceptions, unlisted_words_pass))
}

/// Whether a word satisfies every list. A caseless word stands here for those of its spellings that
/// are not listed as exact words.
fn passes_all(word: &Word, lists: &[WordList<'_>]) -> bool {
    let caseless = Word::new(&word.text, true);
    for list in lists {
        let is_listed =
            list.words.binary_search(word).is_ok() || list.words.binary_search(&caseless).is_ok();
        if is_listed != list.must_contain {
            return false;
        }
    }
    true
}

/// A test of a token against a Rust pattern, with any `^` of the pattern folded into `is_match`.
#[derive(Clone, Copy)]
struct MatchCondition<'a> {
    pattern: &'a Pattern,
    /// Whether the pattern without its `^` has to match.
    is_match: bool,
}

impl<'a> MatchCondition<'a> {
    /// Returns `None` if the test is not about a pattern.
    fn of((terminal, must_match): &Test, patterns: &'a [Pattern]) -> Option<Self> {
        let &Terminal::Pattern(index) = terminal else { return None };
        let pattern = &patterns[index];
        Some(Self { pattern, is_match: pattern.is_negated != *must_match })
    }

    /// Returns whether a token that meets this condition matches `other`, if that is known.
    fn decides(self, other: &Pattern, trust: Trust) -> Option<bool> {
        if !self.is_match {
            return if other.implies(self.pattern) { Some(false) } else { None };
        }
        if self.pattern.implies(other) {
            Some(true)
        } else if self.pattern.excludes(other, trust) {
            Some(false)
        } else {
            None
        }
    }

    /// Whether every token that meets this condition is known to meet `other` too.
    fn implies(self, other: Self, trust: Trust) -> bool {
        match (self.is_match, other.is_match) {
            (true, true) => self.pattern.implies(other.pattern),
            (true, false) => self.pattern.excludes(other.pattern, trust),
            (false, false) => other.pattern.implies(self.pattern),
            (false, true) => false,
        }
    }
}

/// Returns the terminal for the tokens that pass `new_test` and all of `tests`, which must not
/// contradict one another. A test that follows from another is left out.
fn add_pattern_test(
    mut tests: Vec<Test>,
    new_test: Test,
    patterns: &[Pattern],
    trust: Trust,
) -> Option<Terminal> {
    let new = MatchCondition::of(&new_test, patterns)?;
    // A test that is not of a pattern is of `[_]`. Every token passes that, so it can go.
    tests.retain(|(terminal, _)| matches!(terminal, Terminal::Pattern(_)));
    let known_outcome =
        tests.iter().find_map(|old| MatchCondition::of(old, patterns)?.decides(new.pattern, trust));
    match known_outcome {
        Some(is_match) if is_match != new.is_match => return None,
        Some(_) => {}
        None => {
            tests.retain(|old| {
                MatchCondition::of(old, patterns).is_none_or(|old| !new.implies(old, trust))
            });
            tests.push(new_test);
        }
    }
    Some(match &tests[..] {
        [(only, true)] => only.clone(),
        _ => Terminal::Intersection(tests),
    })
}
