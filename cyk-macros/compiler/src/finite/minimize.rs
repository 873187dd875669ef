//! Finds the states of a DFA that no word tells apart, by Hopcroft's algorithm (1971).

use cyk_runtime::__private::{to_u32, to_usize};

use super::edges::group_by_label;
use super::{Dfa, Label, State};
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

/// By state: the label and the source of each edge into it.
pub(crate) fn incoming_edges(dfa: &Dfa) -> Vec<Vec<(Label, State)>> {
    let mut incoming = vec![Vec::new(); dfa.edges.len()];
    for (source, edges) in (0..).zip(&dfa.edges) {
        let (edges, incoming, mut index) = (&edges[..], &mut incoming[..], 0);
        while index < edges.len() {
            incoming[edges[index].1 as usize].push((edges[index].0, source));
            index += 1;
        }
    }
    incoming
}

/// By state: the number of its block, which is less than the number of states.
pub(crate) fn equivalent_states(
    colours: &[u32],
    incoming: &[Vec<(Label, State)>],
    steps: &mut Steps,
) -> Result<Vec<u32>, OutOfSteps> {
    let mut partition = Partition::by_colour(colours);
    let (mut by_label, mut labels) = (Vec::new(), Vec::new());
    // Edges may be missing, so every first block is a splitter. After that only the smaller part
    // of a split need be one, and that is the part which gets the new number.
    let mut splitter = 0;
    while let Some(block) = partition.blocks.get(splitter) {
        for &state in &partition.states[block.start..block.end] {
            let edges = &incoming[to_usize(state)];
            steps.spend(2 + 2 * edges.len())?;
            group_by_label(edges, &mut by_label, &mut labels);
        }
        let mut previous: &[State] = &[];
        for &label in &labels {
            let sources = by_label[to_usize(label)].as_slice();
            if sources != previous {
                partition.split_off(sources);
                previous = sources;
            }
        }
        labels.drain(..).for_each(|label| by_label[to_usize(label)].clear());
        splitter += 1;
    }
    Ok(partition.block_of)
}

/// `states[start..end]`, of which those before `unmarked` are being split off.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    unmarked: usize,
    end: usize,
}

struct Partition {
    /// Block by block.
    states: Vec<State>,
    /// By state.
    place_of: Vec<usize>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    touched: Vec<usize>,
}

impl Partition {
    fn by_colour(colours: &[u32]) -> Self {
        let (mut distinct, mut members) = (Interner::default(), Vec::<Vec<State>>::new());
        let mut block_of = Vec::new();
        for (state, &colour) in (0..).zip(colours) {
            let (block, is_new) = distinct.intern(&[colour]);
            members.extend(is_new.then(Vec::new));
            members[to_usize(block)].push(state);
            block_of.push(block);
        }
        let (mut states, mut blocks) = (Vec::new(), Vec::new());
        for members in members {
            let start = states.len();
            states.extend_from_slice(&members);
            blocks.push(Block { start, unmarked: start, end: states.len() });
        }
        let mut place_of = vec![0; states.len()];
        states.iter().enumerate().for_each(|(place, &state)| place_of[to_usize(state)] = place);
        Self { states, place_of, block_of, blocks, touched: Vec::new() }
    }

    /// Parts these distinct states from the others of their blocks.
    fn split_off(&mut self, marked: &[State]) {
        let (states, place_of) = (&mut self.states[..], &mut self.place_of[..]);
        let (block_of, blocks) = (&mut self.block_of[..], &mut self.blocks[..]);
        let mut index = 0;
        while index < marked.len() {
            let state = marked[index] as usize;
            let block = &mut blocks[block_of[state] as usize];
            if block.unmarked == block.start {
                self.touched.push(block_of[state] as usize);
            }
            let (from, to) = (place_of[state], block.unmarked);
            states[from] = states[to];
            place_of[states[from] as usize] = from;
            (states[to], place_of[state]) = (marked[index], to);
            block.unmarked += 1;
            index += 1;
        }
        while let Some(number) = self.touched.pop() {
            let block = &mut self.blocks.as_mut_slice()[number];
            let Block { start, unmarked: middle, end } = *block;
            block.unmarked = start;
            if middle == end {
                continue;
            }
            let parts = [(start, middle), (middle, end)].map(|(start, end)| Block {
                start,
                unmarked: start,
                end,
            });
            let smaller = usize::from(end - middle < middle - start);
            *block = parts[1 - smaller];
            for &state in &states[parts[smaller].start..parts[smaller].end] {
                block_of[state as usize] = to_u32(self.blocks.len());
            }
            self.blocks.push(parts[smaller]);
        }
    }
}
