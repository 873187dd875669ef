//! Which sequences of tokens have a text.
//!
//! With no skip, two names cannot stand side by side. The sequences that can be spelled are a
//! regular language, and this is its automaton, by the subset construction on [`Texts`]. Where a
//! skip can part any two tokens, it has one state.

use alloc::vec;
use alloc::vec::Vec;

use super::interner::Interner;
use super::texts::{SKIP, Texts};
use crate::support::budget::Budget;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;

/// A state. The first is the one before any token, where nothing is in the way.
pub(super) struct Join {
    /// By class of token.
    pub(super) next: Vec<Option<u32>>,
    pub(super) is_accepting: bool,
}

pub(super) fn joins(texts: &Texts<'_>, budget: &mut Budget) -> Result<Vec<Join>, Limit> {
    let class_count = texts.characters.tables().classes().count();
    let begins_token = |&node: &u32| texts.ahead(node).last().is_some_and(|&class| class != SKIP);
    let beginnings: Vec<u32> =
        texts.nodes[0].edges.iter().map(|edge| edge.to).filter(begins_token).collect();

    // A state's key is its nodes, and then whether the text can end.
    let (mut keys, mut joins) = (Interner::default(), Vec::new());
    keys.number(&closure(texts, vec![0], true, budget)?, budget)?;
    while let Some(key) = keys.lists.get(joins.len()) {
        let (is_accepting, nodes) = (key[key.len() - 1] == 1, &key[..key.len() - 1]);
        let mut after = vec![(Vec::new(), false); class_count];
        for node in nodes.iter().map(|&node| &texts.nodes[to_usize(node)]) {
            if let Some(token) = node.ends {
                after[token.index()].1 = true;
            }
            for edge in &node.edges {
                if let Some(token) = edge.ends {
                    after[token.index()].0.push(edge.to);
                }
            }
        }
        let mut next = vec![None];
        for (seeds, can_end) in after.into_iter().skip(1) {
            let key = closure(texts, seeds, can_end, budget)?;
            let (can_end, nodes) = (key[key.len() - 1] == 1, &key[..key.len() - 1]);
            next.push(if can_end && beginnings.iter().all(|n| nodes.binary_search(n).is_ok()) {
                Some(0)
            } else if can_end || !nodes.is_empty() {
                Some(keys.number(&key, budget)?)
            } else {
                None
            });
        }
        budget.charge(size_of_val(&next[..]))?;
        joins.push(Join { next, is_accepting });
    }
    Ok(joins)
}

/// The key of the nodes that the seeds lead to before another token ends.
fn closure(
    texts: &Texts<'_>,
    mut seeds: Vec<u32>,
    mut can_end: bool,
    budget: &mut Budget,
) -> Result<Vec<u32>, Limit> {
    budget.spend(texts.nodes.len() + seeds.len())?;
    let mut is_reached = vec![false; texts.nodes.len()];
    while let Some(number) = seeds.pop() {
        if !core::mem::replace(&mut is_reached[to_usize(number)], true) {
            let node = &texts.nodes[to_usize(number)];
            budget.spend(node.edges.len())?;
            can_end |= node.ends == Some(SKIP);
            for edge in &node.edges {
                if matches!(edge.ends, None | Some(SKIP)) && !is_reached[to_usize(edge.to)] {
                    seeds.push(edge.to);
                }
            }
        }
    }
    let reached = (0..to_u32(is_reached.len())).filter(|&node| is_reached[to_usize(node)]);
    Ok(reached.chain([can_end.into()]).collect())
}
