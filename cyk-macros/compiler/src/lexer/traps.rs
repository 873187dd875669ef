//! Hands a `Nested` over to the runtime where it goes deeper than the DFA follows it.
//!
//! The DFA has a copy of the spotter (see [`super::spotter`]) for each of the first few depths. One
//! more `open` leads to a *trap*: a state without edges, whose outcome tells the runtime to go on
//! with a *count*, which is a state of the spotter and the depth as a number. Other tokens may
//! still match there, so the edges and the outcome that the state would have had go to a second
//! state, its *continuation*.
//!
//! ```text
//! A -> Nested<'(', ')'>;     B -> '('+ '!';
//!
//! after (       depth 1 of A, and the beginning of B
//! after ((      depth 2 of A, and the beginning of B
//! after (((     a trap with a count for A at depth 3; its continuation has only the beginning of B
//! ```
//!
//! A count may close just where another match ends. Which of them wins is decided here too, for
//! every pair that might meet.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;

use cyk_runtime::__private::{NO_STATE, Outcome, OwnedTables, to_u32, to_usize};

use super::kinds::Kinds;
use super::nfa::{Count, UsedSpotter};
use super::ranks::Ranking;
use super::spotter::Move;
use crate::finite::{Dfa, Label, State};
use crate::model::classes::Classes;
use crate::support::limits::{self, Limit};
use crate::support::steps::{OutOfSteps, Steps};

/// In the search for rivals, this depth stands for all greater ones too.
const TOLD_DEPTHS: u32 = 8;

pub(super) struct Trap {
    pub(super) state: State,
    pub(super) continuation: Option<State>,
    pub(super) counts: Vec<Count>,
}

/// All that the runtime needs for deep nesting. It is empty if the grammar has no `Nested`.
#[derive(Default)]
pub(super) struct Traps {
    pub(super) all: Vec<Trap>,
    spotters: Vec<ClassSpotter>,
    /// For the encoded outcome of a text, and that of a count which matches it too: the result.
    ties: BTreeMap<[u32; 2], u32>,
}

/// A spotter that reads classes of characters.
#[derive(PartialEq)]
struct ClassSpotter {
    /// The number of classes that have a character.
    class_count: usize,
    /// By state and then by class: what happens.
    moves: Vec<Vec<Move>>,
    /// The classes with which its `close` can end.
    last_classes: Vec<Label>,
}

/// What else may match the text of a kind's deep `Nested`.
#[derive(Default)]
struct Rivals {
    /// The encoded outcomes that the text may have before this match is taken into account.
    outcomes: BTreeSet<u32>,
    /// The kinds whose counts begin no earlier, and may close at the same place.
    later_kinds: BTreeSet<u32>,
    /// Whether there may be such a text that nothing else matches.
    may_be_none: bool,
}

impl Traps {
    /// Makes a trap of each state of `dfa` at which some of `counts` begin.
    pub(super) fn set(dfa: &mut Dfa, ranking: &mut Ranking, counts: &[Count]) -> Self {
        let mut traps = Self::default();
        for state in 0..dfa.edges.len() {
            let Some((colour, numbers)) = ranking.counts_in(dfa.colours[state]) else { continue };
            let counts = numbers.iter().map(|&number| counts[to_usize(number)]).collect();
            let edges = take(&mut dfa.edges[state]);
            let mut continuation = None;
            if colour != 0 || !edges.is_empty() {
                continuation = Some(to_u32(dfa.edges.len()));
                dfa.edges.push(edges);
                dfa.colours.push(colour);
            }
            let outcome = Outcome::Trap(to_u32(traps.all.len()));
            dfa.colours[state] = ranking.outcomes.intern(&[outcome.encode()]).0;
            traps.all.push(Trap { state: to_u32(state), continuation, counts });
        }
        traps
    }

