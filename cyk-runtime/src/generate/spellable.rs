//! Builds the automaton of the sequences of tokens that can be spelled as text.
//!
//! A grammar may derive tokens that no text reads as. The sequences that do have a text are a
//! regular language. Its automaton comes from the subset construction on the graph in
//! [`text_graph`](super::text_graph): an edge that ends a token reads that token, and every other
//! edge is an empty move.
//!
//! Suppose that the tokens are `Name -> ['a'..='z']+` and `'+'`, and that nothing is skipped. Two
//! names side by side would read as one name, so the automaton is:
//!
//! ```text
//! state 0:  Name -> 1   '+' -> 0
//! state 1:              '+' -> 0
//! ```
//!
//! If skipped text can separate any two tokens, the automaton has only one state.

use alloc::vec;
use alloc::vec::Vec;

use super::interner::Interner;
use super::text_graph::SKIP;
use super::texts::Texts;
use crate::support::budget::Budget;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;

/// A state of the automaton. State 0 is the start, where any token may come next.
pub(super) struct SpellableState {
    /// For each class of tokens, the state after such a token, if one can come next.
    pub(super) next: Vec<Option<u32>>,
    pub(super) is_accepting: bool,
}

/// The places in the graph where the text may be after some sequence of tokens.
#[derive(Clone)]
struct Subset {
    nodes: Vec<u32>,
    /// Whether the text can end without a further token.
    can_end: bool,
}

impl Subset {
    /// Packs the subset for the interner: its nodes, and then `can_end`.
    fn into_key(mut self) -> Vec<u32> {
        self.nodes.push(self.can_end.into());
        self.nodes
    }

    fn from_key(key: &[u32]) -> Self {
        let last = key.len() - 1;
        Self { nodes: key[..last].to_vec(), can_end: key[last] == 1 }
    }
}

/// Builds all the states of the automaton.
pub(super) fn spellable_states(
    texts: &Texts<'_>,
    budget: &mut Budget,
) -> Result<Vec<SpellableState>, Limit> {
    // These are the nodes after the first character of a text that can begin a token.
    let mut beginnings = Vec::new();
    for edge in &texts.nodes[0].edges {
        if texts.tokens_ahead(edge.to).last().is_some_and(|&class| class != SKIP) {
            beginnings.push(edge.to);
        }
    }

    let mut keys = Interner::default();
    let mut states = Vec::new();
    let start = closure(texts, Subset { nodes: vec![0], can_end: true }, budget)?;
    keys.number(&start.into_key(), budget)?;
    while let Some(key) = keys.lists.get(states.len()) {
        let subset = Subset::from_key(key);
        // The first class is `SKIP`, which the automaton does not read.
        let mut next = vec![None];
        for seeds in after_each_token(texts, &subset).into_iter().skip(1) {
            let target = closure(texts, seeds, budget)?;
            let allows_any_token =
                beginnings.iter().all(|node| target.nodes.binary_search(node).is_ok());
            if target.can_end && allows_any_token {
                next.push(Some(0));
            } else if target.can_end || !target.nodes.is_empty() {
                next.push(Some(keys.number(&target.into_key(), budget)?));
            } else {
                next.push(None);
            }
        }
        budget.charge(size_of_val(&next[..]))?;
        states.push(SpellableState { next, is_accepting: subset.can_end });
    }
    Ok(states)
}

/// Returns, for each class of tokens, where the text may be once such a token has ended.
fn after_each_token(texts: &Texts<'_>, subset: &Subset) -> Vec<Subset> {
    let class_count = texts.characters.tables().classes().count();
    let mut after = vec![Subset { nodes: Vec::new(), can_end: false }; class_count];
    for &node in &subset.nodes {
        let node = &texts.nodes[to_usize(node)];
        if let Some(token) = node.final_token {
            after[token.index()].can_end = true;
        }
        for edge in &node.edges {
            if let Some(token) = edge.ended_token {
                after[token.index()].nodes.push(edge.to);
            }
        }
    }
    after
}

/// Adds all that the seeds lead to before another token ends. The result's nodes are ascending.
fn closure(texts: &Texts<'_>, seeds: Subset, budget: &mut Budget) -> Result<Subset, Limit> {
    let Subset { nodes: mut pending, mut can_end } = seeds;
    budget.spend(texts.nodes.len() + pending.len())?;
    let mut is_reached = vec![false; texts.nodes.len()];
    while let Some(number) = pending.pop() {
        if is_reached[to_usize(number)] {
            continue;
        }
        is_reached[to_usize(number)] = true;
        let node = &texts.nodes[to_usize(number)];
        budget.spend(node.edges.len())?;
        can_end |= node.final_token == Some(SKIP);
        for edge in &node.edges {
            if matches!(edge.ended_token, None | Some(SKIP)) && !is_reached[to_usize(edge.to)] {
                pending.push(edge.to);
            }
        }
    }
    let nodes = (0..to_u32(is_reached.len())).filter(|&node| is_reached[to_usize(node)]).collect();
    Ok(Subset { nodes, can_end })
}
