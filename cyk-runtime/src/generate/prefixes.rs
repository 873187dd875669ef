//! An automaton over prefixes, built on demand, that knows whether a word has two trees.
//!
//! A state is a column of Earley's algorithm over the shortened grammar, with each item's
//! derivations counted as one or many. An item names its origin by state, not by position, so
//! prefixes share one state if they have the same items and the same count of trees.
//!
//! ```text
//! S -> S S | 'a'
//!
//! prefix   state   items                                         trees
//! empty    0       none                                          0
//! a        1       S -> S . S from 0                             1
//! aa       2       S -> S . S from 0, from 1                     1
//! aaa      3       S -> S . S from 0 (many), from 1, from 2      many
//! ```

use alloc::vec;
use alloc::vec::Vec;

use super::interner::Interner;
use super::ordering::{Queue, sort};
use super::usable::{NO_WORD, UsableGrammar};
use crate::support::budget::Budget;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Body, SymbolId, TerminalId};

/// Counts of derivations stop at this number, which stands for two or more.
const MANY: u32 = 2;
/// Handling one item or prediction costs this many steps.
const ITEM_STEPS: usize = 16;
/// Looking up a state by its items costs this many steps.
const LOOKUP_STEPS: usize = 8 * ITEM_STEPS;

pub(super) type StateId = u32;

/// The state of the empty prefix.
pub(super) const START: StateId = 0;

/// `[awaited, head, origin, count]` is the item `head -> B . awaited`, where `B` began at the state
/// `origin` and has `count` derivations. It is an array so that the interner can hold it.
type Item = [u32; 4];

/// What is known of a state besides its items.
struct PrefixState {
    /// How many trees the prefix has as a whole word, up to [`MANY`].
    trees: u32,
    /// Each symbol that can begin here, ascending, with the fewest letters that must follow it.
    predicted: Vec<(SymbolId, u64)>,
}

impl PrefixState {
    /// Returns the fewest letters that must follow the symbol, or `None` if it cannot begin here.
    fn needed_after(&self, symbol: SymbolId) -> Option<u64> {
        let index = self.predicted.binary_search_by(|(other, _)| other.0.cmp(&symbol.0)).ok()?;
        let (_, needed) = self.predicted[index];
        Some(needed)
    }
}

/// A rule `head -> terminal` that can read the next letter.
pub(super) struct NextTerminal {
    pub(super) terminal: TerminalId,
    pub(super) head: SymbolId,
    /// The fewest letters that must follow the terminal to finish a word.
    pub(super) needed_after: u64,
}

/// Further derivations of a symbol from the state `origin` to the end of the prefix.
struct Completion {
    symbol: SymbolId,
    origin: StateId,
    derivations: u32,
}

/// The part of the automaton that has been explored.
pub(super) struct PrefixAutomaton<'t> {
    pub(super) grammar: UsableGrammar<'t>,
    /// For each symbol, the heads whose whole word it can derive. Beside each head is the number
    /// of empty derivations of the symbol's sibling, or 1 for a unit rule.
    whole_child_of: Vec<Vec<(SymbolId, u32)>>,
    /// For each symbol, the head and the right child of each rule whose left child it is.
    left_child_of: Vec<Vec<(SymbolId, SymbolId)>>,
    states: Vec<PrefixState>,
    /// Numbers the states. A state's key is its items, ascending, and then its `trees`.
    keys: Interner,
    /// Working memory for `step`. It maps `[symbol, origin]` to the derivations found so far.
    derivations: Map<2, u32>,
    /// Working memory for `add_state`, with a flag for each symbol. All are false between calls.
    is_predicted: Vec<bool>,
}

