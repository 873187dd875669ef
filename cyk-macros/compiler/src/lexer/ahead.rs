//! Lists, for each state of the lexer, the outcomes of that state and of the states it can reach.
//!
//! An [`Outcome`] is what the lexer makes of a text that ends in a state, such as a token of some
//! class or text to skip.
//!
//! A *stream* is a recognizer that is given its input bit by bit. With these lists it refuses a
//! character as soon as the unfinished token cannot become one that the grammar allows there. The
//! *sampler*, which generates random inputs, uses them to steer its text towards a token. The
//! runtime also uses them to name an unfinished token in an error message.
//!
//! This is a transitive closure over strongly connected components. The states of one component
//! reach the same states, so they share a list: their own outcomes, and the lists of the components
//! that they lead to.
//!
//! ```text
//! "a", "ab" and "c"     0 -a-> 1 -b-> 2     0 -c-> 3
//!
//! 3: "c"     2: "ab"     1: "a" "ab"     0: "a" "ab" "c"
//! ```
//!
//! The lists can take as much room as the states times the outcomes, so the work is limited by
//! [`limits::OUTCOMES_AHEAD`]. A list that does not fit is *omitted*: it is left empty, as are the
//! lists of the states that lead there. Only the start state always keeps its list. Every state
//! leads to a match, so an empty list is an omitted one, unless the lexer matches nothing at all.
//!
//! For an omitted list the runtime uses that of the start state, which has every outcome. The same
//! inputs are accepted. But a stream may refuse later than it could have, a sampler may give a
//! token a simple text in place of a random one, and a message does not name the unfinished token.

use cyk_runtime::__private::{Components, Outcome, to_u32, to_usize};

use super::automaton::TokenDfa;
use super::kinds::Kinds;
use crate::finite::State;
use crate::support::limits;

/// Returns the list of each state. A list holds values of `Outcome::encode`, in ascending order.
pub(super) fn outcomes_ahead(automaton: &TokenDfa, kinds: &Kinds) -> Vec<Vec<u32>> {
    let TokenDfa { dfa, traps, mode_starts, .. } = automaton;
    let mut successors = Vec::new();
    for edges in &dfa.edges {
        let mut targets: Vec<State> = edges.iter().map(|&(_, target)| target).collect();
        targets.sort_unstable();
        targets.dedup();
        successors.push(targets);
    }
    for trap in &traps.all {
        successors[to_usize(trap.state)].extend(trap.continuation);
    }
    let mut closure = Closure {
        automaton,
        kinds,
        successors: &successors,
        lists: vec![Vec::new(); successors.len()],
        is_omitted: vec![false; successors.len()],
        copies_left: limits::OUTCOMES_AHEAD.max,
    };
    // A component comes after those that it leads to.
    for component in Components::of(&successors).iter() {
        let list = closure.list_for(component.nodes);
        for &state in component.nodes {
            match &list {
                Some(list) => closure.lists[to_usize(state)].clone_from(list),
                None => closure.is_omitted[to_usize(state)] = true,
            }
        }
    }
    // State 0 must have a list whatever the limit, with every outcome that an omitted one could
    // have.
    let stands_in_for_modes = mode_starts.len() > 1 && closure.is_omitted.contains(&true);
    if closure.is_omitted[0] || stands_in_for_modes {
        let mut all = Vec::new();
        for state in 0..to_u32(dfa.edges.len()) {
            closure.add_own_outcomes(state, &mut all);
        }
        closure.lists[0] = distinct_matches(all);
    }
    closure.lists
}

/// The transitive closure, as far as it has been computed.
struct Closure<'a> {
    automaton: &'a TokenDfa,
    kinds: &'a Kinds,
    /// By state: the distinct targets of its edges.
    successors: &'a [Vec<State>],
    /// By state: its list, which is empty until its component has been visited.
    lists: Vec<Vec<u32>>,
    /// By state: whether its list did not fit.
    is_omitted: Vec<bool>,
    /// How many more outcomes may be copied out of a list or into one.
    copies_left: usize,
}

impl Closure<'_> {
    /// Appends the outcomes of a state. For a trap, those are the outcomes of its counts.
    fn add_own_outcomes(&self, state: State, outcomes: &mut Vec<u32>) {
        let TokenDfa { dfa, ranking, traps, .. } = self.automaton;
        match traps.at(state, dfa, ranking) {
            Some(trap) => {
                let kinds = trap.counts.iter().map(|count| count.kind);
                outcomes.extend(
                    kinds.flat_map(|kind| traps.possible_outcomes(self.kinds.outcome(kind))),
                );
            }
            // A state's colour is the number of its own outcomes' list in `ranking.outcomes`.
            None => outcomes.extend_from_slice(ranking.outcomes.get(dfa.colours[to_usize(state)])),
        }
    }

    /// Returns the list that the states of a component share, or `None` if it must be omitted.
    fn list_for(&mut self, component: &[State]) -> Option<Vec<u32>> {
        let mut outcomes = Vec::new();
        for &state in component {
            self.add_own_outcomes(state, &mut outcomes);
            for &next in &self.successors[to_usize(state)] {
                if self.is_omitted[to_usize(next)] {
                    return None;
                }
                // This is still empty if `next` is in the same component, which loses nothing, as
                // the outer loop visits `next` too.
                let later = &self.lists[to_usize(next)];
                self.copies_left = self.copies_left.checked_sub(later.len())?;
                outcomes.extend_from_slice(later);
            }
        }
        let list = distinct_matches(outcomes);
        let copies = list.len().saturating_mul(component.len());
        self.copies_left = self.copies_left.checked_sub(copies)?;
        Some(list)
    }
}

/// Sorts encoded outcomes, and drops the repeated ones and `Outcome::None`, which means no match.
fn distinct_matches(mut outcomes: Vec<u32>) -> Vec<u32> {
    outcomes.sort_unstable();
    outcomes.dedup();
    outcomes.retain(|&outcome| outcome != Outcome::None.encode());
    outcomes
}
