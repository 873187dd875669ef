//! Divides a node's span among its children, making the leftmost longest.
//!
//! The shortened grammar takes a long rule apart from the right, so choosing as we go would favour
//! the wrong end. Instead every way back from the node's end is explored, later positions first.
//! Each prefix remembers the first way in which it was reached, which has its longest next child.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::cycles::Ancestors;
use super::splits::{Derivations, children};
use crate::budget::Budget;
use crate::cyk::spans::Span;
use crate::limits::Limit;
use crate::support::int::{narrow, wide};
use crate::tables::{Fact, RuleId, SymbolId, Tables};

/// Among prefixes with one end, the longer rank higher. Their numbers already do; these two frame
/// them.
const WHOLE: u32 = u32::MAX;
const FIRST_CHILD: u32 = 0;

/// `symbol` derives the node's span up to `end`, and `child` goes on from there to `next`.
/// The order of the fields is the order of exploration.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Prefix {
    end: u32,
    rank: u32,
    symbol: SymbolId,
    next: Reverse<u32>,
    /// Stopping comes before one more round that is empty.
    child: Reverse<Option<SymbolId>>,
}

pub(super) struct Divider<'a, D> {
    tables: &'a Tables<'a>,
    derivations: &'a mut D,
    pub(super) ancestors: Ancestors,
    /// In order of exploration, so a lower index never has an earlier end.
    reached: Vec<Prefix>,
    waiting: BinaryHeap<Prefix>,
    splits: Vec<u32>,
    /// The children of the node last divided, from the left.
    pub(super) children: Vec<Span>,
    /// A round of a repetition that could be left out or repeated, if one has been seen.
    pub(super) spare_round: Option<Span>,
}

impl<'a, D: Derivations> Divider<'a, D> {
    pub(super) fn new(tables: &'a Tables<'a>, derivations: &'a mut D) -> Self {
        Self {
            tables,
            derivations,
            ancestors: Ancestors::default(),
            reached: Vec::new(),
            waiting: BinaryHeap::new(),
            splits: Vec::new(),
            children: Vec::new(),
            spare_round: None,
        }
    }

    /// Finds the earliest rule that derives `node`, and fills `children`.
    pub(super) fn divide(&mut self, node: Span, budget: &mut Budget) -> Result<RuleId, Limit> {
        let is_repetition = self.tables.is(node.symbol, Fact::Repetition);
        let whole = Prefix {
            end: node.end,
            rank: WHOLE,
            symbol: node.symbol,
            next: Reverse(0),
            child: Reverse(None),
        };
        self.children.clear();
        self.waiting.clear();
        budget.reserve(&mut self.reached, 1)?;
        for rule in self.tables.rules_of(node.symbol) {
            self.reached.clear();
            self.reached.push(whole);
            let is_done = if is_repetition {
                self.explore_all_rules(node, budget)?
            } else {
                self.explore(rule, node, budget)?
            };
            if is_done || self.search(node, budget)? {
                self.follow_path(node, budget)?;
                return Ok(rule);
            }
        }
        unreachable!("a node is only visited if it has a derivation")
    }

    /// Whether the start of the node can be reached. If so, the last of `reached` is there.
    #[inline]
    fn search(&mut self, node: Span, budget: &mut Budget) -> Result<bool, Limit> {
        while let Some(prefix) = self.waiting.pop() {
            let last = self.reached[self.reached.len() - 1];
            if (prefix.end, prefix.rank, prefix.symbol) == (last.end, last.rank, last.symbol) {
                continue;
            }
            budget.allow(1);
            budget.push(&mut self.reached, prefix)?;
            if prefix.rank == FIRST_CHILD {
                budget
                    .push(&mut self.children, Span::new(prefix.symbol, node.start, prefix.end))?;
                return Ok(true);
            }
            if self.explore_all_rules(node, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    fn explore_all_rules(&mut self, node: Span, budget: &mut Budget) -> Result<bool, Limit> {
        for rule in self.tables.rules_of(self.reached[self.reached.len() - 1].symbol) {
            if self.explore(rule, node, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Queues the shorter prefixes that `rule` leads to from the last one reached. Returns true if
    /// the rule applies and has no children, so that the start is reached already.
    #[inline]
    fn explore(&mut self, rule: RuleId, node: Span, budget: &mut Budget) -> Result<bool, Limit> {
        let tables = self.tables;
        let index = self.reached.len() - 1;
        let span = Span::new(self.reached[index].symbol, node.start, self.reached[index].end);
        self.derivations.splits(rule, span, &mut self.splits, budget)?;
        'splits: for &split in &self.splits {
            let [Some(left), right] = children(tables.body(rule), span, split) else {
                return Ok(true);
            };
            let rank = if tables.is(left.symbol, Fact::Prefix) {
                left.symbol.0
            } else if left.symbol == node.symbol && tables.is(node.symbol, Fact::Repetition) {
                WHOLE
            } else {
                FIRST_CHILD
            };
            for child in [(rank == FIRST_CHILD).then_some(left), right].into_iter().flatten() {
                if !self.ancestors.allow(child, tables, self.derivations, budget)? {
                    continue 'splits;
                }
            }
            let (next, child) = (Reverse(narrow(index)), Reverse(right.map(|right| right.symbol)));
            budget.spend(16)?;
            budget.require((self.waiting.len() * size_of::<Prefix>()) as u128)?;
            self.waiting.push(Prefix { end: left.end, rank, symbol: left.symbol, next, child });
        }
        Ok(false)
    }

    fn follow_path(&mut self, node: Span, budget: &mut Budget) -> Result<(), Limit> {
        let mut index = self.reached.len() - 1;
        while index != 0 {
            let prefix = self.reached[index];
            index = wide(prefix.next.0);
            if let Some(child) = prefix.child.0 {
                let child = Span::new(child, prefix.end, self.reached[index].end);
                budget.push(&mut self.children, child)?;
                if prefix.rank == WHOLE {
                    self.spare_round.get_or_insert(Span { symbol: node.symbol, ..child });
                }
            }
        }
        Ok(())
    }
}