impl<'t> PrefixAutomaton<'t> {
    /// Makes an automaton that has only the state [`START`] so far.
    pub(super) fn new(grammar: UsableGrammar<'t>, budget: &mut Budget) -> Result<Self, Limit> {
        let empty_counts = empty_derivations(&grammar);
        let mut whole_child_of = vec![Vec::new(); grammar.symbol_count()];
        let mut left_child_of = vec![Vec::new(); grammar.symbol_count()];
        for head in grammar.symbols() {
            for rule in grammar.rules_of(head) {
                for (child, sibling) in grammar.whole_children(rule.body) {
                    let ways = sibling.map_or(1, |sibling| empty_counts[sibling.index()]);
                    whole_child_of[child.index()].push((head, ways));
                }
                if let Body::Binary(left, right) = rule.body {
                    left_child_of[left.index()].push((head, right));
                }
            }
        }
        let start = grammar.start;
        let mut automaton = Self {
            is_predicted: vec![false; grammar.symbol_count()],
            grammar,
            whole_child_of,
            left_child_of,
            states: Vec::new(),
            keys: Interner::default(),
            derivations: Map::default(),
        };
        // No other state has the empty key.
        automaton.keys.number(&[], budget)?;
        let mut awaited = Queue::default();
        awaited.push(0, start.0, 0);
        automaton.add_state(empty_counts[start.index()], awaited, budget)?;
        Ok(automaton)
    }

    /// Returns whether the state's prefixes are words with two or more trees.
    pub(super) fn is_ambiguous(&self, state: StateId) -> bool {
        self.states[to_usize(state)].trees == MANY
    }

    /// Returns the rules that can read the next letter.
    pub(super) fn next_terminals(&self, state: StateId) -> Vec<NextTerminal> {
        let mut terminals = Vec::new();
        for &(head, needed_after) in &self.states[to_usize(state)].predicted {
            for rule in self.grammar.rules_of(head) {
                if let Body::Terminal(terminal) = rule.body {
                    terminals.push(NextTerminal { terminal, head, needed_after });
                }
            }
        }
        terminals
    }

    /// Returns the fewest letters, but at least one, that extend the state's prefixes to a word.
    pub(super) fn distance_to_word(&self, state: StateId) -> u64 {
        let mut distance = NO_WORD;
        for &(head, needed_after) in &self.states[to_usize(state)].predicted {
            for rule in self.grammar.rules_of(head) {
                if let Body::Terminal(_) = rule.body {
                    distance = distance.min(needed_after.saturating_add(1));
                }
            }
        }
        distance
    }

    /// Returns the state after one more letter. `heads` has the head of each rule that reads it.
    pub(super) fn step(
        &mut self,
        from: StateId,
        heads: &[SymbolId],
        budget: &mut Budget,
    ) -> Result<StateId, Limit> {
        let completed = self.complete(from, heads, budget)?;
        let count_of =
            |symbol: SymbolId, origin| self.derivations.get([symbol.0, origin]).unwrap_or(0);
        let mut items: Vec<Item> = Vec::new();
        let mut awaited = Queue::default();
        for (symbol, origin) in completed {
            budget.spend(ITEM_STEPS * self.left_child_of[symbol.index()].len())?;
            for &(head, right) in &self.left_child_of[symbol.index()] {
                if let Some(needed) = self.states[to_usize(origin)].needed_after(head) {
                    items.push([right.0, head.0, origin, count_of(symbol, origin)]);
                    awaited.push(needed, right.0, 0);
                }
            }
        }
        sort(&mut items);
        budget.spend(LOOKUP_STEPS)?;
        let trees = count_of(self.grammar.start, START);
        let state = self.keys.number(&[items.as_flattened(), &[trees]].concat(), budget)?;
        if state == to_u32(self.states.len()) {
            self.add_state(trees, awaited, budget)?;
        }
        Ok(state)
    }