    /// Makes the spotters read the classes of `characters`.
    pub(super) fn add_spotters(
        &mut self,
        spotters: &[UsedSpotter],
        characters: &Classes,
    ) -> Result<(), Limit> {
        let states: usize = spotters.iter().map(|used| used.spotter.moves.len()).sum();
        limits::TABLE.check(2 * states * characters.count)?;
        for UsedSpotter { spotter, terminals, .. } in spotters {
            let classes_of =
                |letter: usize| &characters.terminal_classes[to_usize(terminals[letter])];
            let mut letter_of_class = vec![terminals.len() - 1; characters.count];
            for letter in 0..terminals.len() {
                for &class in classes_of(letter) {
                    letter_of_class[to_usize(class)] = letter;
                }
            }
            let by_class = |row: &Vec<Move>| letter_of_class.iter().map(|&at| row[at]).collect();
            self.spotters.push(ClassSpotter {
                class_count: (0..terminals.len()).map(|letter| classes_of(letter).len()).sum(),
                moves: spotter.moves.iter().map(by_class).collect(),
                last_classes: classes_of(to_usize(spotter.last_letter)).clone(),
            });
        }
        Ok(())
    }

    /// Decides what wins where a count closes at the end of another match.
    pub(super) fn decide_ties(
        &mut self,
        dfa: &Dfa,
        kinds: &Kinds,
        ranking: &mut Ranking,
        steps: &mut Steps,
    ) -> Result<(), OutOfSteps> {
        let rivals = self.rivals(dfa, ranking, steps)?;
        for (&kind, own) in &rivals {
            if own.may_be_none && !self.is_always_beaten(kind, kinds) {
                ranking.ever_wins[to_usize(kind)] = true;
            }
        }
        // The runtime joins the matches one by one, so each result can be joined again.
        let mut pending = Vec::new();
        for (&kind, own) in &rivals {
            pending.extend(own.outcomes.iter().map(|&outcome| (outcome, kind)));
            pending
                .extend(own.later_kinds.iter().map(|&later| (kinds.outcome(kind).encode(), later)));
        }
        while let Some((outcome, kind)) = pending.pop() {
            steps.spend(100 + kinds.all.len())?;
            let pair = [outcome, kinds.outcome(kind).encode()];
            if outcome == Outcome::None.encode()
                || pair[0] == pair[1]
                || self.ties.contains_key(&pair)
            {
                continue;
            }
            let result = ranking.join(Outcome::decode(outcome), kind, kinds).encode();
            self.ties.insert(pair, result);
            pending.extend(rivals[&kind].later_kinds.iter().map(|&later| (result, later)));
        }
        Ok(())
    }

    /// Whether each count of a kind begins together with an equal one of a better rank.
    fn is_always_beaten(&self, kind: u32, kinds: &Kinds) -> bool {
        let beats = |other: &Count, own: &Count| {
            kinds.get(other.kind).rank < kinds.get(kind).rank
                && (other.state, other.depth) == (own.state, own.depth)
                && self.spotters[to_usize(other.spotter)] == self.spotters[to_usize(own.spotter)]
        };
        self.all.iter().all(|trap| {
            let mut own_counts = trap.counts.iter().filter(|count| count.kind == kind);
            own_counts.all(|own| trap.counts.iter().any(|other| beats(other, own)))
        })
    }

