//! Searches for a shortest word with two trees.
//!
//! This is A* over the states of a [`PrefixAutomaton`]. The estimate for a prefix is the length of
//! the shortest word that extends it. Prefixes are taken up in the order of their estimates, so
//! when the search reaches some length, no shorter word is ambiguous.
//!
//! ```text
//! E -> E '-' E | 'x'
//!
//! prefix     x   x-   x-x   x-x-   x-x-x
//! estimate   3   3    5     5      5
//! ```
//!
//! `x` and `x-x` are words with one tree, so their estimates are for the next longer word. `x-x-x`
//! has two trees, and ends the search.

use alloc::vec;
use alloc::vec::Vec;

use super::letters::{Code, Letters};
use super::ordering::{Queue, sort};
use super::prefixes::{PrefixAutomaton, START, StateId};
use super::texts::Texts;
use super::usable::{Form, NO_WORD, UsableGrammar, as_tokens};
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

/// Searches the words of at most `up_to` letters. A word that is found is returned as input.
pub(crate) fn find_ambiguity(
    letters: &Letters<'_>,
    start: SymbolId,
    up_to: usize,
    budget: &mut Budget,
) -> Ambiguity<Vec<Code>> {
    let mut reached = 0;
    match find_and_spell(letters, start, up_to as u64, &mut reached, budget) {
        Ok(Some(word)) => Ambiguity::Found(word),
        Ok(None) => Ambiguity::NoneUpTo(up_to),
        Err(limit) => Ambiguity::Unfinished { reached: reached.try_into().unwrap_or(up_to), limit },
    }
}

fn find_and_spell(
    letters: &Letters<'_>,
    start: SymbolId,
    up_to: u64,
    reached: &mut u64,
    budget: &mut Budget,
) -> Result<Option<Vec<Code>>, Limit> {
    // Restricting a grammar to what its modes allow may lose words. So the search first ignores the
    // modes, which settles the matter unless it finds tokens that no text reads as.
    if letters.tables().has_modes() {
        let grammar = UsableGrammar::new(letters, start, Form::Unspelled, budget)?;
        let mut automaton = PrefixAutomaton::new(grammar, budget)?;
        let Some(word) = search(&mut automaton, START, Scope::UpTo(up_to), reached, budget)? else {
            return Ok(None);
        };
        if let Some(text) = Texts::new(letters.clone(), budget)?.spell_apart(&as_tokens(&word)) {
            return Ok(Some(text));
        }
    }
    let grammar = UsableGrammar::new(letters, start, Form::Written, budget)?;
    let exact_up_to = up_to.min(grammar.exact_up_to);
    let mut automaton = PrefixAutomaton::new(grammar, budget)?;
    let word = search(&mut automaton, START, Scope::UpTo(exact_up_to), reached, budget)?;
    if word.is_none() && exact_up_to < up_to {
        return Err(Limit::OpenModes);
    }
    if let (Some(word), Some(texts)) = (&word, &automaton.grammar.texts) {
        let text = texts.spell_apart(&as_tokens(word));
        return Ok(Some(text.expect("the rules derive only tokens that have a text")));
    }
    Ok(word)
}

/// Searches for ambiguous words that begin with given prefixes, with one automaton for all of them.
/// It is quick to set up, because it assumes that every sequence of tokens can be spelled.
pub(crate) struct QuickSearch<'t> {
    automaton: PrefixAutomaton<'t>,
}

impl<'t> QuickSearch<'t> {
    pub(crate) fn new(
        letters: &Letters<'t>,
        start: SymbolId,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let grammar = UsableGrammar::new(letters, start, Form::Unspelled, budget)?;
        Ok(Self { automaton: PrefixAutomaton::new(grammar, budget)? })
    }

    /// Returns the classes of a shortest word with two trees that begins with the prefix. It is
    /// `None` if there is no such word, or if the budget ends first.
    pub(crate) fn after(
        &mut self,
        prefix: &[ClassId],
        budget: &mut Budget,
    ) -> Option<Vec<ClassId>> {
        let automaton = &mut self.automaton;
        let tables = automaton.grammar.letters.tables();
        let mut state = START;
        for &class in prefix {
            let mut heads = Vec::new();
            for next in automaton.next_terminals(state) {
                if tables.matches(next.terminal, class) {
                    heads.push(next.head);
                }
            }
            state = automaton.step(state, &heads, budget).ok()?;
        }
        let mut word = prefix.to_vec();
        for code in search(automaton, state, Scope::Unbounded, &mut 0, budget).ok()?? {
            word.push(automaton.grammar.letters.class_of(code));
        }
        Some(word)
    }
}

/// How far a search goes.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    /// The search tries the words of at most this length.
    UpTo(u64),
    /// No bound prunes the search. To save states, it puts off each letter until no shorter word
    /// is left to try than the shortest word with that letter.
    Unbounded,
}

