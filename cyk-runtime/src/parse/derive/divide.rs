//! Chooses the first derivation: the earliest alternative, then the longest leftmost child, and no
//! cycle.
//!
//! A right side is an automaton whose states are its prefixes, and the table can be asked only from
//! the right, so choosing as we go would favour the wrong end. Instead the search goes back from the
//! node's end, later positions first. A state is then first reached at a position with its longest
//! next child, and the first path to reach the node's start is the best.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use super::allowance::Allowance;
use super::cycles::Ancestors;
use super::splits::{Derivations, Splits, children, is_state};
use super::walk::{Choices, Part};
use crate::parse::derive::spans::Span;
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{block_and_bit, halves, to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Body, Fact, RuleId, SymbolId, Tables};

/// `rule` is split at `position`, and ends where the step `next` of the path is.
#[derive(Clone, Copy)]
struct Step {
    rule: RuleId,
    position: u32,
    next: u32,
}

/// Steps with one rule and successor, at some positions of one block.
#[derive(Clone, Copy)]
struct Offer {
    rule: RuleId,
    next: u32,
    splits: u64,
}

pub(super) struct Divider<'a> {
    tables: &'a Tables<'a>,
    derivations: &'a mut dyn Derivations,
    allowance: Allowance,
    ancestors: Ancestors,
    /// The span being divided.
    node: Span,
    /// From the best way of going on to the worst. The first stands for the node's end.
    reached: Vec<Step>,
    /// In the order of their successors.
    offers: Vec<Offer>,
    /// `last split << 32 | !offer`, for each offer that has one.
    waiting: BinaryHeap<u64>,
    /// By symbol and block: the splits that have been offered with it on the left.
    offered: Map<2, u64>,
    /// The states to explore at the position last reached.
    states: Vec<SymbolId>,
    splits: Splits,
    /// Rounds of a repetition that could be left out or repeated, if any have been seen.
    pub(super) optional_rounds: Option<Span>,
}

impl Choices for Divider<'_> {
    fn choose(
        &mut self,
        Part { span, context, .. }: Part,
        children: &mut Vec<Part>,
        budget: &mut Budget,
    ) -> Result<RuleId, Limit> {
        let tables = self.tables;
        self.ancestors.0.truncate(to_usize(context));
        if tables.is_named(span.symbol) && tables.is(span.symbol, Fact::Cyclic) {
            budget.push(&mut self.ancestors.0, span)?;
        }
        self.node = span;
        for rule in tables.rules_of(span.symbol) {
            if self.search(rule, budget)? {
                self.follow_path(children, budget)?;
                return Ok(rule);
            }
        }
        unreachable!("a node is only visited if it has a derivation")
    }
}

impl<'a> Divider<'a> {
    pub(super) fn new(
        tables: &'a Tables<'a>,
        derivations: &'a mut dyn Derivations,
        root: Span,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        Ok(Self {
            tables,
            derivations,
            allowance: Allowance::new(root.end, budget)?,
            ancestors: Ancestors::default(),
            node: root,
            reached: Vec::new(),
            offers: Vec::new(),
            waiting: BinaryHeap::new(),
            offered: Map::default(),
            states: Vec::new(),
            splits: Splits::default(),
            optional_rounds: None,
        })
    }

    pub(super) fn release(self, budget: &mut Budget) {
        self.allowance.release(budget);
        budget.release(self.reached);
        budget.release(self.offers);
        self.offered.release(budget);
    }

    fn is_repetition(&self) -> bool {
        self.tables.is(self.node.symbol, Fact::Repetition)
    }

    #[inline]
    fn is_state(&self, symbol: SymbolId) -> bool {
        is_state(self.tables, self.node.symbol, symbol)
    }

    /// Whether the node can be derived with `rule`, or a repetition with any of its rules. If so,
    /// the path begins with the last of `reached`.
    fn search(&mut self, rule: RuleId, budget: &mut Budget) -> Result<bool, Limit> {
        self.derivations.begin_search(self.node.end);
        self.reached.clear();
        self.offers.clear();
        self.waiting.clear();
        self.offered.clear();
        self.states.clear();
        budget.push(&mut self.reached, Step { rule, position: self.node.end, next: 0 })?;
        if self.is_repetition() {
            budget.push(&mut self.states, self.node.symbol)?;
        } else if self.explore(rule, budget)? {
            return Ok(true);
        }
        loop {
            while let Some(state) = self.states.pop() {
                if self.position() == self.node.start && self.tables.is(state, Fact::Initial) {
                    return Ok(true);
                }
                for rule in self.tables.rules_of(state) {
                    if self.explore(rule, budget)? {
                        return Ok(true);
                    }
                }
            }
            let Some([inverse, position]) = self.waiting.pop().map(halves) else {
                return Ok(false);
            };
            let offer = &mut self.offers[to_usize(!inverse)];
            offer.splits ^= block_and_bit(position).1;
            let Offer { rule, next, .. } = *offer;
            let left = self.left(rule);
            self.allowance.grant(position, self.tables.effort(left), budget);
            budget.push(&mut self.reached, Step { rule, position, next })?;
            if !self.is_state(left) {
                return Ok(true);
            }
            self.enqueue(!inverse, position / 64, budget)?;
            budget.push(&mut self.states, left)?;
        }
    }

    /// Of the step last reached.
    #[inline]
    fn position(&self) -> u32 {
        self.reached[self.reached.len() - 1].position
    }

    #[inline]
    fn left(&self, rule: RuleId) -> SymbolId {
        self.tables.body(rule).children().next().expect("only rules with children are offered")
    }