    /// Returns the rivals of each kind that has a count, by running the DFA and the count side by
    /// side. It may find rivals that never meet, but misses none: it tells no depths apart from
    /// [`TOLD_DEPTHS`] on, and takes any two counts to meet if they can end with the same
    /// character.
    fn rivals(
        &self,
        dfa: &Dfa,
        ranking: &Ranking,
        steps: &mut Steps,
    ) -> Result<BTreeMap<u32, Rivals>, OutOfSteps> {
        let mut by_kind: BTreeMap<u32, Rivals> = BTreeMap::new();
        let mut pending = Vec::new();
        for trap in &self.all {
            for count in &trap.counts {
                let depth = count.depth.min(TOLD_DEPTHS);
                pending.push((count.kind, count.spotter, count.state, depth, trap.state));
            }
        }
        let mut seen = BTreeSet::new();
        while let Some(place @ (kind, spotter, spotter_state, depth, state)) = pending.pop() {
            steps.spend(50)?;
            if !seen.insert(place) {
                continue;
            }
            let rivals = by_kind.entry(kind).or_default();
            let own = &self.spotters[to_usize(spotter)];
            for count in self.at(state, dfa, ranking).map_or(&[][..], |trap| &trap.counts) {
                let other = &self.spotters[to_usize(count.spotter)];
                if own.last_classes.iter().any(|class| other.last_classes.contains(class)) {
                    rivals.later_kinds.insert(count.kind);
                }
            }
            let edges =
                self.past_trap(state, dfa, ranking).map_or(&[][..], |on| &dfa.edges[to_usize(on)]);
            // Where the DFA stops, the count goes on alone.
            rivals.may_be_none |= edges.len() < own.class_count;
            for &(class, target) in edges {
                let step = own.moves[to_usize(spotter_state)][to_usize(class)];
                let after = step.depth_after(depth).min(TOLD_DEPTHS);
                if after > 0 {
                    pending.push((kind, spotter, step.next, after, target));
                } else {
                    let end = self.past_trap(target, dfa, ranking);
                    let outcomes =
                        ranking.outcomes.get(end.map_or(0, |end| dfa.colours[to_usize(end)]));
                    rivals.may_be_none |= outcomes.contains(&Outcome::None.encode());
                    rivals.outcomes.extend(outcomes);
                }
                if depth == TOLD_DEPTHS {
                    pending.push((kind, spotter, step.next, depth, target));
                }
            }
        }
        Ok(by_kind)
    }

    /// Returns the trap that a state is, if it is one.
    pub(super) fn at(&self, state: State, dfa: &Dfa, ranking: &Ranking) -> Option<&Trap> {
        match Outcome::decode(ranking.outcomes.get(dfa.colours[to_usize(state)])[0]) {
            Outcome::Trap(index) => Some(&self.all[to_usize(index)]),
            _ => None,
        }
    }

    /// Returns the continuation of a trap, and any other state as it is.
    fn past_trap(&self, state: State, dfa: &Dfa, ranking: &Ranking) -> Option<State> {
        self.at(state, dfa, ranking).map_or(Some(state), |trap| trap.continuation)
    }

    /// Returns the encoded outcomes that a text can have if a count with this outcome matches it.
    pub(super) fn possible_outcomes(&self, own: Outcome) -> impl Iterator<Item = u32> {
        let own = own.encode();
        let ties = self.ties.iter().filter(move |(pair, _)| pair.contains(&own));
        ties.map(|(_, &result)| result).chain([own])
    }

    /// Follows a renumbering of the DFA's states.
    pub(super) fn renumber(&mut self, new_numbers: &[State]) {
        for trap in &mut self.all {
            trap.state = new_numbers[to_usize(trap.state)];
            trap.continuation = trap.continuation.map(|state| new_numbers[to_usize(state)]);
        }
    }

    /// Writes the tables for deep nesting. `tables.lexer_width` must be set.
    pub(super) fn fill(&self, kinds: &Kinds, tables: &mut OwnedTables) {
        // The runtime numbers the states of all the spotters together.
        let mut first_states = Vec::new();
        let mut first_state = 0;
        for spotter in &self.spotters {
            first_states.push(first_state);
            for step in spotter.moves.iter().flatten() {
                tables.spotters.extend([first_state + step.next, step.depth_after(1)]);
            }
            first_state += to_u32(spotter.moves.len());
        }
        let mut lists = Vec::new();
        for trap in &self.all {
            let row = trap.continuation.map_or(NO_STATE, |state| state * tables.lexer_width);
            let mut list = vec![row];
            for count in &trap.counts {
                let state = first_states[to_usize(count.spotter)] + count.state;
                list.extend([kinds.outcome(count.kind).encode(), state, count.depth]);
            }
            lists.push(list);
        }
        tables.traps = lists.into_iter().collect();
        for (&[outcome, other], &result) in &self.ties {
            tables.deep_ties.extend([outcome, other, result]);
        }
    }
}
