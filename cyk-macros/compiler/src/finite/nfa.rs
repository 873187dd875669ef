//! Nondeterministic automata, and the subset construction.

use cyk_runtime::__private::{to_u32, to_usize};

use super::edges::{Node, group_by_label};
use super::inclusion::Inclusions;
use super::{Dfa, Label, State};
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

#[derive(Default)]
pub(crate) struct Nfa {
    nodes: Vec<Node>,
}

impl Nfa {
    pub(crate) fn add_state(&mut self) -> State {
        self.nodes.push(Node::default());
        to_u32(self.nodes.len() - 1)
    }

    pub(crate) fn add_edge(&mut self, from: State, label: Label, to: State) {
        self.nodes[to_usize(from)].edges.push((label, to));
    }

    pub(crate) fn add_empty_edge(&mut self, from: State, to: State) {
        self.nodes[to_usize(from)].empty_edges.push(to);
    }

    /// Makes the state final. The tag says for what.
    pub(crate) fn set_tag(&mut self, state: State, tag: u32) {
        self.nodes[to_usize(state)].tag = Some(tag);
    }

    /// Lets each word that `dfa` gives a colour lead from `from` to `to`.
    pub(crate) fn embed(
        &mut self,
        from: State,
        dfa: &Dfa,
        to: State,
        steps: &mut Steps,
    ) -> Result<(), OutOfSteps> {
        let base = to_u32(self.nodes.len());
        for (edges, &colour) in dfa.edges.iter().zip(&dfa.colours) {
            steps.spend(4 + edges.len() / 4)?;
            let mut edges = edges.clone();
            let (shifted, mut index) = (edges.as_mut_slice(), 0);
            while index < shifted.len() {
                shifted[index].1 += base;
                index += 1;
            }
            let empty_edges = if colour == 0 { Vec::new() } else { vec![to] };
            self.nodes.push(Node { edges, empty_edges, copy: Some(base), tag: None });
        }
        self.add_empty_edge(from, base);
        Ok(())
    }

    /// The minimal DFA for the words that lead from `start` to a tag. `colour` gets the tags that
    /// a word reaches, ascending and at least one, and gives 0 if the word is not wanted.
    pub(crate) fn determinize(
        &self,
        start: State,
        colour: &mut dyn FnMut(&[u32]) -> u32,
        steps: &mut Steps,
    ) -> Result<Dfa, OutOfSteps> {
        let mut subsets = Subsets::new(&self.nodes);
        subsets.state_of(&[start], steps)?;
        let mut dfa = Dfa::default();
        let (mut by_label, mut labels, mut tags) = (Vec::new(), Vec::new(), Vec::new());
        while dfa.edges.len() < subsets.closed.len() {
            for &member in subsets.closed.get(to_u32(dfa.edges.len())) {
                let node = &self.nodes[to_usize(member)];
                steps.spend(2 + node.edges.len())?;
                tags.extend(node.tag);
                group_by_label(&node.edges, &mut by_label, &mut labels);
            }
            tags.sort_unstable();
            tags.dedup();
            dfa.colours.push(if tags.is_empty() { 0 } else { colour(&tags) });
            tags.clear();

            labels.sort_unstable();
            let mut edges: Vec<(Label, State)> = Vec::with_capacity(labels.len());
            let (mut previous, mut target): (&[State], _) = (&[], 0);
            for &label in &labels {
                // Neighbouring classes mostly go the same way.
                let targets = by_label[to_usize(label)].as_slice();
                if targets != previous {
                    (previous, target) = (targets, subsets.state_of(targets, steps)?);
                }
                edges.push((label, target));
            }
            labels.drain(..).for_each(|label| by_label[to_usize(label)].clear());
            dfa.edges.push(edges);
        }
        dfa.trimmed_and_minimal(steps)
    }
}

/// The sets of states met so far.
struct Subsets<'n> {
    nodes: &'n [Node],
    /// Closed under empty edges, less the states that have nothing else. These are the DFA's.
    closed: Interner,
    /// As edges led to them, and the closure of each.
    unclosed: Interner,
    closures: Vec<State>,
    /// By state: the last of `unclosed` whose closure met it.
    last_met: Vec<Option<u32>>,
    inclusions: Inclusions,
}

impl<'n> Subsets<'n> {
    fn new(nodes: &'n [Node]) -> Self {
        Self {
            nodes,
            closed: Interner::default(),
            unclosed: Interner::default(),
            closures: Vec::new(),
            last_met: vec![None; nodes.len()],
            inclusions: Inclusions::default(),
        }
    }

    fn state_of(&mut self, targets: &[State], steps: &mut Steps) -> Result<State, OutOfSteps> {
        steps.spend(4)?;
        let (number, is_new) = self.unclosed.intern(targets);
        if is_new {
            let (mut members, mut pending) = (Vec::new(), targets.to_vec());
            while let Some(state) = pending.pop() {
                steps.spend(5)?;
                if self.last_met[to_usize(state)].replace(number) != Some(number) {
                    let node = &self.nodes[to_usize(state)];
                    if node.tag.is_some() || !node.edges.is_empty() {
                        members.push(state);
                    }
                    pending.extend_from_slice(&node.empty_edges);
                }
            }
            members.sort_unstable();
            self.inclusions.prune(self.nodes, &mut members, steps)?;
            self.closures.push(self.closed.intern(&members).0);
        }
        Ok(self.closures[to_usize(number)])
    }
}
