//! Counts a forest's trees without listing them.

use core::fmt;

use super::graph::{Edge, Graph};
use crate::support::budget::Budget;
use crate::support::int::to_usize;
use crate::support::limits::Limit;

/// A number of trees. The order is by size.
///
/// ```
/// use cyk::Count;
///
/// cyk::grammar! { S -> S S | 'a'; }
///
/// assert_eq!(GRAMMAR.forest("aaaa")?.count(), Count::Finite(5));
/// assert_eq!(GRAMMAR.forest(&"a".repeat(100))?.count().to_string(), "overflow");
/// # Ok::<(), cyk::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// Exactly this many.
    Finite(u128),
    /// Finitely many, but more than `u128::MAX`. The feature `bigint` gives the exact number.
    Overflow,
    /// Infinitely many, because a tree of this input can go round a cycle.
    Infinite,
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(f),
            Self::Overflow => f.pad("overflow"),
            Self::Infinite => f.pad("infinite"),
        }
    }
}

pub(crate) fn count(graph: &Graph, budget: &mut Budget) -> Result<Count, Limit> {
    if graph.order.has_cycle() {
        return Ok(Count::Infinite);
    }
    let count = graph.evaluate(budget, |edges, counts: &[Option<u128>], _| {
        let product = |edge: &Edge| {
            edge.children()
                .try_fold(1_u128, |product, child| product.checked_mul(counts[to_usize(child)]?))
        };
        Ok(edges.iter().try_fold(0_u128, |sum, edge| sum.checked_add(product(edge)?)))
    })?;
    Ok(count.map_or(Count::Overflow, Count::Finite))
}

/// For an acyclic forest.
#[cfg(feature = "bigint")]
pub(crate) fn count_exact(
    graph: &Graph,
    budget: &mut Budget,
) -> Result<num_bigint::BigUint, Limit> {
    use num_bigint::BigUint;

    let words = |number: &BigUint| number.iter_u64_digits().len();
    graph.evaluate(budget, |edges, counts: &[BigUint], budget| {
        let mut sum = BigUint::default();
        for edge in edges {
            match [0, 1].map(|side| edge.child(side).map(|child| &counts[to_usize(child)])) {
                [Some(left), Some(right)] => {
                    budget.spend(words(left).saturating_mul(words(right)) / 4)?;
                    sum += left * right;
                }
                [Some(only), None] | [None, Some(only)] => sum += only,
                [None, None] => sum += 1_u32,
            }
        }
        budget.charge(words(&sum) * size_of::<u64>())?;
        Ok(sum)
    })
}