    /// Runs Earley's completer. Returns each symbol that ends with the new letter, with its origin,
    /// and leaves the counts in `self.derivations`.
    fn complete(
        &mut self,
        from: StateId,
        heads: &[SymbolId],
        budget: &mut Budget,
    ) -> Result<Vec<(SymbolId, StateId)>, Limit> {
        self.derivations.clear();
        let mut completed = Vec::new();
        let mut pending = Vec::new();
        for &symbol in heads {
            pending.push(Completion { symbol, origin: from, derivations: 1 });
        }
        while let Some(Completion { symbol, origin, derivations }) = pending.pop() {
            let count = self.derivations.entry([symbol.0, origin], 0, budget)?;
            if *count == 0 {
                completed.push((symbol, origin));
            }
            // Only what the count gains is passed on, so a cycle stops once it reaches `MANY`.
            let gain = (MANY - *count).min(derivations);
            *count += gain;
            if gain == 0 {
                continue;
            }
            let pending_before = pending.len();
            let items: &[Item] = self.keys.lists[to_usize(origin)].as_chunks().0;
            let first = items.partition_point(|&[awaited, ..]| awaited < symbol.0);
            for &[awaited, head, origin, count] in &items[first..] {
                if awaited != symbol.0 {
                    break;
                }
                pending.push(Completion {
                    symbol: SymbolId(head),
                    origin,
                    derivations: gain * count,
                });
            }
            let parents = &self.whole_child_of[symbol.index()];
            for &(head, ways) in parents {
                if self.states[to_usize(origin)].needed_after(head).is_some() {
                    pending.push(Completion { symbol: head, origin, derivations: gain * ways });
                }
            }
            budget.spend(ITEM_STEPS * (1 + parents.len() + pending.len() - pending_before))?;
        }
        Ok(completed)
    }

    /// Adds a state, and runs Earley's predictor for it. `queue` holds the awaited symbols, ordered
    /// by the letters that must follow them. Dijkstra's algorithm finds the fewest such letters for
    /// every symbol that can begin an awaited one.
    ///
    /// The state is added even if the budget ends, so that another search can use this automaton.
    fn add_state(
        &mut self,
        trees: u32,
        mut queue: Queue,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let grammar = &self.grammar;
        let mut predicted = Vec::new();
        let mut rules_seen = 0;
        while let Some((needed, head, _)) = queue.pop() {
            if self.is_predicted[to_usize(head)] {
                continue;
            }
            self.is_predicted[to_usize(head)] = true;
            predicted.push((SymbolId(head), needed));
            for rule in grammar.rules_of(SymbolId(head)) {
                rules_seen += 1;
                match rule.body {
                    Body::Unit(child) => queue.push(needed, child.0, 0),
                    Body::Binary(left, right) => {
                        queue.push(needed.saturating_add(grammar.shortest(right)), left.0, 0);
                        if grammar.shortest(left) == 0 {
                            queue.push(needed, right.0, 0);
                        }
                    }
                    Body::Empty | Body::Terminal(_) => {}
                }
            }
        }
        for (symbol, _) in &predicted {
            self.is_predicted[symbol.index()] = false;
        }
        sort(&mut predicted);
        let bytes = 2 * size_of::<PrefixState>() + size_of_val(&predicted[..]);
        self.states.push(PrefixState { trees, predicted });
        budget.charge(bytes)?;
        budget.spend(ITEM_STEPS * 2 * rules_seen)
    }
}

/// Counts each symbol's derivations of the empty word, up to [`MANY`].
fn empty_derivations(grammar: &UsableGrammar<'_>) -> Vec<u32> {
    let mut counts = vec![0; grammar.symbol_count()];
    for component in grammar.same_length_order().iter() {
        for &node in component.nodes {
            let symbol = SymbolId(node);
            if grammar.shortest(symbol) != 0 {
                continue;
            }
            let mut total = if component.is_cyclic { MANY } else { 0 };
            for rule in grammar.rules_of(symbol) {
                if grammar.shortest_with(rule.body) == 0 {
                    let ways: u32 =
                        rule.body.children().map(|child| counts[child.index()]).product();
                    total = MANY.min(total + ways);
                }
            }
            counts[symbol.index()] = total;
        }
    }
    counts
}
