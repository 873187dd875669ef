//! Finds the pumping lemma's split of a word into `u v x y z`.
//!
//! As in the lemma's proof, the word's tree is searched for a node below another node of the same
//! symbol. The outer node derives `v x y` and the inner node derives `x`, so either can stand in
//! the other's place. With `Value -> 'x' | '[' Value ']'` and the word `[x]`:
//!
//! ```text
//! outer Value   0..3   [x]        v = "["   x = "x"   y = "]"
//! inner Value   1..2    x
//! ```

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::parse::derive::stages::best_tree;
use crate::parse::tree::arena::{Arena, NodeId};
use crate::parse::tree::build::Depth;
use crate::recognize::NoResult;
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::int::to_usize;
use crate::tables::Tables;

/// Two parts of the input `u v x y z`, one inside the other.
pub(crate) struct Nesting {
    /// The offsets of `v x y`.
    pub(crate) outer: Range<usize>,
    /// The offsets of `x`.
    pub(crate) inner: Range<usize>,
}

/// Finds a split of the input. The first choice is a nonterminal inside itself with input on both
/// sides, since pumping then makes words deep. The second is any other recursion, and the last is
/// a round of a repetition.
pub(crate) fn find_nesting(
    setup: &Setup<'_>,
    source: &dyn Source,
) -> Result<Option<Nesting>, NoResult> {
    let (tree, walked) = best_tree(setup, source, Depth::Repetitions)?;
    if let Some(nesting) = find_recursion(setup.tables, &tree) {
        return Ok(Some(nesting));
    }
    let Some(rounds) = walked.optional_rounds else { return Ok(None) };
    // The rounds are `v`, and both `x` and `y` are empty.
    let (start, end) = (to_usize(rounds.start), to_usize(rounds.end));
    Ok(Some(Nesting { outer: start..end, inner: end..end }))
}

/// Finds a node below another node of the same symbol, if possible with input on both sides.
fn find_recursion(tables: &Tables<'_>, arena: &Arena) -> Option<Nesting> {
    // This has each symbol's nodes on the path from the root. The instances of one nonterminal are
    // kept apart, because one instance may not be allowed in the place of another.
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
        if let (Some(&nearest), Some(&farthest)) = (ancestors.last(), ancestors.first()) {
            for outer in [arena.span(nearest), arena.span(farthest)] {
                if outer.start < inner.start && inner.end < outer.end {
                    return Some(Nesting { outer, inner });
                }
                one_sided.get_or_insert(Nesting { outer, inner: inner.clone() });
            }
        }
        // A shared subtree is entered only once.
        if !is_entered[to_usize(node)] {
            is_entered[to_usize(node)] = true;
            ancestors.push(node);
            tasks.push((node, true));
            for &child in arena.children(node).iter().rev() {
                tasks.push((child, false));
            }
        }
    }
    one_sided
}
