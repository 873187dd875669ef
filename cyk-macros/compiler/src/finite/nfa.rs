//! Nondeterministic finite automata, and the means to build them.

use cyk_runtime::__private::{to_u32, to_usize};

use super::dfa::Dfa;
use super::edges::{Label, State};
use crate::support::steps::{OutOfSteps, Steps};

/// A nondeterministic automaton. Its start state is chosen when it is determinized.
#[derive(Default)]
pub(crate) struct Nfa {
    pub(super) states: Vec<NfaState>,
}

/// One state of an [`Nfa`], with the edges that leave it.
#[derive(Default)]
pub(super) struct NfaState {
    pub(super) edges: Vec<(Label, State)>,
    /// The targets of the edges that read nothing.
    pub(super) empty_edges: Vec<State>,
    /// If [`Nfa::embed`] copied this state from a DFA: the first state of that copy.
    pub(super) embedding: Option<State>,
    /// If the state is final: the number that [`Nfa::set_tag`] gave it.
    pub(super) tag: Option<u32>,
}

impl Nfa {
    /// Adds a state without edges. States are numbered from 0 in the order that they are added.
    pub(crate) fn add_state(&mut self) -> State {
        self.states.push(NfaState::default());
        to_u32(self.states.len() - 1)
    }

    pub(crate) fn add_edge(&mut self, from: State, label: Label, to: State) {
        self.states[to_usize(from)].edges.push((label, to));
    }

    /// Adds an edge that reads nothing.
    pub(crate) fn add_empty_edge(&mut self, from: State, to: State) {
        self.states[to_usize(from)].empty_edges.push(to);
    }

    /// Makes the state final. The *tag* is the caller's own number for what has matched there.
    pub(crate) fn set_tag(&mut self, state: State, tag: u32) {
        self.states[to_usize(state)].tag = Some(tag);
    }

    /// Adds a copy of `dfa`, so that each word that it accepts leads from `from` to `to`.
    pub(crate) fn embed(
        &mut self,
        from: State,
        dfa: &Dfa,
        to: State,
        steps: &mut Steps,
    ) -> Result<(), OutOfSteps> {
        let first = to_u32(self.states.len());
        for (edges, &colour) in dfa.edges.iter().zip(&dfa.colours) {
            steps.spend(4 + edges.len() / 4)?;
            let mut edges = edges.clone();
            let shifted = edges.as_mut_slice();
            let mut index = 0;
            while index < shifted.len() {
                let (_, target) = &mut shifted[index];
                *target += first;
                index += 1;
            }
            let empty_edges = if colour == 0 { Vec::new() } else { vec![to] };
            self.states.push(NfaState { edges, empty_edges, embedding: Some(first), tag: None });
        }
        self.add_empty_edge(from, first);
        Ok(())
    }
}
