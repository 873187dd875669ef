//! Builds the tables with which CYK predicts the symbols that can begin at a position.
//!
//! Plain CYK tries every symbol at every position. Ours tries only those that the input so far
//! allows, as Earley's algorithm does. When it waits for a symbol, it predicts that symbol's *left
//! corners*: the symbol itself, the first symbols of its rules, their first symbols, and so on.
//! Here we compute that closure ahead of time, as a set of bits for each symbol.
//!
//! Most symbols have two bits. The *own bit* says that the normal form needs the symbol itself.
//! The *corner bit* says that it is a left corner while the unit rules are still there, and allows
//! the symbol's prefixes, which are the helpers for the first few items of its rules. The two
//! differ because removing `A -> B` gives `A` the rules of `B`, with `B`'s prefixes in them:
//!
//! ```text
//! S -> A C;  A -> B | 'a';  B -> 'b';  C -> 'c'      in normal form: A -> 'a' | 'b'
//!
//! Waiting for S sets the own bits of S and A, and the corner bits of S, A and B.
//! ```
//!
//! All the sets together could take quadratic space, so each is stored as runs of equal words.

use std::cmp::Reverse;
use std::collections::HashMap;

use cyk_runtime::__private::{Components, Item, SymbolId, block_and_bit, to_u32, to_usize};

use crate::bnf::{Bnf, Role};
use crate::normalize::Stages;
use crate::support::limits::{self, Limit};

/// The bits in one word of a set.
const WORD_BITS: usize = u64::BITS as usize;

/// The runtime always sets this bit. Wrappers of terminals use it, as they need no prediction.
const ALWAYS_SET: u32 = 0;

/// Returns the corner bit that goes with a bit. Each symbol's corner bit is even, and its own bit
/// is the next one.
fn corner_bit(bit: u32) -> u32 {
    bit & !1
}

fn is_own_bit(bit: u32) -> bool {
    bit != corner_bit(bit)
}

/// The fields become the prediction tables of `Tables`.
pub(super) struct Prediction {
    /// For each symbol, the bit that must be set for it to begin at a position.
    pub(super) bits: Vec<u32>,
    /// The number of words that hold all the bits.
    pub(super) width: u32,
    /// For each symbol, the index in `sets` of the bits that waiting for the symbol sets.
    pub(super) predictions: Vec<u32>,
    /// The sets of bits, each as encoded `WordRun`s.
    pub(super) sets: Vec<Vec<u32>>,
}

/// A stretch of equal words in a set of bits.
#[derive(Clone, Copy)]
struct WordRun {
    /// The index of the first word.
    first: usize,
    length: usize,
    /// The value of each word.
    bits: u64,
}

impl WordRun {
    /// Returns the run as `Tables::prediction_sets` stores it.
    fn encode(self) -> [u32; 4] {
        [to_u32(self.first), to_u32(self.length), self.bits as u32, (self.bits >> 32) as u32]
    }
}

/// Builds the prediction tables. Fails if the sets are too large even as runs.
pub(super) fn prediction(stages: &Stages) -> Result<Prediction, Limit> {
    let (bits, bit_count) = assign_bits(&stages.without_empty);
    let closure = transitive_closure(&implications(stages, &bits, bit_count))?;

    // Only the sets that some symbol uses go into the tables, and they get new numbers there.
    let mut sets = Vec::new();
    let mut new_numbers = HashMap::new();
    let mut predictions = Vec::new();
    let mut table_size = 0;
    for &bit in &bits {
        // A prefix needs no set, as nothing waits for it, and a wrapper has no left corners.
        let bit = if is_own_bit(bit) { bit } else { ALWAYS_SET };
        let set = closure.set_of_bit[to_usize(bit)];
        let number = *new_numbers.entry(set).or_insert(sets.len());
        if number == sets.len() {
            let mut encoded = Vec::new();
            for run in &closure.sets[set] {
                encoded.extend_from_slice(&run.encode());
            }
            table_size += encoded.len();
            sets.push(encoded);
        }
        predictions.push(to_u32(number));
    }
    limits::TABLE.check(table_size)?;
    Ok(Prediction { bits, width: to_u32(bit_count.div_ceil(WORD_BITS)), predictions, sets })
}

