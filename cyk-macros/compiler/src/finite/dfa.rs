//! Deterministic automata.

use cyk_runtime::__private::{to_u32, to_usize};

use super::minimize::{equivalent_states, incoming_edges};
use super::{Label, State};
use crate::support::steps::{OutOfSteps, Steps};

/// It starts in state 0, and a missing edge is a dead end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dfa {
    /// By state, in the order of their labels.
    pub(crate) edges: Vec<Vec<(Label, State)>>,
    /// By state: 0 if it is not final. States of different colours are never merged.
    pub(crate) colours: Vec<u32>,
}

impl Dfa {
    /// Afterwards every state leads to a final one, but for the only state of the empty language.
    /// If state 0 reached every state before, equal languages give equal automata.
    pub(crate) fn trimmed_and_minimal(mut self, steps: &mut Steps) -> Result<Self, OutOfSteps> {
        let mut incoming = incoming_edges(&self);
        let mut is_live: Vec<bool> = self.colours.iter().map(|&colour| colour != 0).collect();
        let mut pending: Vec<usize> = (0..is_live.len()).filter(|&state| is_live[state]).collect();
        while let Some(state) = pending.pop() {
            let (edges, is_live, mut index) = (&incoming[state][..], &mut is_live[..], 0);
            while index < edges.len() {
                let source = edges[index].1 as usize;
                if !is_live[source] {
                    is_live[source] = true;
                    pending.push(source);
                }
                index += 1;
            }
        }
        if is_live.contains(&false) {
            self.edges.iter_mut().for_each(|edges| edges.retain(|edge| is_live[to_usize(edge.1)]));
            incoming = incoming_edges(&self);
        }
        let blocks = equivalent_states(&self.colours, &incoming, steps)?;
        Ok(self.merged(&blocks, &mut [0]))
    }

    /// One state for each block that the roots reach, in order of discovery. The roots are
    /// renumbered too.
    pub(crate) fn merged(&self, blocks: &[u32], roots: &mut [State]) -> Self {
        let (mut numbers, mut originals) = (vec![None; blocks.len()], Vec::new());
        let numbers = numbers.as_mut_slice();
        let mut renumber = |state: &mut State, originals: &mut Vec<State>| {
            let number = &mut numbers[blocks[*state as usize] as usize];
            *state = match *number {
                Some(known) => known,
                None => {
                    originals.push(*state);
                    *number.insert(to_u32(originals.len() - 1))
                }
            };
        };
        roots.iter_mut().for_each(|root| renumber(root, &mut originals));
        let mut merged = Self::default();
        while let Some(&original) = originals.get(merged.edges.len()) {
            let mut edges = self.edges[to_usize(original)].clone();
            for edge in &mut edges {
                renumber(&mut edge.1, &mut originals);
            }
            merged.edges.push(edges);
            merged.colours.push(self.colours[to_usize(original)]);
        }
        merged
    }
}
