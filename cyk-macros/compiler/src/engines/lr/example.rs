//! Finds a short input that leads to each LR conflict, for messages and as a place from which to
//! search for an ambiguous word.
//!
//! A conflict lies in one state and one *column* of the action table. A column stands for what
//! comes next, the *conflict's symbol*: a class, the end of the input, or a nonterminal.
//!
//! The shortest way to the conflict's state is not enough. States that differ only in lookahead may
//! have been merged, so on that way the conflict's symbol may be unable to follow the rule that is
//! to be reduced. This file follows the symbol backwards through the lookahead sets, to a state
//! where it *enters* the lookahead, which means that it is there however the state was reached.
//! The idea is that of the lookahead-sensitive paths of Isradisaikul and Myers (PLDI 2015).
//!
//! ```text
//! S -> A | 'b' A 'x';    A -> 'a' | 'a' 'x';
//! ```
//!
//! After `a`, the parser could shift an `x` or reduce to `A`. The shortest way there is "a", but no
//! `x` can follow that `A`. The `x` enters the lookahead after `b`, so the example is "ba" and "x".

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use cyk_runtime::__private::{SymbolId, Tables, to_usize};

use super::actions::{ActionTable, Conflict, Possibility};
use super::input::LrInput;
use super::shortest::{ShortestFirst, most_readable, shortest_words};
use super::states::States;
use crate::support::limits;

/// A conflict, with a short input that leads to it.
pub(crate) struct ConflictExample {
    pub(crate) conflict: Conflict,
    /// The symbol at which parsing begins.
    pub(crate) start: SymbolId,
    /// The classes of the input symbols before the conflict.
    pub(crate) before: Vec<u32>,
    /// The classes of the input symbols that come next. There are none at the end of the input, and
    /// they are a shortest word of the nonterminal if the conflict is in a nonterminal's column.
    pub(crate) next: Vec<u32>,
}

/// Returns an example for each pair of rules that are in conflict, with the shortest first.
/// There are at most `limits::CONFLICTS` of them.
pub(super) fn examples(
    input: LrInput<'_>,
    states: &States<'_>,
    table: &ActionTable,
) -> Vec<ConflictExample> {
    let paths = ShortestPaths::new(input, states);
    let mut conflicts: Vec<&Conflict> = table.conflicts.iter().collect();
    conflicts.sort_by_key(|conflict| paths.arrivals[conflict.state].length);

    let mut seen = HashSet::new();
    let mut examples = Vec::new();
    for conflict in conflicts {
        let [first, second] = conflict.possibilities;
        if seen.insert([as_written(input.tables, first), as_written(input.tables, second)]) {
            examples.push(paths.example(*conflict));
            if examples.len() == limits::CONFLICTS.max {
                break;
            }
        }
    }
    examples.sort_by_key(|example| example.before.len());
    examples
}

/// Returns whether a possibility is a reduction, and the nonterminal and alternative that the user
/// wrote for its rule. The copies of a rule that are made for precedence or `!x` compare equal.
/// The second value is `None` for the rule `S' -> S` that is added around a start symbol.
fn as_written(tables: &Tables<'_>, possibility: Possibility) -> (bool, Option<(SymbolId, usize)>) {
    let written = |rule| (tables.nonterminal(tables.head(rule)), tables.alternative(rule));
    (matches!(possibility, Possibility::Reduce(_)), possibility.rule().map(written))
}

/// One transition of one state.
#[derive(Clone, Copy)]
struct Hop {
    from: usize,
    /// An index into the `transitions` of that state's core, which is its LR(0) state.
    transition: usize,
}

/// The shortest way from a start state to some state.
#[derive(Clone, Copy)]
struct Arrival {
    /// The number of input symbols on the way.
    length: usize,
    /// The last hop on the way, which is `None` for a start state.
    last_hop: Option<Hop>,
}

/// A state and one of its slots, which are its numbered sets of lookahead (see `cores.rs`).
type StateSlot = (usize, usize);

/// The shortest way by which lookahead flows from some slot on to the slot of a conflict.
#[derive(Clone, Copy)]
struct Onward {
    /// The number of input symbols on the way.
    length: usize,
    /// The next slot on the way, which is `None` at the conflict.
    next: Option<StateSlot>,
    /// The hop to the next slot, which is `None` if that slot is in the same state.
    hop: Option<Hop>,
}

/// The parser's states as a graph, in which a transition is as long as a shortest word for it.
struct ShortestPaths<'a> {
    states: &'a States<'a>,
    /// By column of the table: the classes of a shortest word.
    words: Vec<Vec<u32>>,
    /// By state: the shortest way to it. Its length is `usize::MAX` until a way is found.
    arrivals: Vec<Arrival>,
    /// By state: the hops that lead to it.
    incoming: Vec<Vec<Hop>>,
}

impl<'a> ShortestPaths<'a> {
    fn new(input: LrInput<'_>, states: &'a States<'a>) -> Self {
        let right_sides = states.cores.right_sides;
        let shortest = shortest_words(input);
        // The columns are the classes, then the end of the input, and then the nonterminals.
        let mut words = Vec::new();
        for class in 0..right_sides.end_column {
            words.push(vec![class]);
        }
        words.push(Vec::new());
        // A nonterminal that derives no word is given the empty one.
        for nonterminal in &right_sides.nonterminals {
            words.push(shortest[nonterminal.symbol.index()].clone().unwrap_or_default());
        }
        let mut paths = Self {
            states,
            words,
            arrivals: vec![Arrival { length: usize::MAX, last_hop: None }; states.all.len()],
            incoming: vec![Vec::new(); states.all.len()],
        };
        paths.find_arrivals();
        paths
    }

