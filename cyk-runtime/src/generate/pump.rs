//! Finds the pumping lemma's split in a word's tree.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::parse::derive::build::Depth;
use crate::parse::derive::stages::best_tree;
use crate::parse::tree::arena::{Arena, NodeId};
use crate::recognize::NoResult;
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::int::to_usize;
use crate::tables::Tables;

/// The offsets of `vxy` and of `x`.
pub(crate) type Nesting = (Range<usize>, Range<usize>);

/// Prefers a nonterminal inside itself with something on both sides, which makes words deep; then
/// any recursion; then a round of a repetition.
pub(crate) fn find_nesting(
    setup: &Setup<'_>,
    source: &dyn Source,
) -> Result<Option<Nesting>, NoResult> {
    let (tree, walked) = best_tree(setup, source, Depth::Repetitions)?;
    let rounds = walked.optional_rounds.map(|rounds| to_usize(rounds.start)..to_usize(rounds.end));
    Ok(recursion(setup.tables, &tree)
        .or(rounds.map(|rounds| (rounds.clone(), rounds.end..rounds.end))))
}

fn recursion(tables: &Tables<'_>, arena: &Arena) -> Option<Nesting> {
    // By symbol, as only one instance can stand for another: its nodes on the path from the root.
    let mut open: Vec<Vec<NodeId>> = vec![Vec::new(); tables.variants.len()];
    let mut is_entered = vec![false; to_usize(arena.root()) + 1];
    let mut one_sided = None;
    let mut tasks = vec![(arena.root(), false)];
    while let Some((node, is_leaving)) = tasks.pop() {
        let ancestors = &mut open[tables.head(arena.rule(node)).index()];
        if is_leaving {
            ancestors.pop();
            continue;
        }
        let inner = arena.span(node);
        for outer in
            [ancestors.last(), ancestors.first()].into_iter().flatten().map(|&a| arena.span(a))
        {
            if outer.start < inner.start && inner.end < outer.end {
                return Some((outer, inner));
            }
            one_sided.get_or_insert((outer, inner.clone()));
        }
        // A shared subtree is entered once.
        if !core::mem::replace(&mut is_entered[to_usize(node)], true) {
            ancestors.push(node);
            tasks.push((node, true));
            tasks.extend(arena.children(node).iter().rev().map(|&child| (child, false)));
        }
    }
    one_sided
}
