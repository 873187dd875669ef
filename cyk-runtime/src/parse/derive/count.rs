//! Counts a forest's trees without listing them.
//!
//! This is the usual dynamic program, run children first. An edge has the product of its children's
//! counts, and a node has the sum over its edges. A forest with a cycle has infinitely many trees.
//!
//! ```text
//! S -> S S | 'a'   on "aaa"
//!
//! S 0..1, S 1..2, S 2..3     1 each
//! S 0..2, S 1..3             1 * 1 = 1 each
//! S 0..3                     1 * 1 + 1 * 1 = 2
//! ```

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

/// Returns the number of trees in the forest.
pub(crate) fn count(graph: &Graph, budget: &mut Budget) -> Result<Count, Limit> {
    if graph.order.has_cycle() {
        return Ok(Count::Infinite);
    }
    // `evaluate` computes a value for every node, children first, and returns that of the root.
    let count = graph.evaluate(budget, |edges, counts, _| Ok(count_node(edges, counts)))?;
    Ok(count.map_or(Count::Overflow, Count::Finite))
}

/// Returns the number of derivations of a node with these edges, given the `counts` of the nodes
/// below it, indexed by vertex. `None` stands for a number too large for `u128`.
fn count_node(edges: &[Edge], counts: &[Option<u128>]) -> Option<u128> {
    let mut sum = 0_u128;
    for edge in edges {
        let mut product = 1_u128;
        for child in edge.children() {
            product = product.checked_mul(counts[to_usize(child)]?)?;
        }
        sum = sum.checked_add(product)?;
    }
    Some(sum)
}

/// Returns the number of trees in a forest without cycles, however large that number is.
#[cfg(feature = "bigint")]
pub(crate) fn count_exact(
    graph: &Graph,
    budget: &mut Budget,
) -> Result<num_bigint::BigUint, Limit> {
    use num_bigint::BigUint;

    /// This many multiplications of 64-bit digits count as one step of the budget.
    const PRODUCTS_PER_STEP: usize = 4;

    let digits = |number: &BigUint| number.iter_u64_digits().len();
    graph.evaluate(budget, |edges, counts: &[BigUint], budget| {
        let mut sum = BigUint::default();
        for edge in edges {
            // Side 0 is the left child, and side 1 the right. A terminal does not count as a child.
            let count_of = |side| edge.child(side).map(|child| &counts[to_usize(child)]);
            match [count_of(0), count_of(1)] {
                [Some(left), Some(right)] => {
                    budget.spend(digits(left).saturating_mul(digits(right)) / PRODUCTS_PER_STEP)?;
                    sum += left * right;
                }
                [Some(only), None] | [None, Some(only)] => sum += only,
                // A rule with only terminals, or with no symbols, has exactly one derivation.
                [None, None] => sum += 1_u32,
            }
        }
        // `spend` above counts steps of work, and `charge` counts the bytes that the sum takes.
        budget.charge(digits(&sum) * size_of::<u64>())?;
        Ok(sum)
    })
}