/// Returns `Prediction::bits`, and the number of bits in all.
///
/// The left corners of a symbol get the bits just below its own, so that the sets have long runs.
fn assign_bits(bnf: &Bnf) -> (Vec<u32>, usize) {
    let mut bits = vec![ALWAYS_SET; bnf.rules.len()];
    // The first pair of bits belongs to no symbol, as it holds `ALWAYS_SET`.
    let mut bit_count = 2;
    for component in Components::of(&bnf.first_symbol_graph()).iter() {
        for &member in component.nodes {
            let symbol = SymbolId(member);
            if !matches!(bnf.roles[symbol.index()], Role::Prefix(_) | Role::Wrapper) {
                bits[symbol.index()] = to_u32(bit_count + 1);
                bit_count += 2;
            }
        }
    }
    for symbol in bnf.symbols() {
        if bnf.is_prefix(symbol) {
            bits[symbol.index()] = corner_bit(bits[bnf.owner(symbol).index()]);
        }
    }
    (bits, bit_count)
}

/// Returns a graph with an edge from each bit to the bits that must be set whenever it is.
fn implications(stages: &Stages, bits: &[u32], bit_count: usize) -> Vec<Vec<u32>> {
    let mut graph = vec![Vec::new(); bit_count];
    let mut add_edge = |from: u32, to: u32| {
        if to != ALWAYS_SET && to != from {
            graph[to_usize(from)].push(to);
        }
    };
    for bit in 0..to_u32(bit_count) {
        add_edge(bit, corner_bit(bit));
    }
    for (head, items) in stages.without_empty.all_rules() {
        if let Some(Item::Symbol(left)) = items.first() {
            add_edge(corner_bit(bits[head.index()]), corner_bit(bits[left.index()]));
        }
    }
    for (head, items) in stages.normal.all_rules() {
        if let Some(Item::Symbol(left)) = items.first() {
            add_edge(bits[head.index()], bits[left.index()]);
        }
    }
    graph
}

/// The bits that each bit implies, directly or not, including itself.
struct Closure {
    /// One set for each strongly connected component of the implications.
    sets: Vec<Vec<WordRun>>,
    /// For each bit, the index of its set.
    set_of_bit: Vec<usize>,
}

/// Computes the closure bottom-up, so that each component only has to unite finished sets.
fn transitive_closure(graph: &[Vec<u32>]) -> Result<Closure, Limit> {
    let mut sets: Vec<Vec<WordRun>> = Vec::new();
    let mut set_of_bit = vec![0; graph.len()];
    let mut union =
        SetBuilder { words: vec![0; graph.len().div_ceil(WORD_BITS)], touched: Vec::new() };
    let mut run_count = 0;
    for component in Components::of(graph).iter() {
        let mut successors = Vec::new();
        for &bit in component.nodes {
            let (word, mask) = block_and_bit(bit);
            union.add(to_usize(word), mask);
            set_of_bit[to_usize(bit)] = sets.len();
            successors.extend_from_slice(&graph[to_usize(bit)]);
        }
        // A bit that is in the union has brought its whole set, and can be skipped. Later
        // components tend to have larger sets, so taking them first lets us skip the most.
        successors.sort_unstable_by_key(|&bit| Reverse(set_of_bit[to_usize(bit)]));
        for bit in successors {
            if union.contains(bit) {
                continue;
            }
            for run in &sets[set_of_bit[to_usize(bit)]] {
                for word in run.first..run.first + run.length {
                    union.add(word, run.bits);
                }
            }
        }
        let runs = union.take_runs();
        run_count += runs.len();
        limits::TABLE.check(run_count)?;
        sets.push(runs);
    }
    Ok(Closure { sets, set_of_bit })
}

/// A set of bits that can be emptied without visiting the words that are zero.
struct SetBuilder {
    words: Vec<u64>,
    /// The indices of the words that are not zero.
    touched: Vec<usize>,
}

impl SetBuilder {
    /// Adds `bits`, which must not be zero, to the word with this index.
    fn add(&mut self, word: usize, bits: u64) {
        if self.words[word] == 0 {
            self.touched.push(word);
        }
        self.words[word] |= bits;
    }

    fn contains(&self, bit: u32) -> bool {
        let (word, mask) = block_and_bit(bit);
        self.words[to_usize(word)] & mask != 0
    }

    /// Returns the set as runs, and leaves it empty.
    fn take_runs(&mut self) -> Vec<WordRun> {
        self.touched.sort_unstable();
        let mut runs: Vec<WordRun> = Vec::new();
        for &word in &self.touched {
            let bits = std::mem::take(&mut self.words[word]);
            match runs.last_mut() {
                Some(last) if last.first + last.length == word && last.bits == bits => {
                    last.length += 1;
                }
                _ => runs.push(WordRun { first: word, length: 1, bits }),
            }
        }
        self.touched.clear();
        runs
    }
}
