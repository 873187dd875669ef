//! Turns an NFA into a DFA, by the subset construction of Rabin and Scott (1959).
//!
//! Each state of the DFA is the set of NFA states that some word leads to. Only the sets that a
//! word really reaches are built.
//!
//! ```text
//! ['a' | 'b']* 'a'     NFA   0 -a-> 0     0 -b-> 0     0 -a-> 1     1 has a tag
//!
//!                      DFA   {0}     -a-> {0 1}     -b-> {0}
//!                            {0 1}   -a-> {0 1}     -b-> {0}     final, as it holds 1
//! ```
//!
//! There can be exponentially many sets, so all the work is counted in steps.

use cyk_runtime::__private::{to_u32, to_usize};

use super::dfa::Dfa;
use super::edges::{Label, State, group_by_label};
use super::inclusion::Inclusions;
use super::nfa::{Nfa, NfaState};
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

impl Nfa {
    /// Returns the minimal DFA for the words that lead from `start` to a state with a tag.
    ///
    /// `colour_of` chooses the colour of a DFA state from the tags in its set, which are ascending
    /// and at least one. It returns 0 to reject the words that end there.
    pub(crate) fn determinize(
        &self,
        start: State,
        colour_of: &mut dyn FnMut(&[u32]) -> u32,
        steps: &mut Steps,
    ) -> Result<Dfa, OutOfSteps> {
        let mut subsets = Subsets::new(&self.states);
        subsets.dfa_state(&[start], steps)?;
        let mut dfa = Dfa::default();
        let mut targets_by_label = Vec::new();
        let mut labels = Vec::new();
        let mut tags = Vec::new();
        while dfa.edges.len() < subsets.closures.len() {
            for &member in subsets.closures.get(to_u32(dfa.edges.len())) {
                let member = &self.states[to_usize(member)];
                steps.spend(2 + member.edges.len())?;
                if let Some(tag) = member.tag {
                    tags.push(tag);
                }
                group_by_label(&member.edges, &mut targets_by_label, &mut labels);
            }
            tags.sort_unstable();
            tags.dedup();
            dfa.colours.push(if tags.is_empty() { 0 } else { colour_of(&tags) });
            tags.clear();

            labels.sort_unstable();
            dfa.edges.push(subsets.dfa_edges(&labels, &targets_by_label, steps)?);
            while let Some(label) = labels.pop() {
                targets_by_label[to_usize(label)].clear();
            }
        }
        dfa.trimmed_and_minimal(steps)
    }
}

/// The sets of NFA states that have been found so far.
///
/// A *kernel* is a list of the states that edges with one label lead to. Its *closure* also has all
/// that empty edges lead to from there. A closure leaves out the states that have neither a tag nor
/// a labelled edge, as those make no difference to what follows.
struct Subsets<'n> {
    nfa_states: &'n [NfaState],
    /// The closures, each ascending. The number of a closure is its state in the DFA.
    closures: Interner,
    /// The kernels, which are remembered so that the closure of each is computed only once.
    kernels: Interner,
    /// By kernel: the number of its closure.
    closure_of_kernel: Vec<State>,
    /// By NFA state: the last kernel whose closure visited it. Unlike a flag, this needs no reset.
    last_visitor: Vec<Option<u32>>,
    inclusions: Inclusions,
}

impl<'n> Subsets<'n> {
    fn new(nfa_states: &'n [NfaState]) -> Self {
        Self {
            nfa_states,
            closures: Interner::default(),
            kernels: Interner::default(),
            closure_of_kernel: Vec::new(),
            last_visitor: vec![None; nfa_states.len()],
            inclusions: Inclusions::default(),
        }
    }

    /// Returns the edges of one DFA state, given the kernel for each of its labels.
    fn dfa_edges(
        &mut self,
        labels: &[Label],
        kernel_by_label: &[Vec<State>],
        steps: &mut Steps,
    ) -> Result<Vec<(Label, State)>, OutOfSteps> {
        let mut edges = Vec::with_capacity(labels.len());
        // Neighbouring labels mostly have the same kernel, which then needs no second look-up.
        let mut previous: &[State] = &[];
        let mut target = 0;
        for &label in labels {
            let kernel = kernel_by_label[to_usize(label)].as_slice();
            if kernel != previous {
                target = self.dfa_state(kernel, steps)?;
                previous = kernel;
            }
            edges.push((label, target));
        }
        Ok(edges)
    }

    /// Returns the DFA state for a kernel, and adds that state if it is new.
    fn dfa_state(&mut self, kernel: &[State], steps: &mut Steps) -> Result<State, OutOfSteps> {
        steps.spend(4)?;
        let (number, is_new) = self.kernels.intern(kernel);
        if is_new {
            let mut members = Vec::new();
            let mut pending = kernel.to_vec();
            while let Some(state) = pending.pop() {
                steps.spend(5)?;
                let last_visitor = &mut self.last_visitor[to_usize(state)];
                if *last_visitor != Some(number) {
                    *last_visitor = Some(number);
                    let visited = &self.nfa_states[to_usize(state)];
                    if visited.tag.is_some() || !visited.edges.is_empty() {
                        members.push(state);
                    }
                    pending.extend_from_slice(&visited.empty_edges);
                }
            }
            members.sort_unstable();
            self.inclusions.prune(self.nfa_states, &mut members, steps)?;
            let (closure, _) = self.closures.intern(&members);
            self.closure_of_kernel.push(closure);
        }
        Ok(self.closure_of_kernel[to_usize(number)])
    }
}
