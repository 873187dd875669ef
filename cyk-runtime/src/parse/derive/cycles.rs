//! Keeps the first tree from going round a cycle.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::splits::{Derivations, Splits, children};
use crate::parse::derive::spans::Span;
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::limits::Limit;
use crate::tables::{Fact, SymbolId, Tables};

/// The steps for a few look-ups in a small `BTreeMap`.
const TREE_STEPS: usize = 2 * cost::SEARCH;

/// The open nodes of the tree whose symbols are cyclic, outermost first.
#[derive(Default)]
pub(super) struct Ancestors(pub(super) Vec<Span>);

impl Ancestors {
    /// Whether `child` has a derivation in which no ancestor comes up again over the same span.
    #[inline]
    pub(super) fn allow(
        &self,
        child: Span,
        tables: &Tables<'_>,
        derivations: &mut dyn Derivations,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        match self.0.last() {
            Some(&last) if last.covers_same(child) && tables.is(child.symbol, Fact::Cyclic) => {
                self.find_way_out(child, tables, derivations, budget)
            }
            _ => Ok(true),
        }
    }

    fn find_way_out(
        &self,
        child: Span,
        tables: &Tables<'_>,
        derivations: &mut dyn Derivations,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        // The symbols met so far, and whether each is known to have a way out.
        let banned = self.0.iter().rev().take_while(|ancestor| ancestor.covers_same(child));
        let mut is_free: BTreeMap<SymbolId, bool> = banned.map(|a| (a.symbol, false)).collect();
        budget.spend(TREE_STEPS * is_free.len())?;
        if is_free.insert(child.symbol, false).is_some() {
            return Ok(false);
        }
        // A head is free once the children over the same span of any one of its steps are.
        let mut steps = Vec::new();
        let (mut unexplored, mut splits) = (vec![child.symbol], Splits::default());
        while let Some(symbol) = unexplored.pop() {
            let span = Span { symbol, ..child };
            for rule in tables.rules_of(symbol) {
                derivations.splits(tables, rule, span, &mut splits, budget)?;
                for split in splits.iter() {
                    budget.spend(TREE_STEPS)?;
                    let needs = children(tables.body(rule), span, split).map(|part| {
                        let part = part.filter(|part| part.covers_same(child))?;
                        tables.is(part.symbol, Fact::Cyclic).then_some(part.symbol)
                    });
                    for need in needs.into_iter().flatten() {
                        is_free.entry(need).or_insert_with(|| {
                            unexplored.push(need);
                            false
                        });
                    }
                    steps.push((symbol, needs));
                }
            }
        }
        budget.release(splits.0);
        let mut changed = true;
        while changed && !is_free[&child.symbol] {
            changed = false;
            budget.spend(TREE_STEPS * steps.len())?;
            for (head, needs) in steps.iter().rev() {
                if !is_free[head] && needs.iter().flatten().all(|need| is_free[need]) {
                    is_free.insert(*head, true);
                    changed = true;
                }
            }
        }
        Ok(is_free[&child.symbol])
    }
}