/// The shortest known way to a state.
#[derive(Clone, Copy)]
struct Arrival {
    length: u64,
    /// The state before the last letter, and that letter.
    via: Option<(StateId, Code)>,
}

/// Returns the fewest letters that lead from a state to an ambiguous word. The search keeps
/// `reached` up to date with the length that it is working on, in case the budget ends.
fn search(
    automaton: &mut PrefixAutomaton<'_>,
    from: StateId,
    scope: Scope,
    reached: &mut u64,
    budget: &mut Budget,
) -> Result<Option<Vec<Code>>, Limit> {
    let up_to = match scope {
        Scope::UpTo(length) => length.min(NO_WORD - 1),
        Scope::Unbounded => NO_WORD - 1,
    };
    let unreached = Arrival { length: NO_WORD, via: None };
    let mut arrivals = vec![unreached; to_usize(from) + 1];
    arrivals[to_usize(from)].length = 0;
    let mut queue = Queue::default();
    queue.push(least_distance(automaton, from), from, 0);
    while let Some((estimate, state, length)) = queue.pop() {
        if estimate > up_to {
            break;
        }
        *reached = estimate;
        if length > arrivals[to_usize(state)].length {
            continue;
        }
        if automaton.is_ambiguous(state) {
            return Ok(Some(letters_to(state, &arrivals)));
        }
        // If letters are put off, the state is queued again for the earliest of them.
        let mut next_estimate = NO_WORD;
        for letter in distinct_letters(automaton, state, up_to - length, budget)? {
            let shortest_word = letter.needed_after.saturating_add(length + 1);
            if scope == Scope::Unbounded && shortest_word != estimate {
                if shortest_word > estimate {
                    next_estimate = next_estimate.min(shortest_word);
                }
                continue;
            }
            let next = automaton.step(state, &letter.heads, budget)?;
            while arrivals.len() <= to_usize(next) {
                budget.push(&mut arrivals, unreached)?;
            }
            let length = length + 1;
            if length < arrivals[to_usize(next)].length {
                arrivals[to_usize(next)] = Arrival { length, via: Some((state, letter.code)) };
                queue.push(least_distance(automaton, next).saturating_add(length), next, length);
            }
        }
        if next_estimate != NO_WORD {
            queue.push(next_estimate, state, length);
        }
    }
    Ok(None)
}

/// Returns a lower bound on the letters from a state to an ambiguous word. It is A*'s heuristic.
fn least_distance(automaton: &PrefixAutomaton<'_>, state: StateId) -> u64 {
    if automaton.is_ambiguous(state) { 0 } else { automaton.distance_to_word(state) }
}

/// Returns the letters on the shortest known way to a state.
fn letters_to(mut state: StateId, arrivals: &[Arrival]) -> Vec<Code> {
    let mut word = Vec::new();
    while let Some((previous, code)) = arrivals[to_usize(state)].via {
        word.push(code);
        state = previous;
    }
    word.reverse();
    word
}

/// A letter that can come next.
struct NextLetter {
    code: Code,
    /// The head of each rule that reads the letter.
    heads: Vec<SymbolId>,
    /// The fewest letters that must follow to finish a word.
    needed_after: u64,
}

/// Returns the letters that can come next in a word that ends within `room` letters. Letters with
/// the same heads lead to the same state, so only the most readable of them is returned.
fn distinct_letters(
    automaton: &PrefixAutomaton<'_>,
    state: StateId,
    room: u64,
    budget: &mut Budget,
) -> Result<Vec<NextLetter>, Limit> {
    let grammar = &automaton.grammar;
    // The first sort brings together the heads that read one range of letters.
    let mut by_range = Vec::new();
    for next in automaton.next_terminals(state) {
        let ranges = grammar.matching(next.terminal);
        budget.spend(4 * cost::QUEUE * ranges.len())?;
        for &range in ranges {
            by_range.push((range, next.head, next.needed_after));
        }
    }
    sort(&mut by_range);

    // The second sort brings together the ranges that have the same heads.
    let mut by_heads = Vec::new();
    for group in by_range.chunk_by(|(range, ..), (other, ..)| range == other) {
        let (range, ..) = group[0];
        let mut heads = Vec::new();
        let mut least_needed = NO_WORD;
        for &(_, head, needed_after) in group {
            heads.push(head);
            least_needed = least_needed.min(needed_after);
        }
        if least_needed < room {
            by_heads.push((heads, range, least_needed));
        }
    }
    sort(&mut by_heads);

    let mut letters = Vec::new();
    for group in by_heads.chunk_by(|(heads, ..), (other, ..)| heads == other) {
        let ranges: Vec<usize> = group.iter().map(|&(_, range, _)| range).collect();
        let (_, code) = grammar.letters.simplest(&ranges);
        let (heads, _, needed_after) = group[0].clone();
        letters.push(NextLetter { code, heads, needed_after });
    }
    Ok(letters)
}
