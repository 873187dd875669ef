//! Makes a DFA minimal, by Hopcroft's algorithm (1971), so that the tables built from it are small.
//!
//! Two states are equivalent if every word leads from both to the same colour. The algorithm starts
//! with one block of states for each colour. It then takes each block in turn as the *splitter*:
//! for each label, the states with such an edge into the splitter are split from the other states
//! of their blocks. When every block has had its turn, each block is one state of the result.
//!
//! ```text
//! "ac" | "bc"     0 -a-> 1 -c-> 3     0 -b-> 2 -c-> 3     only 3 is final
//!
//! by colour                                               {0 1 2} {3}
//! splitter {0 1 2}   only 0 enters it on a, and on b      {1 2} {3} {0}
//! splitter {3}       both 1 and 2 enter it on c           no change
//! splitter {0}       no edge enters it                    no change, so 1 and 2 are merged
//! ```

use cyk_runtime::__private::{to_u32, to_usize};

use super::dfa::{Dfa, incoming_edges};
use super::edges::{Label, State, group_by_label};
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

impl Dfa {
    /// Returns the minimal automaton for the same words and colours. Each of its states leads to a
    /// final state, except for the single state of the empty language. If state 0 reached every
    /// state before, equal languages give equal automata.
    pub(crate) fn trimmed_and_minimal(mut self, steps: &mut Steps) -> Result<Self, OutOfSteps> {
        let mut incoming = incoming_edges(&self);
        let is_live = live_states(&self.colours, &incoming);
        if is_live.contains(&false) {
            for edges in &mut self.edges {
                edges.retain(|&(_, target)| is_live[to_usize(target)]);
            }
            incoming = incoming_edges(&self);
        }
        let blocks = equivalent_states(&self.colours, &incoming, steps)?;
        Ok(self.merged(&blocks, &mut [0]))
    }
}

/// Returns, for each state, whether some word leads from it to a final state.
fn live_states(colours: &[u32], incoming: &[Vec<(Label, State)>]) -> Vec<bool> {
    let mut result = vec![false; colours.len()];
    let is_live = result.as_mut_slice();
    let mut pending = Vec::new();
    for state in 0..colours.len() {
        if colours[state] != 0 {
            is_live[state] = true;
            pending.push(state);
        }
    }
    while let Some(state) = pending.pop() {
        let edges = incoming[state].as_slice();
        let mut index = 0;
        while index < edges.len() {
            let (_, source) = edges[index];
            if !is_live[source as usize] {
                is_live[source as usize] = true;
                pending.push(source as usize);
            }
            index += 1;
        }
    }
    result
}

/// Returns, for each state, the number of its block of equivalent states. That number is less than
/// the number of states. `incoming` comes from [`incoming_edges`].
pub(crate) fn equivalent_states(
    colours: &[u32],
    incoming: &[Vec<(Label, State)>],
    steps: &mut Steps,
) -> Result<Vec<u32>, OutOfSteps> {
    let mut partition = Partition::by_colour(colours);
    let mut sources_by_label = Vec::new();
    let mut labels = Vec::new();
    // Edges may be missing, so every initial block must be a splitter. After that only the smaller
    // part of a split need be one. That part gets a new number, so this loop comes to it later.
    let mut splitter = 0;
    while let Some(block) = partition.blocks.get(splitter) {
        for &state in &partition.states[block.start..block.end] {
            let edges = &incoming[to_usize(state)];
            steps.spend(2 + 2 * edges.len())?;
            group_by_label(edges, &mut sources_by_label, &mut labels);
        }
        // Many labels have the same sources, and a second split by those would change nothing.
        let mut previous: &[State] = &[];
        for &label in &labels {
            let sources = sources_by_label[to_usize(label)].as_slice();
            if sources != previous {
                partition.split_off(sources);
                previous = sources;
            }
        }
        while let Some(label) = labels.pop() {
            sources_by_label[to_usize(label)].clear();
        }
        splitter += 1;
    }
    Ok(partition.block_of)
}

/// The states in `Partition::states[start..end]`, which no word has told apart so far.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    /// During a split, the states before this position are the marked ones. Otherwise it is
    /// `start`.
    first_unmarked: usize,
    end: usize,
}

impl Block {
    fn new(start: usize, end: usize) -> Self {
        Self { start, first_unmarked: start, end }
    }
}

/// A division of the states into blocks. A split takes time only for the states that it marks.
struct Partition {
    /// All the states, with those of each block side by side.
    states: Vec<State>,
    /// By state: its position in `states`.
    position_of: Vec<usize>,
    /// By state: its block.
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    /// During a split: the blocks that have a marked state.
    marked_blocks: Vec<usize>,
}

impl Partition {
    /// Makes one block for each colour.
    fn by_colour(colours: &[u32]) -> Self {
        let mut distinct_colours = Interner::default();
        let mut members_by_block: Vec<Vec<State>> = Vec::new();
        let mut block_of = Vec::new();
        for (state, &colour) in (0..).zip(colours) {
            let (block, is_new) = distinct_colours.intern(&[colour]);
            if is_new {
                members_by_block.push(Vec::new());
            }
            members_by_block[to_usize(block)].push(state);
            block_of.push(block);
        }
        let mut states = Vec::new();
        let mut blocks = Vec::new();
        for members in &members_by_block {
            let start = states.len();
            states.extend_from_slice(members);
            blocks.push(Block::new(start, states.len()));
        }
        let mut position_of = vec![0; states.len()];
        for (position, &state) in states.iter().enumerate() {
            position_of[to_usize(state)] = position;
        }
        Self { states, position_of, block_of, blocks, marked_blocks: Vec::new() }
    }

    /// Splits every block into its states that are in `marked` and those that are not. No state
    /// may be listed twice.
    fn split_off(&mut self, marked: &[State]) {
        self.mark(marked);
        let block_of = self.block_of.as_mut_slice();
        while let Some(number) = self.marked_blocks.pop() {
            let block = &mut self.blocks.as_mut_slice()[number];
            let Block { start, first_unmarked: middle, end } = *block;
            if middle == end {
                block.first_unmarked = start;
                continue;
            }
            let (smaller, larger) = if end - middle < middle - start {
                (Block::new(middle, end), Block::new(start, middle))
            } else {
                (Block::new(start, middle), Block::new(middle, end))
            };
            *block = larger;
            let new_number = to_u32(self.blocks.len());
            for &state in &self.states[smaller.start..smaller.end] {
                block_of[state as usize] = new_number;
            }
            self.blocks.push(smaller);
        }
    }

    /// Swaps each of these states to the front of its block.
    fn mark(&mut self, marked: &[State]) {
        let states = self.states.as_mut_slice();
        let position_of = self.position_of.as_mut_slice();
        let block_of = self.block_of.as_slice();
        let blocks = self.blocks.as_mut_slice();
        let mut index = 0;
        while index < marked.len() {
            let state = marked[index] as usize;
            let block = &mut blocks[block_of[state] as usize];
            if block.first_unmarked == block.start {
                self.marked_blocks.push(block_of[state] as usize);
            }
            let from = position_of[state];
            let to = block.first_unmarked;
            states[from] = states[to];
            position_of[states[from] as usize] = from;
            states[to] = marked[index];
            position_of[state] = to;
            block.first_unmarked += 1;
            index += 1;
        }
    }
}
