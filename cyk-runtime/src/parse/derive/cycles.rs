//! Keeps the tree that [`super::divide`] chooses from going round a cycle.
//!
//! If a symbol derives itself, always taking the earliest alternative could go on for ever. So no
//! node may have the same symbol, start and end as one of its ancestors. To spare the search any
//! backtracking, a child is allowed only if it has a *way out*: a whole derivation in which no
//! ancestor comes up again. That is the textbook fixed point for the symbols that derive some word,
//! here over the child's *stretch* of input, from its start to its end, and without the rules of
//! the ancestors that cover the same stretch.
//!
//! ```text
//! S -> A | 'a';  A -> S          on "a": A needs its ancestor S, so the tree is (S 'a')
//! S -> A | 'a';  A -> S | 'a'    on "a": A has a way out, so the tree is (S (A 'a'))
//! ```

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;
use alloc::vec;
use alloc::vec::Vec;

use super::splits::{Derivations, Splits, children};
use crate::parse::derive::spans::Span;
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::limits::Limit;
use crate::tables::{Fact, SymbolId, Tables};

/// The steps of the budget that are counted for a few look-ups in a small `BTreeMap`.
const MAP_STEPS: usize = 2 * cost::SEARCH;

/// The nodes on the path from the root to the current node, but only those whose symbols are
/// *cyclic*, which means that they can derive themselves.
#[derive(Default)]
pub(super) struct Ancestors {
    /// The outermost comes first.
    spans: Vec<Span>,
}

/// One rule and split by which `head` derives the same stretch of input as the child being checked.
struct Expansion {
    head: SymbolId,
    /// The children that are cyclic and cover that whole stretch. No others can lead to an
    /// ancestor. The left child comes first, and `None` stands for any other child, or for none.
    needs: [Option<SymbolId>; 2],
}

impl Ancestors {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.spans.len()
    }

    #[inline]
    pub(super) fn truncate(&mut self, length: usize) {
        self.spans.truncate(length);
    }

    #[inline]
    pub(super) fn push(&mut self, node: Span, budget: &mut Budget) -> Result<(), Limit> {
        budget.push(&mut self.spans, node)
    }

    /// Whether `child` has a derivation in which no ancestor comes up again over the same stretch
    /// of input.
    #[inline]
    pub(super) fn allow(
        &self,
        child: Span,
        tables: &Tables<'_>,
        derivations: &mut dyn Derivations,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        match self.spans.last() {
            Some(&last) if last.covers_same(child) && tables.is(child.symbol, Fact::Cyclic) => {
                self.find_way_out(child, tables, derivations, budget)
            }
            // Ancestors only get wider towards the root. So if the innermost covers more than the
            // child, none can come up again. A child that is not cyclic cannot lead back to one.
            _ => Ok(true),
        }
    }

    /// Does the work of [`Self::allow`] for a cyclic child that starts and ends where the last of
    /// `self.spans` does.
    fn find_way_out(
        &self,
        child: Span,
        tables: &Tables<'_>,
        derivations: &mut dyn Derivations,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        // By symbol: whether a way out has been found so far. The ancestors over the same stretch
        // are entered first. So `expand` lists no expansions for them, and they stay false.
        let mut has_way_out = BTreeMap::new();
        for ancestor in self.spans.iter().rev() {
            if !ancestor.covers_same(child) {
                break;
            }
            has_way_out.insert(ancestor.symbol, false);
        }
        budget.spend(MAP_STEPS * has_way_out.len())?;
        if has_way_out.contains_key(&child.symbol) {
            // The child itself repeats an ancestor.
            return Ok(false);
        }
        has_way_out.insert(child.symbol, false);
        let expansions = expand(child, &mut has_way_out, tables, derivations, budget)?;

        // A symbol has a way out once it has an expansion whose `needs` all have one.
        let mut changed = true;
        while changed && !has_way_out[&child.symbol] {
            changed = false;
            budget.spend(MAP_STEPS * expansions.len())?;
            for Expansion { head, needs } in expansions.iter().rev() {
                if !has_way_out[head] && needs.iter().flatten().all(|need| has_way_out[need]) {
                    has_way_out.insert(*head, true);
                    changed = true;
                }
            }
        }
        Ok(has_way_out[&child.symbol])
    }
}

/// Lists the expansions of `child`, and of every symbol that those need in turn. A needed symbol is
/// expanded only if it is not yet in `has_way_out`, where it is then entered as false.
fn expand(
    child: Span,
    has_way_out: &mut BTreeMap<SymbolId, bool>,
    tables: &Tables<'_>,
    derivations: &mut dyn Derivations,
    budget: &mut Budget,
) -> Result<Vec<Expansion>, Limit> {
    let mut expansions = Vec::new();
    let mut unexplored = vec![child.symbol];
    let mut splits = Splits::default();
    while let Some(head) = unexplored.pop() {
        let span = Span { symbol: head, ..child };
        for rule in tables.rules_of(head) {
            derivations.splits(tables, rule, span, &mut splits, budget)?;
            for split in splits.iter() {
                budget.spend(MAP_STEPS)?;
                let parts = children(tables.body(rule), span, split);
                let mut needs = [None; 2];
                for side in 0..2 {
                    let Some(part) = parts[side] else { continue };
                    if part.covers_same(child) && tables.is(part.symbol, Fact::Cyclic) {
                        needs[side] = Some(part.symbol);
                        if let Entry::Vacant(unseen) = has_way_out.entry(part.symbol) {
                            unseen.insert(false);
                            unexplored.push(part.symbol);
                        }
                    }
                }
                expansions.push(Expansion { head, needs });
            }
        }
    }
    budget.release(splits.blocks);
    Ok(expansions)
}
