//! Searches for a shortest word with two trees.
//!
//! This is A* over the automaton of [`Prefixes`]: a prefix is taken up in order of the shortest
//! word that it begins, so when one length is done, no word up to it is ambiguous.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::letters::{Code, Letters};
use super::prefixes::{Prefixes, StateId};
use super::usable::{NO_WORD, Usable};
use crate::budget::Budget;
use crate::limits::Limit;
use crate::tables::SymbolId;

/// The outcome of a search for a word with two trees.
///
/// No search can show that a grammar has no such word at all: the question is undecidable.
///
/// ```
/// use cyk::Ambiguity;
///
/// cyk::grammar! { E -> E '-' E | 'x'; }
///
/// assert_eq!(GRAMMAR.find_ambiguity(4), Ambiguity::NoneUpTo(4));
/// assert_eq!(GRAMMAR.find_ambiguity(20), Ambiguity::Found("x-x-x".to_string()));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
#[non_exhaustive]
pub enum Ambiguity<W> {
    /// A shortest word with two or more trees. [`Grammar::forest`](crate::Grammar::forest) has
    /// them.
    Found(W),
    /// No word of at most this length, the one asked for, has two trees.
    NoneUpTo(usize),
    /// A limit ended the search.
    Unfinished {
        /// No shorter word has two trees.
        reached: usize,
        /// The limit to raise.
        limit: Limit,
    },
}

impl<W> Ambiguity<W> {
    pub(crate) fn map<V>(self, convert: impl FnOnce(W) -> V) -> Ambiguity<V> {
        match self {
            Self::Found(word) => Ambiguity::Found(convert(word)),
            Self::NoneUpTo(length) => Ambiguity::NoneUpTo(length),
            Self::Unfinished { reached, limit } => Ambiguity::Unfinished { reached, limit },
        }
    }
}

pub(crate) fn find_ambiguity(
    letters: &Letters<'_>,
    start: SymbolId,
    up_to: usize,
    budget: &mut Budget,
) -> Ambiguity<Vec<Code>> {
    let usable = Usable::as_written(letters, start);
    let mut reached = 0;
    match search(letters, &usable, (up_to as u64).min(NO_WORD - 1), &mut reached, budget) {
        Ok(Some(word)) => Ambiguity::Found(word),
        Ok(None) => Ambiguity::NoneUpTo(up_to),
        Err(limit) => Ambiguity::Unfinished { reached: reached.try_into().unwrap_or(up_to), limit },
    }
}

/// The shortest known prefix of a state.
#[derive(Clone, Copy)]
struct Arrival {
    length: u64,
    /// The state before the last letter, and that letter.
    via: Option<(StateId, Code)>,
}

fn search(
    letters: &Letters<'_>,
    usable: &Usable,
    up_to: u64,
    reached: &mut u64,
    budget: &mut Budget,
) -> Result<Option<Vec<Code>>, Limit> {
    let mut prefixes = Prefixes::new(usable, budget)?;
    let distance = |prefixes: &Prefixes<'_>, state| {
        if prefixes.is_ambiguous(state) { 0 } else { prefixes.distance_to_word(state) }
    };
    let mut arrivals = vec![Arrival { length: 0, via: None }];
    let mut queue = BinaryHeap::from([Reverse((distance(&prefixes, 0), 0, 0))]);
    while let Some(Reverse((total, state, length))) = queue.pop().filter(|next| next.0.0 <= up_to) {
        *reached = total;
        if length > arrivals[state].length {
            continue;
        }
        if prefixes.is_ambiguous(state) {
            let steps = core::iter::successors(arrivals[state].via, |via| arrivals[via.0].via);
            let mut word: Vec<Code> = steps.map(|(_, code)| code).collect();
            word.reverse();
            return Ok(Some(word));
        }
        for (heads, code) in distinct_letters(letters, &prefixes, state, up_to - length, budget)? {
            let next = prefixes.step(state, &heads, budget)?;
            let arrival = Arrival { length: length + 1, via: Some((state, code)) };
            match arrivals.get_mut(next) {
                Some(known) if known.length <= arrival.length => continue,
                Some(known) => *known = arrival,
                None => budget.push(&mut arrivals, arrival)?,
            }
            let total = arrival.length.saturating_add(distance(&prefixes, next));
            queue.push(Reverse((total, next, arrival.length)));
        }
    }
    Ok(None)
}

/// The letters that can come next with a word ending within `room`, one for each list of symbols
/// that derive it.
fn distinct_letters(
    letters: &Letters<'_>,
    prefixes: &Prefixes<'_>,
    state: StateId,
    room: u64,
    budget: &mut Budget,
) -> Result<Vec<(Vec<SymbolId>, Code)>, Limit> {
    let mut by_run: BTreeMap<usize, (Vec<SymbolId>, bool)> = BTreeMap::new();
    for (terminal, head, after) in prefixes.terminals(state) {
        budget.spend(32 * letters.matching(terminal).len())?;
        for &run in letters.matching(terminal) {
            let (heads, fits) = by_run.entry(run).or_default();
            heads.push(head);
            *fits |= after < room;
        }
    }
    let mut by_heads: BTreeMap<Vec<SymbolId>, Vec<usize>> = BTreeMap::new();
    for (run, (heads, _)) in by_run.into_iter().filter(|(_, (_, fits))| *fits) {
        by_heads.entry(heads).or_default().push(run);
    }
    Ok(by_heads.into_iter().map(|(heads, runs)| (heads, letters.simplest(&runs))).collect())
}