    /// Fills in `arrivals` and `incoming`, by Dijkstra's algorithm.
    fn find_arrivals(&mut self) {
        let states = self.states;
        // An entry is `(length, state, 0)`. The 0 only pads it to the queue's type.
        let mut queue = ShortestFirst::new();
        for &start in &states.starts {
            self.arrivals[start].length = 0;
            queue.push(Reverse((0, start, 0)));
        }
        while let Some(Reverse((length, state, _))) = queue.pop() {
            // A shorter way to this state has been found since the entry was queued.
            if length > self.arrivals[state].length {
                continue;
            }
            for (transition, &target) in states.all[state].targets.iter().enumerate() {
                let hop = Hop { from: state, transition };
                self.incoming[target].push(hop);
                let length = length + self.word(hop).len();
                if length < self.arrivals[target].length {
                    self.arrivals[target] = Arrival { length, last_hop: Some(hop) };
                    queue.push(Reverse((length, target, 0)));
                }
            }
        }
    }

    /// Returns the classes of an input that makes the parser take this hop.
    fn word(&self, hop: Hop) -> &[u32] {
        let columns = &self.states.all[hop.from].core.transitions[hop.transition].columns;
        &self.words[to_usize(most_readable(columns))]
    }

    /// Finds an input that leads to the conflict. If a reduction takes part, the input is one after
    /// which the conflict's symbol can follow the reduced rule.
    fn example(&self, conflict: Conflict) -> ConflictExample {
        // The hops are gathered from the conflict back to a start state.
        let mut state = conflict.state;
        let mut hops = Vec::new();
        if let Some(slot) = conflict.slot
            && let Some(found) = self.trace_lookahead((conflict.state, slot), conflict.column)
        {
            (state, hops) = found;
            hops.reverse();
        }
        while let Some(hop) = self.arrivals[state].last_hop {
            hops.push(hop);
            state = hop.from;
        }
        let mut before = Vec::new();
        while let Some(hop) = hops.pop() {
            before.extend_from_slice(self.word(hop));
        }
        // `state` is now a start state, and its index in `starts` is that of its start symbol.
        let root = self.states.starts.iter().position(|&start| start == state).unwrap_or(0);
        ConflictExample {
            conflict,
            start: self.states.cores.right_sides.roots[root].symbol,
            before,
            next: self.words[to_usize(conflict.column)].clone(),
        }
    }

    /// Follows `column` back from the slot of a conflict to a state where it enters the lookahead.
    /// Returns that state, and the hops from there to the conflict. This is an A* search, whose
    /// estimate for the rest of the way back is the state's distance from the start. It returns
    /// `None` if it finds no such state.
    fn trace_lookahead(&self, conflict: StateSlot, column: u32) -> Option<(usize, Vec<Hop>)> {
        // For each slot that the search has reached, this holds its way on to the conflict.
        let mut onward = HashMap::new();
        onward.insert(conflict, Onward { length: 0, next: None, hop: None });
        let (conflict_state, conflict_slot) = conflict;
        let mut queue = ShortestFirst::new();
        queue.push(Reverse((self.arrivals[conflict_state].length, conflict_state, conflict_slot)));
        while let Some(Reverse((_, state, slot))) = queue.pop() {
            if self.enters_lookahead(state, slot, column) {
                return Some((state, hops_onward(&onward, (state, slot))));
            }
            let length_from_here = onward[&(state, slot)].length;
            for (source, hop) in self.sources_of_lookahead(state, slot) {
                let length = length_from_here + hop.map_or(0, |hop| self.word(hop).len());
                if onward.get(&source).is_none_or(|known| length < known.length) {
                    onward.insert(source, Onward { length, next: Some((state, slot)), hop });
                    let (source_state, source_slot) = source;
                    let estimate = length + self.arrivals[source_state].length;
                    queue.push(Reverse((estimate, source_state, source_slot)));
                }
            }
        }
        None
    }

    /// Whether the slot has `column` in its lookahead however the state is reached.
    fn enters_lookahead(&self, state: usize, slot: usize, column: u32) -> bool {
        // No hop leads to a start state. Its slot 0 is that of the added rule `S' -> S`, which the
        // end of the input follows.
        let is_start = self.incoming[state].is_empty() && slot == 0;
        self.states.all[state].core.own_lookahead.contains(slot, column)
            || (is_start && column == self.states.cores.right_sides.end_column)
    }

    /// Returns each slot that passes its lookahead to this one, with the hop between them if any.
    fn sources_of_lookahead(&self, state: usize, slot: usize) -> Vec<(StateSlot, Option<Hop>)> {
        let core = &self.states.all[state].core;
        let mut sources = Vec::new();
        for inheritance in &core.inheritances {
            if inheritance.to == slot {
                sources.push(((state, inheritance.from), None));
            }
        }
        // Only the slots of the kernel get lookahead from other states. They come first, and stand
        // for the places in right sides that have just been read.
        if slot < core.kernel.len() {
            for &hop in &self.incoming[state] {
                let earlier = &self.states.all[hop.from].core;
                for advance in &earlier.transitions[hop.transition].advances {
                    if advance.next_slot == slot {
                        sources.push(((hop.from, earlier.shifts[advance.item].slot), Some(hop)));
                    }
                }
            }
        }
        sources
    }
}

/// Returns the hops on the way from a slot to the conflict, in order.
fn hops_onward(onward: &HashMap<StateSlot, Onward>, from: StateSlot) -> Vec<Hop> {
    let mut hops = Vec::new();
    let mut current = Some(from);
    while let Some(slot) = current {
        let way = onward[&slot];
        if let Some(hop) = way.hop {
            hops.push(hop);
        }
        current = way.next;
    }
    hops
}
