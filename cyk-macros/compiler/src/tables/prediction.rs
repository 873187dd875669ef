//! What can begin where: each symbol's bit in a column's prediction, and the left-corner closure
//! of each. `Tables::prediction_bits` says what a bit means.

use std::collections::HashMap;

use cyk_runtime::__private::{Components, Item, SymbolId, block_and_bit, to_u32, to_usize};

use crate::bnf::{Bnf, Role, symbols_in};
use crate::normalize::Stages;
use crate::support::limits::{self, Limit};

/// The fields are those of `Tables`.
pub(super) struct Prediction {
    pub(super) bits: Vec<u32>,
    pub(super) width: u32,
    pub(super) predictions: Vec<u32>,
    pub(super) sets: Vec<Vec<u32>>,
}

/// `length` words of a bit set, from `first` on, that all equal `bits`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Run {
    first: usize,
    length: usize,
    bits: u64,
}

pub(super) fn prediction(stages: &Stages) -> Result<Prediction, Limit> {
    let (bits, bit_count) = number_bits(&stages.without_empty);
    let (sets, set_of_bit) = close(&implications(stages, &bits, bit_count))?;

    let (mut sets_as_runs, mut numbers) = (Vec::new(), HashMap::new());
    let number_set = |&bit: &u32| {
        // Only the odd bits belong to symbols that can be waited for.
        let set = set_of_bit[if bit % 2 == 1 { to_usize(bit) } else { 0 }];
        *numbers.entry(set).or_insert_with(|| {
            let encode = |run: &Run| {
                [to_u32(run.first), to_u32(run.length), run.bits as u32, (run.bits >> 32) as u32]
            };
            sets_as_runs.push(sets[set].iter().flat_map(encode).collect::<Vec<u32>>());
            to_u32(sets_as_runs.len() - 1)
        })
    };
    let predictions = bits.iter().map(number_set).collect();
    limits::TABLE.check(sets_as_runs.iter().map(Vec::len).sum())?;
    Ok(Prediction { bits, width: to_u32(bit_count.div_ceil(64)), predictions, sets: sets_as_runs })
}

/// Left corners get the numbers just below their parents', so that sets have long runs.
fn number_bits(bnf: &Bnf) -> (Vec<u32>, usize) {
    let (mut bits, mut count) = (vec![0; bnf.rules.len()], 2);
    let order = Components::of(&bnf.graph(|items| symbols_in(items).next()));
    for symbol in order.iter().flat_map(|component| component.nodes).map(|&node| SymbolId(node)) {
        if !matches!(bnf.roles[symbol.index()], Role::Prefix(_) | Role::Wrapper) {
            bits[symbol.index()] = to_u32(count + 1);
            count += 2;
        }
    }
    for symbol in bnf.symbols().filter(|&symbol| bnf.owner(symbol) != symbol) {
        bits[symbol.index()] = bits[bnf.owner(symbol).index()] & !1;
    }
    (bits, count)
}

/// By bit: those that are set whenever it is.
fn implications(stages: &Stages, bits: &[u32], bit_count: usize) -> Vec<Vec<u32>> {
    let mut graph: Vec<Vec<u32>> =
        (0..to_u32(bit_count)).map(|bit| vec![bit & !1; to_usize(bit % 2)]).collect();
    for (bnf, mask) in [(&stages.without_empty, !1), (&stages.normal, !0)] {
        for (head, items) in bnf.all_rules() {
            if let Some(Item::Symbol(left)) = items.first() {
                let (from, to) = (bits[head.index()] & mask, bits[left.index()] & mask);
                graph[to_usize(from)].extend((to != 0 && to != from).then_some(to));
            }
        }
    }
    graph
}

/// The set of what each component reaches, and by bit which of them is its own.
fn close(graph: &[Vec<u32>]) -> Result<(Vec<Vec<Run>>, Vec<usize>), Limit> {
    let (mut sets, mut set_of_bit): (Vec<Vec<Run>>, _) = (Vec::new(), vec![0; graph.len()]);
    let mut words = vec![0_u64; graph.len().div_ceil(64)];
    let (mut touched, mut total) = (Vec::new(), 0);
    for component in Components::of(graph).iter() {
        let mut add = |words: &mut [u64], index: usize, bits: u64| {
            if words[index] == 0 {
                touched.push(index);
            }
            words[index] |= bits;
        };
        let mut successors = Vec::new();
        for &bit in component.nodes {
            let (word, mask) = block_and_bit(bit);
            add(&mut words, to_usize(word), mask);
            set_of_bit[to_usize(bit)] = sets.len();
            successors.extend_from_slice(&graph[to_usize(bit)]);
        }
        // Later components have larger sets, which often make the earlier ones unnecessary.
        successors.sort_unstable_by_key(|&bit| std::cmp::Reverse(set_of_bit[to_usize(bit)]));
        for bit in successors {
            let (word, mask) = block_and_bit(bit);
            if words[to_usize(word)] & mask == 0 {
                for run in &sets[set_of_bit[to_usize(bit)]] {
                    (run.first..run.first + run.length)
                        .for_each(|index| add(&mut words, index, run.bits));
                }
            }
        }
        sets.push(take_runs(&mut words, &mut touched));
        total += sets[sets.len() - 1].len();
        limits::TABLE.check(total)?;
    }
    Ok((sets, set_of_bit))
}

/// Compresses the touched words, and clears them.
fn take_runs(words: &mut [u64], touched: &mut Vec<usize>) -> Vec<Run> {
    touched.sort_unstable();
    let mut runs: Vec<Run> = Vec::new();
    for index in touched.drain(..) {
        let bits = std::mem::take(&mut words[index]);
        match runs.last_mut() {
            Some(last) if last.first + last.length == index && last.bits == bits => {
                last.length += 1
            }
            _ => runs.push(Run { first: index, length: 1, bits }),
        }
    }
    runs
}