    /// Offers the steps that `rule` leads to from the last one reached. Returns true if it leads
    /// straight to the node's start, which no other path can better.
    fn explore(&mut self, rule: RuleId, budget: &mut Budget) -> Result<bool, Limit> {
        let (start, end, body) = (self.node.start, self.position(), self.tables.body(rule));
        let next = to_u32(self.reached.len() - 1);
        let span = Span::new(self.tables.head(rule), start, end);
        self.derivations.candidates(rule, span, &mut self.splits, budget)?;
        if self.splits.0.is_empty() {
            return Ok(false);
        }
        match body {
            Body::Empty | Body::Terminal(_) => Ok(true),
            Body::Unit(state) if self.is_state(state) => {
                // No block has such a number, so this marks a state as explored at a position.
                let (block, bit) = block_and_bit(end);
                if self.take_new(state, !block, bit, budget)? != 0 {
                    budget.push(&mut self.states, state)?;
                }
                Ok(false)
            }
            Body::Unit(symbol) => {
                let is_allowed = self.is_allowed(Span { symbol, ..span }, budget)?;
                if is_allowed {
                    budget.push(&mut self.reached, Step { rule, position: end, next })?;
                }
                Ok(is_allowed)
            }
            Body::Binary(left, right) => self.offer_splits(rule, (left, right), budget),
        }
    }

    fn offer_splits(
        &mut self,
        rule: RuleId,
        (left, right): (SymbolId, SymbolId),
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let (start, end, is_state) = (self.node.start, self.position(), self.is_state(left));
        let next = to_u32(self.reached.len() - 1);
        let (at_start, at_end) = (block_and_bit(start), block_and_bit(end));
        for index in 0..self.splits.0.len() {
            let (block, mut splits) = self.splits.0[index];
            let has = |(own, bit): (u32, u64), splits: u64| own == block && splits & bit != 0;
            if has(at_end, splits)
                && !is_state
                && !self.is_allowed(Span::new(left, start, end), budget)?
            {
                splits ^= at_end.1;
            }
            if has(at_start, splits) {
                if !self.is_allowed(Span::new(right, start, end), budget)? {
                    splits ^= at_start.1;
                } else if is_state && self.tables.is(left, Fact::Initial) {
                    budget.push(&mut self.reached, Step { rule, position: start, next })?;
                    return Ok(true);
                }
            }
            splits = self.take_new(left, block, splits, budget)?;
            if splits != 0 {
                budget.push(&mut self.offers, Offer { rule, next, splits })?;
                self.enqueue(to_u32(self.offers.len() - 1), block, budget)?;
            }
        }
        Ok(false)
    }

    #[inline]
    fn is_allowed(&mut self, child: Span, budget: &mut Budget) -> Result<bool, Limit> {
        self.ancestors.allow(child, self.tables, self.derivations, budget)
    }

    /// Those of `bits` that were not in `offered` before.
    #[inline]
    fn take_new(
        &mut self,
        symbol: SymbolId,
        block: u32,
        bits: u64,
        budget: &mut Budget,
    ) -> Result<u64, Limit> {
        budget.spend(cost::HASH)?;
        let known = self.offered.entry([symbol.0, block], 0, budget)?;
        Ok(bits & !core::mem::replace(known, *known | bits))
    }

    /// Makes an offer wait at the last of its splits that holds.
    #[inline]
    fn enqueue(&mut self, number: u32, block: u32, budget: &mut Budget) -> Result<(), Limit> {
        let left = self.left(self.offers[to_usize(number)].rule);
        let offer = &mut self.offers[to_usize(number)];
        while let Some(last) = offer.splits.checked_ilog2() {
            let left = Span::new(left, self.node.start, block * 64 + last);
            if left.end == self.reached[to_usize(offer.next)].position
                || self.derivations.confirms(left, budget)?
            {
                budget.spend(2 * cost::QUEUE)?;
                budget.require((self.waiting.len() * size_of::<u64>()) as u128)?;
                self.waiting.push(u64::from(left.end) << 32 | u64::from(!number));
                break;
            }
            offer.splits ^= 1 << last;
        }
        Ok(())
    }

    fn follow_path(&mut self, out: &mut Vec<Part>, budget: &mut Budget) -> Result<(), Limit> {
        let (tables, from, context) = (self.tables, out.len(), to_u32(self.ancestors.0.len()));
        self.offered.clear();
        let mut index = self.reached.len() - 1;
        while index != 0 {
            let Step { rule, position, next } = self.reached[index];
            index = to_usize(next);
            let whole = Span::new(tables.head(rule), self.node.start, self.reached[index].position);
            let [left, right] = children(tables.body(rule), whole, position);
            let state = left.filter(|left| self.is_state(left.symbol));
            for span in [left.filter(|_| state.is_none()), right].into_iter().flatten() {
                if !tables.is(span.symbol, Fact::Wrapper) {
                    budget.push(out, Part { span, rank: 0, context })?;
                }
            }
            if self.optional_rounds.is_none() && self.is_repetition() {
                state.into_iter().chain([whole]).try_for_each(|at| self.note_state(at, budget))?;
            }
        }
        out[from..].reverse();
        Ok(())
    }

    /// A repetition that comes to one state twice can do without what lies between.
    fn note_state(&mut self, state: Span, budget: &mut Budget) -> Result<(), Limit> {
        let [first, _] =
            halves(*self.offered.entry([state.symbol.0, 0], state.end.into(), budget)?);
        if first < state.end {
            self.optional_rounds.get_or_insert(Span::new(self.node.symbol, first, state.end));
        }
        Ok(())
    }
}
