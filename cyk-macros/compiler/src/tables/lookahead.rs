//! Computes the textbook's FIRST and FOLLOW sets: the classes of input symbols that can begin each
//! nonterminal, and those that can follow it. CYK uses them to skip work that the next input symbol
//! rules out.
//!
//! ```text
//! S -> A B;  A -> 'a';  B -> 'b' | A
//!
//! FIRST(S) = FIRST(A) = {a}    FIRST(B) = {a, b}    FOLLOW(A) = {a, b}    FOLLOW(B) = {}
//! ```
//!
//! The end of the input is in no set. Each set is one `u64`, so in a large grammar some classes
//! share a bit, which only makes the sets rule out less.

use std::collections::HashMap;

use cyk_runtime::__private::{Components, Item, to_usize};

use crate::bnf::Bnf;

/// The fields become those of the same names in `Tables`.
pub(super) struct Lookahead {
    /// For each class, a set with just its bit.
    pub(super) class_lookahead: Vec<u64>,
    /// The FIRST set of each symbol.
    pub(super) first: Vec<u64>,
    /// The FOLLOW set of each symbol.
    pub(super) follow: Vec<u64>,
}

/// Computes the sets for `bnf`, which must have lost its empty rules but still have its unit rules.
/// `terminal_classes` lists the classes that each terminal matches, and `heads_by_class` lists the
/// symbols that derive each class directly.
pub(super) fn lookahead(
    bnf: &Bnf,
    terminal_classes: &[Vec<u32>],
    heads_by_class: &[Vec<u32>],
) -> Lookahead {
    let class_lookahead = class_bits(heads_by_class);
    let mut terminal_sets = Vec::new();
    for classes in terminal_classes {
        let mut set = 0;
        for &class in classes {
            set |= class_lookahead[to_usize(class)];
        }
        terminal_sets.push(set);
    }
    let first = first_sets(bnf, &terminal_sets);
    let follow = follow_sets(bnf, &first);
    Lookahead { class_lookahead, first, follow }
}

/// Gives each class a bit. Classes that the same symbols derive lose nothing by sharing one.
fn class_bits(heads_by_class: &[Vec<u32>]) -> Vec<u64> {
    let mut numbers = HashMap::new();
    let mut bits = Vec::new();
    for heads in heads_by_class {
        let unused_number = numbers.len();
        let number = *numbers.entry(heads).or_insert(unused_number);
        bits.push(1 << (number % to_usize(u64::BITS)));
    }
    bits
}

fn first_sets(bnf: &Bnf, terminal_sets: &[u64]) -> Vec<u64> {
    let mut first = vec![0; bnf.rules.len()];
    for (head, items) in bnf.all_rules() {
        if let [Item::Terminal(terminal)] = items {
            first[head.index()] |= terminal_sets[terminal.index()];
        }
    }
    add_reachable_sets(&mut first, &bnf.first_symbol_graph());
    first
}

fn follow_sets(bnf: &Bnf, first: &[u64]) -> Vec<u64> {
    let mut follow = vec![0; bnf.rules.len()];
    // Whatever can follow the head of a rule can also follow the rule's last symbol.
    let mut heads_by_last = vec![Vec::new(); bnf.rules.len()];
    for (head, items) in bnf.all_rules() {
        if let [Item::Symbol(left), Item::Symbol(right)] = items {
            follow[left.index()] |= first[right.index()];
        }
        if let Some(Item::Symbol(last)) = items.last() {
            heads_by_last[last.index()].push(head.0);
        }
    }
    add_reachable_sets(&mut follow, &heads_by_last);
    follow
}

/// Adds to the set of each vertex the sets of all the vertices that it reaches. One sweep is
/// enough, as each strongly connected component comes after those that it reaches.
fn add_reachable_sets(sets: &mut [u64], graph: &[Vec<u32>]) {
    for component in Components::of(graph).iter() {
        let mut union = 0;
        for &member in component.nodes {
            union |= sets[to_usize(member)];
            for &successor in &graph[to_usize(member)] {
                union |= sets[to_usize(successor)];
            }
        }
        for &member in component.nodes {
            sets[to_usize(member)] = union;
        }
    }
}
