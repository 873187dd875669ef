//! Searches for a shortest word with two trees.
//!
//! This is A* over the automaton of [`Prefixes`]: a prefix is taken up in order of the shortest
//! word that it begins, so when one length is done, no word up to it is ambiguous.

use alloc::vec;
use alloc::vec::Vec;

use super::letters::{Code, Letters};
use super::ordering::{Queue, sort};
use super::prefixes::{Prefixes, StateId};
use super::usable::{Form, NO_WORD, Usable};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::to_usize;
use crate::support::limits::Limit;
use crate::tables::{ClassId, SymbolId};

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
    let mut reached = 0;
    let mut find = || {
        let usable = Usable::new(letters, start, Form::Written, budget)?;
        let (mut prefixes, scope) = (Prefixes::new(usable, budget)?, Scope::UpTo(up_to as u64));
        let word = search(&mut prefixes, 0, scope, &mut reached, budget)?;
        let Some(texts) = &prefixes.usable.texts else { return Ok(word) };
        let spell =
            |word: Vec<Code>| texts.spell_apart(&Vec::from_iter(word.into_iter().map(ClassId)));
        Ok(word.map(|word| spell(word).expect("the rules derive only tokens that have a text")))
    };
    match find() {
        Ok(Some(word)) => Ambiguity::Found(word),
        Ok(None) => Ambiguity::NoneUpTo(up_to),
        Err(limit) => Ambiguity::Unfinished { reached: reached.try_into().unwrap_or(up_to), limit },
    }
}

/// Searches after several prefixes, sharing what it learns. It is quick to set up, as it takes any
/// tokens to have a text.
pub(crate) struct QuickSearch<'t>(Prefixes<'t>);

impl<'t> QuickSearch<'t> {
    pub(crate) fn new(
        letters: &Letters<'t>,
        start: SymbolId,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        Ok(Self(Prefixes::new(Usable::new(letters, start, Form::Unspelled, budget)?, budget)?))
    }

    /// The classes of a shortest word with two trees that begins with the prefix.
    pub(crate) fn after(
        &mut self,
        prefix: &[ClassId],
        budget: &mut Budget,
    ) -> Option<Vec<ClassId>> {
        let (Self(prefixes), mut state) = (self, 0);
        for &class in prefix {
            let tables = prefixes.usable.letters.tables();
            let reading = prefixes.terminals(state).filter(|next| tables.matches(next.0, class));
            let heads: Vec<SymbolId> = reading.map(|(_, head, _)| head).collect();
            state = prefixes.step(state, &heads, budget).ok()?;
        }
        let rest = search(prefixes, state, Scope::Nearest, &mut 0, budget).ok()??;
        let rest = rest.into_iter().map(|code| prefixes.usable.letters.class_of(code));
        Some(prefix.iter().copied().chain(rest).collect())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Scope {
    UpTo(u64),
    /// There is no bound, so a letter is followed only once no shorter word is left.
    Nearest,
}

/// The shortest known way to a state.
#[derive(Clone, Copy)]
struct Arrival {
    length: u64,
    /// The state before the last letter, and that letter.
    via: Option<(StateId, Code)>,
}

/// The letters that lead from a state to an ambiguous word.
fn search(
    prefixes: &mut Prefixes<'_>,
    from: StateId,
    scope: Scope,
    reached: &mut u64,
    budget: &mut Budget,
) -> Result<Option<Vec<Code>>, Limit> {
    let up_to = if let Scope::UpTo(length) = scope { length } else { NO_WORD }.min(NO_WORD - 1);
    let distance = |prefixes: &Prefixes<'_>, state| {
        if prefixes.is_ambiguous(state) { 0 } else { prefixes.distance_to_word(state) }
    };
    let unreached = Arrival { length: NO_WORD, via: None };
    let (mut arrivals, mut queue) = (vec![unreached; to_usize(from) + 1], Queue::default());
    arrivals[to_usize(from)].length = 0;
    queue.push(distance(prefixes, from), from, 0);
    while let Some((total, state, length)) = queue.pop().filter(|next| next.0 <= up_to) {
        *reached = total;
        let Arrival { length: least, via } = arrivals[to_usize(state)];
        if length > least {
            continue;
        }
        if prefixes.is_ambiguous(state) {
            let steps = core::iter::successors(via, |via| arrivals[to_usize(via.0)].via);
            let mut word: Vec<Code> = steps.map(|(_, code)| code).collect();
            word.reverse();
            return Ok(Some(word));
        }
        let mut later = NO_WORD;
        for (heads, code, after) in distinct_letters(prefixes, state, up_to - length, budget)? {
            let shortest = after.saturating_add(length + 1);
            if scope == Scope::Nearest && shortest != total {
                later = if shortest > total { later.min(shortest) } else { later };
                continue;
            }
            let next = prefixes.step(state, &heads, budget)?;
            while arrivals.len() <= to_usize(next) {
                budget.push(&mut arrivals, unreached)?;
            }
            if length + 1 < arrivals[to_usize(next)].length {
                arrivals[to_usize(next)] = Arrival { length: length + 1, via: Some((state, code)) };
                queue.push(distance(prefixes, next).saturating_add(length + 1), next, length + 1);
            }
        }
        if later != NO_WORD {
            queue.push(later, state, length);
        }
    }
    Ok(None)
}

/// The letters that can come next with a word ending within `room`: one for each list of symbols
/// that derive it, with the fewest letters that must follow.
fn distinct_letters(
    prefixes: &Prefixes<'_>,
    state: StateId,
    room: u64,
    budget: &mut Budget,
) -> Result<Vec<(Vec<SymbolId>, Code, u64)>, Limit> {
    let (usable, mut readings) = (&prefixes.usable, Vec::new());
    for (terminal, head, after) in prefixes.terminals(state) {
        budget.spend(4 * cost::QUEUE * usable.matching(terminal).len())?;
        readings.extend(usable.matching(terminal).iter().map(|&run| (run, head, after)));
    }
    sort(&mut readings);
    let mut fitting: Vec<(Vec<SymbolId>, usize, u64)> = Vec::new();
    for same_run in readings.chunk_by(|a, b| a.0 == b.0) {
        let after = same_run.iter().fold(NO_WORD, |least, reading| least.min(reading.2));
        if after < room {
            fitting.push((
                same_run.iter().map(|reading| reading.1).collect(),
                same_run[0].0,
                after,
            ));
        }
    }
    sort(&mut fitting);
    let letter = |same: &[(Vec<SymbolId>, usize, u64)]| {
        let runs: Vec<usize> = same.iter().map(|&(_, run, _)| run).collect();
        (same[0].0.clone(), usable.letters.simplest(&runs).1, same[0].2)
    };
    Ok(fitting.chunk_by(|a, b| a.0 == b.0).map(letter).collect())
}
