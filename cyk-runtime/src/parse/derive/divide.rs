//! Divides a node's span among its children, by the *tie-break*, the order of preference that picks
//! one tree out of many: the earliest alternative, then the longest first child, the longest second
//! child and so on, without going round a cycle.
//!
//! A right side is read as an automaton whose *states* are its prefixes (see [`is_state`]). The
//! table is indexed by where spans end, so children can only be found from right to left, and
//! taking the longest each time would favour the wrong end. Instead, a best-first search goes back
//! from the node's end, and always continues at the rightmost position that is waiting. A state is
//! then first reached at a position with its longest next child, and the first path to reach the
//! first child is the best. The method is our own. It resembles Dijkstra's algorithm, with
//! positions for distances.
//!
//! ```text
//! S -> A A A;  A -> 'a' | 'a' 'a'   on "aaaa", shortened to   S -> P A;  P -> A A
//!
//! step   rule       split   right child   next step   then
//! 0                 4                                 S -> P A offers the splits 3 and 2
//! 1      S -> P A   3       A 3..4        0           P -> A A offers the splits 2 and 1
//! 2      S -> P A   2       A 2..4        0           P -> A A has only 1, offered already
//! 3      P -> A A   2       A 2..3        1           the left child A 0..2 is no state: done
//! ```
//!
//! To *offer* a split is to queue it, and a *step* is a split that has been taken from the queue.
//! Steps 2 and 3 both split at 2, and the older offer is taken first. Following "next step" from
//! the last gives the path 3, 1, 0, and so the children `A 0..2`, `A 2..3` and `A 3..4`.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use super::allowance::Allowance;
use super::cycles::Ancestors;
use super::splits::{Derivations, Splits, children, is_state};
use super::walk::{Chooser, Part};
use crate::parse::derive::spans::Span;
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{BLOCK_SIZE, block_and_bit, halves, to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Body, Fact, RuleId, SymbolId, Tables};

/// One link of a path from a position within the node to the node's end. It has nothing to do with
/// the steps that a [`Budget`] counts.
#[derive(Clone, Copy)]
struct Step {
    rule: RuleId,
    /// Where `rule` is split.
    position: u32,
    /// The index of the step to the right. `rule` ends at that step's position.
    next: u32,
}

/// Steps that the search may yet take. They differ only in their positions, which lie in one
/// *block*: the 64 positions that one `u64` of a bit set covers.
#[derive(Clone, Copy)]
struct Offer {
    rule: RuleId,
    /// The `next` of each of the steps.
    next: u32,
    /// A bit for each position that is still to be tried. The offer's key in the queue tells the
    /// block.
    splits: u64,
}

/// Packs the index of an offer and its rightmost split into a key for the queue. The greatest key
/// has the rightmost split and, among equals, the oldest offer.
#[inline(always)]
fn pack_key(offer: u32, split: u32) -> u64 {
    u64::from(split) << 32 | u64::from(!offer)
}

/// Returns the offer and the split that [`pack_key`] was given.
#[inline(always)]
fn unpack_key(key: u64) -> (u32, u32) {
    let [inverted_offer, split] = halves(key);
    (!inverted_offer, split)
}

/// Chooses the rule and the children of each node by the tie-break. Its buffers are reused from one
/// node to the next.
pub(super) struct Divider<'a> {
    tables: &'a Tables<'a>,
    /// The derivations to choose among.
    derivations: &'a mut dyn Derivations,
    allowance: Allowance,
    /// The node and those above it in the tree, if their symbols can derive themselves.
    ancestors: Ancestors,
    /// The span being divided.
    node: Span,
    /// The steps taken so far, in order of preference. Step 0 stands for the node's end.
    steps: Vec<Step>,
    /// The offers made so far. An older offer continues a step that is at least as good.
    offers: Vec<Offer>,
    /// A key from [`pack_key`] for each offer that has a split left.
    queue: BinaryHeap<u64>,
    /// For each left child and block, the splits that have been offered. Only the first offer of a
    /// split can be on the best path. `explore` and `note_state` keep marks of their own here too.
    offered: Map<2, u64>,
    /// The states that are still to be explored at the position of the newest step.
    states: Vec<SymbolId>,
    /// A buffer for the candidate splits of one rule.
    splits: Splits,
    /// The first run of rounds found that could be left out or repeated without leaving the
    /// language, if any. The span's symbol is the repetition that they belong to.
    /// `generate/pump.rs` uses it to make longer and shorter words.
    pub(super) optional_rounds: Option<Span>,
}

