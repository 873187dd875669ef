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
//! If skipped text can separate any two tokens, the automaton has only one state. With modes it has
//! at least one for each, and a transition also says what its token does to the stack of modes.

use alloc::vec;
use alloc::vec::Vec;

use super::interner::Interner;
use super::stack_moves::StackMove;
use super::text_graph::SKIP;
use super::texts::Texts;
use crate::support::budget::Budget;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::ClassId;

/// A state of the automaton. The first states are one for each mode, in which any of its tokens may
/// come next. State 0 is the start.
pub(super) struct SpellableState {
    /// For each class of tokens, the state after such a token, if one can come next and leaves the
    /// stack of modes alone.
    pub(super) next: Vec<Option<u32>>,
    /// The class, the move and the next state of each token that changes that stack. Skipped text
    /// is among them, with the class [`SKIP`].
    switches: Vec<(ClassId, StackMove, u32)>,
    pub(super) is_accepting: bool,
}

impl SpellableState {
    /// Returns each move that a token of this class can make here, with the state after it.
    pub(super) fn moves(&self, class: ClassId) -> Vec<(StackMove, u32)> {
        let mut moves = Vec::from_iter(self.next[class.index()].map(|to| (StackMove::Keep, to)));
        for &(own_class, stack_move, to) in &self.switches {
            if own_class == class {
                moves.push((stack_move, to));
            }
        }
        moves
    }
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
    let tables = texts.characters.tables();
    let mut keys = Interner::default();
    let mut beginnings = Vec::new();
    for mode in 0..tables.mode_count() {
        let start = closure(texts, Subset { nodes: vec![mode], can_end: true }, budget)?;
        keys.number(&start.into_key(), budget)?;
        beginnings.push(beginnings_in(texts, mode));
    }

    let mut states = Vec::new();
    while let Some(key) = keys.lists.get(states.len()) {
        let subset = Subset::from_key(key);
        let next = vec![None; tables.classes().count()];
        let mut state = SpellableState { next, switches: Vec::new(), is_accepting: subset.can_end };
        for (class, stack_move, seeds) in after_each_token(texts, &subset) {
            let mode_of = |&node: &u32| texts.nodes[to_usize(node)].mode;
            let mode = seeds.nodes.first().map_or(0, mode_of);
            let is_one_mode = seeds.nodes.iter().all(|node| mode_of(node) == mode);
            let target = closure(texts, seeds, budget)?;
            let allows_any_token = is_one_mode
                && beginnings[to_usize(mode)]
                    .iter()
                    .all(|node| target.nodes.binary_search(node).is_ok());
            let to = if target.can_end && allows_any_token {
                mode
            } else {
                keys.number(&target.into_key(), budget)?
            };
            if stack_move == StackMove::Keep {
                state.next[class.index()] = Some(to);
            } else {
                state.switches.push((class, stack_move, to));
            }
        }
        budget.charge(size_of_val(&state.next[..]) + size_of_val(&state.switches[..]))?;
        states.push(state);
    }
    Ok(states)
}

/// Returns the nodes after the first character of each text that can begin a token in this mode.
/// Skipped text counts only if it may change the mode.
fn beginnings_in(texts: &Texts<'_>, mode: u32) -> Vec<u32> {
    let skips_count = texts.characters.tables().has_switching_skip();
    let mut beginnings = Vec::new();
    for edge in &texts.nodes[to_usize(mode)].edges {
        if skips_count || texts.tokens_ahead(edge.to).last().is_some_and(|&class| class != SKIP) {
            beginnings.push(edge.to);
        }
    }
    beginnings
}

/// Returns where the text may be once a token has ended, for each class and move that is possible.
/// Skipped text that leaves the stack alone is no transition, and is left out.
fn after_each_token(texts: &Texts<'_>, subset: &Subset) -> Vec<(ClassId, StackMove, Subset)> {
    let class_count = texts.characters.tables().classes().count();
    let mut by_class: Vec<Vec<(StackMove, Subset)>> = vec![Vec::new(); class_count];
    // `to` is the node after the next character, or `None` for the end of the text.
    let mut add = |token: ClassId, stack_move, to: Option<u32>| {
        let moves = &mut by_class[token.index()];
        let index = moves.iter().position(|&(known, _)| known == stack_move).unwrap_or(moves.len());
        if index == moves.len() {
            moves.push((stack_move, Subset { nodes: Vec::new(), can_end: false }));
        }
        let (_, after) = &mut moves[index];
        after.nodes.extend(to);
        after.can_end |= to.is_none();
    };
    for &node in &subset.nodes {
        let node = &texts.nodes[to_usize(node)];
        if let Some(token) = node.final_token {
            for &stack_move in &node.final_moves {
                add(token, stack_move, None);
            }
        }
        for edge in &node.edges {
            if let Some(token) = edge.ended_token {
                add(token, edge.stack_move, Some(edge.to));
            }
        }
    }
    let mut all = Vec::new();
    for (class, moves) in (0..).map(ClassId).zip(by_class) {
        for (stack_move, after) in moves {
            if class != SKIP || stack_move != StackMove::Keep {
                all.push((class, stack_move, after));
            }
        }
    }
    all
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
            let is_unseen =
                matches!(edge.ended_token, None | Some(SKIP)) && edge.stack_move == StackMove::Keep;
            if is_unseen && !is_reached[to_usize(edge.to)] {
                pending.push(edge.to);
            }
        }
    }
    let nodes = (0..to_u32(is_reached.len())).filter(|&node| is_reached[to_usize(node)]).collect();
    Ok(Subset { nodes, can_end })
}
