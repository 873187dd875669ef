//! What can begin where: the gates and their sets. `Tables::gates` says what a gate means.

use std::collections::HashMap;

use cyk_runtime::__private::{Components, Item, SymbolId, block_and_bit, narrow, wide};

use crate::bnf::{Bnf, Role, symbols_in};
use crate::limits::{self, Limit};
use crate::normalize::Stages;

/// The fields are those of `Tables`.
pub(super) struct Prediction {
    pub(super) gates: Vec<u32>,
    pub(super) width: u32,
    pub(super) predictions: Vec<u32>,
    pub(super) gate_sets: Vec<Vec<u32>>,
}

/// `length` words of a bit set, from `first` on, that all equal `bits`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Run {
    first: usize,
    length: usize,
    bits: u64,
}

pub(super) fn prediction(stages: &Stages) -> Result<Prediction, Limit> {
    let (gates, gate_count) = number_gates(&stages.without_empty);
    let (sets, set_of_gate) = close(&implications(stages, &gates, gate_count))?;

    let (mut gate_sets, mut numbers) = (Vec::new(), HashMap::new());
    let number_set = |&gate: &u32| {
        // Only the odd gates belong to symbols that can be waited for.
        let set = set_of_gate[if gate % 2 == 1 { wide(gate) } else { 0 }];
        *numbers.entry(set).or_insert_with(|| {
            let encode = |run: &Run| {
                [narrow(run.first), narrow(run.length), run.bits as u32, (run.bits >> 32) as u32]
            };
            gate_sets.push(sets[set].iter().flat_map(encode).collect::<Vec<u32>>());
            narrow(gate_sets.len() - 1)
        })
    };
    let predictions = gates.iter().map(number_set).collect();
    limits::TABLE.check(gate_sets.iter().map(Vec::len).sum())?;
    Ok(Prediction { gates, width: narrow(gate_count.div_ceil(64)), predictions, gate_sets })
}

/// Left corners get the numbers just below their parents', so that sets have long runs.
fn number_gates(bnf: &Bnf) -> (Vec<u32>, usize) {
    let (mut gates, mut count) = (vec![0; bnf.rules.len()], 2);
    let order = Components::of(&bnf.graph(|items| symbols_in(items).next()));
    for symbol in order.iter().flat_map(|component| component.nodes).map(|&node| SymbolId(node)) {
        if !matches!(bnf.roles[symbol.index()], Role::Prefix(_) | Role::Wrapper) {
            gates[symbol.index()] = narrow(count + 1);
            count += 2;
        }
    }
    for symbol in bnf.symbols().filter(|&symbol| bnf.owner(symbol) != symbol) {
        gates[symbol.index()] = gates[bnf.owner(symbol).index()] & !1;
    }
    (gates, count)
}

/// By gate: those that are open whenever it is.
fn implications(stages: &Stages, gates: &[u32], gate_count: usize) -> Vec<Vec<u32>> {
    let mut graph: Vec<Vec<u32>> =
        (0..narrow(gate_count)).map(|gate| vec![gate & !1; wide(gate % 2)]).collect();
    for (bnf, mask) in [(&stages.without_empty, !1), (&stages.normal, !0)] {
        for (head, items) in bnf.all_rules() {
            if let Some(Item::Symbol(left)) = items.first() {
                let (from, to) = (gates[head.index()] & mask, gates[left.index()] & mask);
                graph[wide(from)].extend((to != 0 && to != from).then_some(to));
            }
        }
    }
    graph
}

/// The set of what each component reaches, and by gate which of them is its own.
fn close(graph: &[Vec<u32>]) -> Result<(Vec<Vec<Run>>, Vec<usize>), Limit> {
    let (mut sets, mut set_of_gate): (Vec<Vec<Run>>, _) = (Vec::new(), vec![0; graph.len()]);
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
        for &gate in component.nodes {
            let (word, bit) = block_and_bit(gate);
            add(&mut words, wide(word), bit);
            set_of_gate[wide(gate)] = sets.len();
            successors.extend_from_slice(&graph[wide(gate)]);
        }
        // Later components have larger sets, which often make the earlier ones unnecessary.
        successors.sort_unstable_by_key(|&gate| std::cmp::Reverse(set_of_gate[wide(gate)]));
        for gate in successors {
            let (word, bit) = block_and_bit(gate);
            if words[wide(word)] & bit == 0 {
                for run in &sets[set_of_gate[wide(gate)]] {
                    (run.first..run.first + run.length)
                        .for_each(|index| add(&mut words, index, run.bits));
                }
            }
        }
        sets.push(take_runs(&mut words, &mut touched));
        total += sets[sets.len() - 1].len();
        limits::TABLE.check(total)?;
    }
    Ok((sets, set_of_gate))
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