/// A [`Part`] is a span whose children are to be chosen. Its `context` is the number of entries in
/// `ancestors` that lie above it in the tree.
impl Chooser for Divider<'_> {
    fn choose(
        &mut self,
        Part { span, context, .. }: Part,
        children: &mut Vec<Part>,
        budget: &mut Budget,
    ) -> Result<RuleId, Limit> {
        let tables = self.tables;
        self.ancestors.truncate(to_usize(context));
        if tables.is_named(span.symbol) && tables.is(span.symbol, Fact::Cyclic) {
            self.ancestors.push(span, budget)?;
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
            steps: Vec::new(),
            offers: Vec::new(),
            queue: BinaryHeap::new(),
            offered: Map::default(),
            states: Vec::new(),
            splits: Splits::default(),
            optional_rounds: None,
        })
    }

    pub(super) fn release(self, budget: &mut Budget) {
        self.allowance.release(budget);
        budget.release(self.steps);
        budget.release(self.offers);
        self.offered.release(budget);
    }

    /// Whether the node being divided is a repetition.
    fn is_repetition(&self) -> bool {
        self.tables.is(self.node.symbol, Fact::Repetition)
    }

    /// Whether `symbol` is a state of the node being divided.
    #[inline]
    fn is_state(&self, symbol: SymbolId) -> bool {
        is_state(self.tables, self.node.symbol, symbol)
    }

    /// Searches for the best path through `rule`, and returns whether there is one. If so, it
    /// begins at the newest step. The rules of a repetition are not alternatives, so they are all
    /// searched at once, whatever `rule` is.
    fn search(&mut self, rule: RuleId, budget: &mut Budget) -> Result<bool, Limit> {
        self.derivations.begin_search(self.node.end);
        self.steps.clear();
        self.offers.clear();
        self.queue.clear();
        self.offered.clear();
        self.states.clear();
        // This is step 0. Paths end at it, so its `rule` and `next` are only placeholders.
        budget.push(&mut self.steps, Step { rule, position: self.node.end, next: 0 })?;
        if self.is_repetition() {
            budget.push(&mut self.states, self.node.symbol)?;
        } else if self.explore(rule, budget)? {
            return Ok(true);
        }
        loop {
            while let Some(state) = self.states.pop() {
                // A state is *initial* if it can stand for no children at all, like the `R` of
                // `R -> () | R B`. At the node's start, such a state completes the path.
                if self.position() == self.node.start && self.tables.is(state, Fact::Initial) {
                    return Ok(true);
                }
                for rule in self.tables.rules_of(state) {
                    if self.explore(rule, budget)? {
                        return Ok(true);
                    }
                }
            }
            let Some(key) = self.queue.pop() else { return Ok(false) };
            let (offer_index, position) = unpack_key(key);
            let (block, bit) = block_and_bit(position);
            let offer = &mut self.offers[to_usize(offer_index)];
            offer.splits ^= bit;
            let Offer { rule, next, .. } = *offer;
            let left = self.left_child(rule);
            self.allowance.grant(position, self.tables.effort(left), budget);
            budget.push(&mut self.steps, Step { rule, position, next })?;
            // A left child that is no state is the node's first child, so the path is complete.
            if !self.is_state(left) {
                return Ok(true);
            }
            self.enqueue(offer_index, block, budget)?;
            budget.push(&mut self.states, left)?;
        }
    }

    /// Returns the position of the newest step.
    #[inline]
    fn position(&self) -> u32 {
        self.steps[self.steps.len() - 1].position
    }

    #[inline]
    fn left_child(&self, rule: RuleId) -> SymbolId {
        self.tables.body(rule).children().next().expect("only rules with children are offered")
    }

    /// Offers the steps that split `rule` where it ends at the newest step. Returns true if the
    /// rule completes the path at once, as no other path can then be better.
    fn explore(&mut self, rule: RuleId, budget: &mut Budget) -> Result<bool, Limit> {
        let (start, end) = (self.node.start, self.position());
        let body = self.tables.body(rule);
        let next = to_u32(self.steps.len() - 1);
        let span = Span::new(self.tables.head(rule), start, end);
        self.derivations.candidates(rule, span, &mut self.splits, budget)?;
        if self.splits.blocks.is_empty() {
            return Ok(false);
        }
        match body {
            // The rule has a candidate, so it derives `span`, and there are no children to find.
            Body::Empty | Body::Terminal(_) => Ok(true),
            Body::Unit(state) if self.is_state(state) => {
                // Each state is explored once at a position. No real block has the number `!block`,
                // so this mark cannot be taken for an offered split.
                let (block, bit) = block_and_bit(end);
                if self.mark_offered(state, !block, bit, budget)? != 0 {
                    budget.push(&mut self.states, state)?;
                }
                Ok(false)
            }
            Body::Unit(symbol) => {
                let is_allowed = self.is_allowed(Span { symbol, ..span }, budget)?;
                if is_allowed {
                    budget.push(&mut self.steps, Step { rule, position: end, next })?;
                }
                Ok(is_allowed)
            }
            Body::Binary(left, right) => self.offer_splits(rule, left, right, budget),
        }
    }

    /// Does the work of [`Self::explore`] for a rule with the children `left` and `right`, whose
    /// candidates are in `self.splits`.
    fn offer_splits(
        &mut self,
        rule: RuleId,
        left: SymbolId,
        right: SymbolId,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let (start, end) = (self.node.start, self.position());
        let left_is_state = self.is_state(left);
        let next = to_u32(self.steps.len() - 1);
        let (start_block, start_bit) = block_and_bit(start);
        let (end_block, end_bit) = block_and_bit(end);
        for index in 0..self.splits.blocks.len() {
            let (block, mut splits) = self.splits.blocks[index];
            // A split at either end gives one child the rule's whole span, which may close a cycle.
            if block == end_block
                && splits & end_bit != 0
                && !left_is_state
                && !self.is_allowed(Span::new(left, start, end), budget)?
            {
                splits ^= end_bit;
            }
            if block == start_block && splits & start_bit != 0 {
                if !self.is_allowed(Span::new(right, start, end), budget)? {
                    splits ^= start_bit;
                } else if left_is_state && self.tables.is(left, Fact::Initial) {
                    // Nothing need come before `right`, so it is the first child.
                    budget.push(&mut self.steps, Step { rule, position: start, next })?;
                    return Ok(true);
                }
            }
            splits = self.mark_offered(left, block, splits, budget)?;
            if splits != 0 {
                budget.push(&mut self.offers, Offer { rule, next, splits })?;
                self.enqueue(to_u32(self.offers.len() - 1), block, budget)?;
            }
        }
        Ok(false)
    }

    /// Whether `child` can be derived without going round a cycle.
    #[inline]
    fn is_allowed(&mut self, child: Span, budget: &mut Budget) -> Result<bool, Limit> {
        self.ancestors.allow(child, self.tables, self.derivations, budget)
    }

    /// Adds `bits` to `offered` for this symbol and block, and returns the bits that are new there.
    #[inline]
    fn mark_offered(
        &mut self,
        symbol: SymbolId,
        block: u32,
        bits: u64,
        budget: &mut Budget,
    ) -> Result<u64, Limit> {
        budget.spend(cost::HASH)?;
        let known = self.offered.entry([symbol.0, block], 0, budget)?;
        let new = bits & !*known;
        *known |= bits;
        Ok(new)
    }

    /// Puts an offer into the queue at its rightmost split whose left child derives its span, and
    /// drops the splits to the right of that. If there is no such split, the offer is not queued.
    #[inline]
    fn enqueue(&mut self, offer_index: u32, block: u32, budget: &mut Budget) -> Result<(), Limit> {
        let left = self.left_child(self.offers[to_usize(offer_index)].rule);
        let offer = &mut self.offers[to_usize(offer_index)];
        while let Some(last) = offer.splits.checked_ilog2() {
            let left = Span::new(left, self.node.start, block * BLOCK_SIZE + last);
            // `candidates` has already checked the left child of a split at the rule's end.
            if left.end == self.steps[to_usize(offer.next)].position
                || self.derivations.confirms(left, budget)?
            {
                // This pays for the key's pass through the queue, and as much again for making it a
                // step, since `search` spends nothing when it pops a key.
                budget.spend(2 * cost::QUEUE)?;
                budget.require((self.queue.len() * size_of::<u64>()) as u128)?;
                self.queue.push(pack_key(offer_index, left.end));
                break;
            }
            offer.splits ^= 1 << last;
        }
        Ok(())
    }

    /// Follows the path that the search has found, and pushes the node's children onto `out` so
    /// that the leftmost is on top.
    fn follow_path(&mut self, out: &mut Vec<Part>, budget: &mut Budget) -> Result<(), Limit> {
        let tables = self.tables;
        let first_child = out.len();
        let context = to_u32(self.ancestors.len());
        self.offered.clear();
        let mut index = self.steps.len() - 1;
        while index != 0 {
            let Step { rule, position, next } = self.steps[index];
            index = to_usize(next);
            let whole = Span::new(tables.head(rule), self.node.start, self.steps[index].position);
            let [left, right] = children(tables.body(rule), whole, position);
            // The children within a state have already been pushed, as the path runs from the left.
            let (state, left) = match left {
                Some(span) if self.is_state(span.symbol) => (left, None),
                _ => (None, left),
            };
            for child in [left, right] {
                if let Some(span) = child
                    && !tables.is(span.symbol, Fact::Wrapper)
                {
                    // Only one derivation of each span is chosen here, so the rank is always 0.
                    budget.push(out, Part { span, rank: 0, context })?;
                }
            }
            if self.optional_rounds.is_none() && self.is_repetition() {
                if let Some(state) = state {
                    self.note_state(state, budget)?;
                }
                self.note_state(whole, budget)?;
            }
        }
        out[first_child..].reverse();
        Ok(())
    }

    /// Notes that a repetition's path is in this state at `state.end`. If it was in the same state
    /// at an earlier position, the rounds in between are a loop of the automaton, and so are
    /// optional.
    fn note_state(&mut self, state: Span, budget: &mut Budget) -> Result<(), Limit> {
        // The search is over, so `offered` is free to hold the first position of each state.
        // The block in the key is not needed for that, and is always 0.
        let stored = *self.offered.entry([state.symbol.0, 0], state.end.into(), budget)?;
        // The position is the low half of the stored `u64`.
        let [first, _] = halves(stored);
        if first < state.end && self.optional_rounds.is_none() {
            self.optional_rounds = Some(Span::new(self.node.symbol, first, state.end));
        }
        Ok(())
    }
}
