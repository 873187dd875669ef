//! Deterministic finite automata, and the simple operations on their states.

use cyk_runtime::__private::{to_u32, to_usize};

use super::edges::{Label, State};

/// A deterministic automaton. It starts in state 0, and a missing edge rejects the word.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dfa {
    /// By state: the label and the target of each edge, in ascending order of labels.
    pub(crate) edges: Vec<Vec<(Label, State)>>,
    /// By state: its *colour*, which is the output of a word that ends there, as in a Moore
    /// machine. Colour 0 means that the state is not final, and the builder gives the others their
    /// meaning. States of different colours are never merged.
    pub(crate) colours: Vec<u32>,
}

/// Returns, for each state, the label and the source of each edge into it.
pub(crate) fn incoming_edges(dfa: &Dfa) -> Vec<Vec<(Label, State)>> {
    let mut incoming = vec![Vec::new(); dfa.edges.len()];
    let by_target = incoming.as_mut_slice();
    for (source, edges) in (0..).zip(&dfa.edges) {
        let edges = edges.as_slice();
        let mut index = 0;
        while index < edges.len() {
            let (label, target) = edges[index];
            by_target[target as usize].push((label, source));
            index += 1;
        }
    }
    incoming
}

impl Dfa {
    /// Returns the automaton in which each block of equivalent states is one state. `blocks` gives
    /// the block of each state. Only the blocks that `roots` reach are kept, and they are numbered
    /// in breadth-first order. Each root is replaced with its new number.
    pub(crate) fn merged(&self, blocks: &[u32], roots: &mut [State]) -> Self {
        let mut number_of_block = vec![None; blocks.len()];
        let number_of_block = number_of_block.as_mut_slice();
        // By new state: the first old state that was found in its block.
        let mut representatives = Vec::new();
        let mut renumber = |state: &mut State, representatives: &mut Vec<State>| {
            let number = &mut number_of_block[blocks[*state as usize] as usize];
            *state = match *number {
                Some(known) => known,
                None => {
                    representatives.push(*state);
                    *number.insert(to_u32(representatives.len() - 1))
                }
            };
        };
        for root in roots {
            renumber(root, &mut representatives);
        }
        let mut merged = Self::default();
        while let Some(&representative) = representatives.get(merged.edges.len()) {
            let mut edges = self.edges[to_usize(representative)].clone();
            for (_, target) in &mut edges {
                renumber(target, &mut representatives);
            }
            merged.edges.push(edges);
            merged.colours.push(self.colours[to_usize(representative)]);
        }
        merged
    }
}
