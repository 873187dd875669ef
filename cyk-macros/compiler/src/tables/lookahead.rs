//! Which classes can begin and follow each symbol.

use std::collections::HashMap;

use cyk_runtime::__private::{Components, Item, to_usize};

use crate::bnf::{Bnf, symbols_in};

/// The fields are those of `Tables`.
pub(super) struct Lookahead {
    pub(super) class_lookahead: Vec<u64>,
    pub(super) first: Vec<u64>,
    pub(super) follow: Vec<u64>,
}

/// For a grammar without empty rules, but with its unit rules.
pub(super) fn lookahead(
    bnf: &Bnf,
    terminal_classes: &[Vec<u32>],
    heads_by_class: &[Vec<u32>],
) -> Lookahead {
    // Classes with the same rules lose nothing by sharing a bit.
    let mut kinds = HashMap::new();
    let bit_for = |heads| {
        let next = kinds.len();
        1 << (*kinds.entry(heads).or_insert(next) % 64)
    };
    let class_lookahead: Vec<u64> = heads_by_class.iter().map(bit_for).collect();
    let bits_of = |classes: &Vec<u32>| {
        classes.iter().fold(0, |bits, &class| bits | class_lookahead[to_usize(class)])
    };
    let terminal_bits: Vec<u64> = terminal_classes.iter().map(bits_of).collect();

    let mut first = vec![0; bnf.rules.len()];
    for (head, items) in bnf.all_rules() {
        if let [Item::Terminal(terminal)] = items {
            first[head.index()] |= terminal_bits[terminal.index()];
        }
    }
    gather(&mut first, &bnf.graph(|items| symbols_in(items).next()));

    let mut follow = vec![0; bnf.rules.len()];
    let mut ended = vec![Vec::new(); bnf.rules.len()];
    for (head, items) in bnf.all_rules() {
        if let [Item::Symbol(left), Item::Symbol(right)] = items {
            follow[left.index()] |= first[right.index()];
        }
        if let Some(Item::Symbol(last)) = items.last() {
            ended[last.index()].push(head.0);
        }
    }
    gather(&mut follow, &ended);
    Lookahead { class_lookahead, first, follow }
}

/// Adds to each node's set those of all the nodes that it reaches.
fn gather(sets: &mut [u64], graph: &[Vec<u32>]) {
    for component in Components::of(graph).iter() {
        let sources =
            component.nodes.iter().flat_map(|node| graph[to_usize(*node)].iter().chain([node]));
        let union = sources.fold(0, |union, &source| union | sets[to_usize(source)]);
        component.nodes.iter().for_each(|&node| sets[to_usize(node)] = union);
    }
}
