//! Terminals as sets: what two have in common, and what one has that another lacks.

use cyk_runtime::__private::AlphabetKind;

use super::{Terminal, Word};
use crate::rust::{Pattern, Trust};

/// A terminal that is no meet, and whether it must match or must not.
type Test = (Terminal, bool);

impl Terminal {
    pub(crate) fn any(alphabet: AlphabetKind) -> Self {
        match alphabet {
            AlphabetKind::Text | AlphabetKind::Bytes => Self::all_codes_but(Vec::new(), alphabet),
            AlphabetKind::Words => Self::words(Vec::new(), true),
            AlphabetKind::Tokens => Self::AnyToken,
        }
    }

    /// A measure of the work that an operation on it takes.
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Codes(ranges) => ranges.len(),
            Self::Words { words, .. } => 10 * words.len(),
            Self::Pattern(_) | Self::AnyToken => 10,
            Self::Intersection(tests) => tests.iter().map(|test| test.0.size()).sum(),
        }
    }

    /// Terminals that together match what these do: one, where one can say that.
    pub(crate) fn united(terminals: Vec<&Self>) -> Vec<Self> {
        let (mut codes, mut listed, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for terminal in terminals {
            match terminal {
                Self::Codes(ranges) => codes.extend(ranges),
                Self::Words { words, is_negated: false } => listed.extend(words.iter().cloned()),
                other => others.push(other.clone()),
            }
        }
        others.extend((!codes.is_empty()).then(|| Self::codes(codes)));
        others.extend((!listed.is_empty()).then(|| Self::words(listed, false)));
        others
    }

    /// The part of this that `other` matches if `holds`, and else the rest. `None` is nothing, as
    /// far as can be told. `other` is no meet.
    pub(crate) fn meet(
        &self,
        other: &Self,
        holds: bool,
        patterns: &[Pattern],
        trust: Trust,
    ) -> Option<Self> {
        let tests = || {
            let own = if let Self::Intersection(tests) = self {
                &tests[..]
            } else {
                &[(self.clone(), true)]
            };
            [own, &[(other.clone(), holds)]].concat()
        };
        match (self, other) {
            (Self::Codes(own), Self::Codes(others)) => of_codes(own, others, holds),
            (_, Self::Words { .. }) => of_words(tests()),
            (_, Self::AnyToken) => holds.then(|| self.clone()),
            _ => of_patterns(tests(), patterns, trust),
        }
    }
}

fn of_codes(own: &[(u32, u32)], mut others: &[(u32, u32)], holds: bool) -> Option<Terminal> {
    let mut parts = Vec::new();
    for &(mut low, high) in own {
        while low <= high {
            others = &others[others.partition_point(|other| other.1 < low)..];
            let (is_inside, last) = match others.first() {
                Some(&(first, last)) if first <= low => (true, high.min(last)),
                Some(&(first, _)) => (false, high.min(first - 1)),
                None => (false, high),
            };
            parts.extend((is_inside == holds).then_some((low, last)));
            low = last + 1;
        }
    }
    (!parts.is_empty()).then_some(Terminal::Codes(parts))
}

fn of_words(tests: Vec<Test>) -> Option<Terminal> {
    let lists = || {
        tests.iter().filter_map(|(terminal, holds)| match terminal {
            Terminal::Words { words, is_negated } => Some((words, is_negated != holds)),
            _ => None,
        })
    };
    // A caseless word stands here for those of its spellings that are not listed exactly.
    let passes = |word: &Word| {
        let spellings = [word, &Word::new(&word.text, true)];
        lists().all(|(words, is_wanted)| {
            spellings.iter().any(|word| words.binary_search(word).is_ok()) == is_wanted
        })
    };
    let unlisted_passes = lists().all(|(_, is_wanted)| !is_wanted);
    let (exceptions, ordinary): (Vec<Word>, Vec<Word>) =
        lists().flat_map(|list| list.0).cloned().partition(|word| passes(word) != unlisted_passes);
    if exceptions.is_empty() && !unlisted_passes {
        return None;
    }
    // No list can say "in any case but this one".
    let is_list = !ordinary.iter().any(|word| exceptions.contains(&Word::new(&word.text, true)));
    Some(if is_list {
        Terminal::words(exceptions, unlisted_passes)
    } else {
        Terminal::Intersection(tests)
    })
}

/// All but the last of the tests are known to be compatible.
fn of_patterns(mut tests: Vec<Test>, patterns: &[Pattern], trust: Trust) -> Option<Terminal> {
    let unsigned = |(terminal, holds): &Test| match terminal {
        Terminal::Pattern(index) => {
            Some((&patterns[*index], patterns[*index].is_negated != *holds))
        }
        _ => None,
    };
    let last = tests.pop()?;
    let (new, is_wanted) = unsigned(&last)?;
    tests.retain(|test| unsigned(test).is_some());
    let implied = tests.iter().filter_map(unsigned).find_map(|(old, matches)| match matches {
        true if old.implies(new) => Some(true),
        true => old.excludes(new, trust).then_some(false),
        false => new.implies(old).then_some(false),
    });
    match implied {
        Some(matches) if matches != is_wanted => return None,
        Some(_) => {}
        None => {
            let is_settled = |(old, matches): (&Pattern, bool)| match matches {
                true => is_wanted && new.implies(old),
                false => {
                    if is_wanted {
                        new.excludes(old, trust)
                    } else {
                        old.implies(new)
                    }
                }
            };
            tests.retain(|test| !unsigned(test).is_some_and(is_settled));
            tests.push(last);
        }
    }
    Some(match &tests[..] {
        [(only, true)] => only.clone(),
        _ => Terminal::Intersection(tests),
    })
}
