//! Gives each derivation of a length the same chance, by counting the derivations.
//!
//! This is the recursive method of random generation. A table holds the number of derivations of
//! each symbol for each length. A node takes each rule, and each way to split its length, with a
//! chance in proportion to the derivations that the choice leaves open.
//!
//! ```text
//! S -> S S | 'a'        length        1   2   3   4
//!                       derivations   1   1   2   5
//! ```
//!
//! Four letters split as 1 + 3, 2 + 2 or 3 + 1, with the chances 2/5, 1/5 and 2/5.
//!
//! Counting is quadratic in the length, and a sampler that is made `balanced` never needs it. So
//! the table is filled at the first draw.

use alloc::vec;
use alloc::vec::Vec;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicU32};

use super::dice::Dice;
use crate::generate::lengths::Lengths;
use crate::generate::usable::UsableGrammar;
use crate::support::budget::Budget;
use crate::support::float::BigFloat;
use crate::support::limits::Limit;
use crate::tables::{Body, SymbolId};

/// Looking at one rule for one length costs this many steps.
const RULE_STEPS: usize = 4;
/// Each way to split a length between two children costs this many steps.
const SPLIT_STEPS: usize = 8;

/// The words of a [`BigFloat`]. They are atomic because the first draw fills them in through a
/// shared reference, a sampler is `Sync`, and `alloc` has no lock. Threads that count at the same
/// time write the same values.
type AtomicCount = [AtomicU32; 4];

/// The table of counts.
pub(super) struct Uniform {
    /// The symbols that have rules, each after the symbols that can derive its whole word.
    order: Vec<SymbolId>,
    /// For each symbol, how many different lengths its words have within the table.
    length_counts: Vec<usize>,
    /// For each symbol and length, the number of derivations.
    counts: Vec<Vec<AtomicCount>>,
    /// Whether `counts` has been filled in.
    is_counted: AtomicBool,
}

impl Uniform {
    /// Makes an empty table for the lengths up to `up_to`. Fails if filling it would exceed the
    /// budget.
    pub(super) fn new(
        grammar: &UsableGrammar<'_>,
        lengths: &Lengths,
        up_to: u64,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        pay_for_counting(grammar, lengths, up_to, budget)?;
        let mut order = Vec::new();
        let mut length_counts = vec![0; grammar.symbol_count()];
        let mut counts = Vec::new();
        counts.resize_with(grammar.symbol_count(), Vec::new);
        for component in grammar.same_length_order().iter() {
            // No symbol of this grammar derives itself, so each component is a single symbol.
            let symbol = SymbolId(component.nodes[0]);
            if grammar.rules_of(symbol).is_empty() {
                continue;
            }
            order.push(symbol);
            let longest = lengths.longest(symbol).min(up_to);
            budget.charge((longest as usize + 1) * size_of::<AtomicCount>())?;
            counts[symbol.index()] = (0..=longest).map(|_| AtomicCount::default()).collect();
            length_counts[symbol.index()] =
                (0..=longest).filter(|&length| lengths.has(symbol, length)).count();
        }
        Ok(Self { order, length_counts, counts, is_counted: AtomicBool::new(false) })
    }

    /// Returns how many derivations of this length the symbol has.
    fn count(&self, symbol: SymbolId, length: u64) -> BigFloat {
        let [a, b, c, d] = &self.counts[symbol.index()][length as usize];
        BigFloat::from_words([a.load(Relaxed), b.load(Relaxed), c.load(Relaxed), d.load(Relaxed)])
    }

    /// Fills in the table, from the shortest length upwards.
    fn count_all(&self, grammar: &UsableGrammar<'_>, lengths: &Lengths) {
        for length in 0..self.counts[grammar.start.index()].len() as u64 {
            for &symbol in &self.order {
                if !lengths.has(symbol, length) {
                    continue;
                }
                let mut total = BigFloat::ZERO;
                self.find_choice(grammar, lengths, symbol, length, &mut |count| {
                    total = total + count;
                    false
                });
                let cells = &self.counts[symbol.index()][length as usize];
                for (cell, word) in cells.iter().zip(total.to_words()) {
                    cell.store(word, Relaxed);
                }
            }
        }
        self.is_counted.store(true, Release);
    }

    /// Goes through the choices with which `head` derives `length` letters. A choice is a right
    /// side and the length of its first child. `is_taken` gets each choice's number of derivations.
    /// Returns the first choice that is taken, or else the last choice.
    fn find_choice(
        &self,
        grammar: &UsableGrammar<'_>,
        lengths: &Lengths,
        head: SymbolId,
        length: u64,
        is_taken: &mut impl FnMut(BigFloat) -> bool,
    ) -> (Body, u64) {
        let mut choice = (Body::Empty, 0);
        for rule in grammar.rules_of(head) {
            let body = rule.body;
            let Body::Binary(left, right) = body else {
                if lengths.fits(body, length) {
                    choice = (body, length);
                    let child = body.children().next();
                    if is_taken(child.map_or(BigFloat::ONE, |child| self.count(child, length))) {
                        return choice;
                    }
                }
                continue;
            };
            // The child with fewer lengths is likely to be short, so its short lengths go first.
            let is_ascending =
                self.length_counts[left.index()] <= self.length_counts[right.index()];
            let mut splits = lengths.splits([left, right], length);
            while let Some(first) = if is_ascending { splits.next() } else { splits.next_back() } {
                if lengths.is_split([left, right], first, length) {
                    choice = (body, first);
                    if is_taken(self.count(left, first) * self.count(right, length - first)) {
                        return choice;
                    }
                }
            }
        }
        choice
    }

    /// Draws a right side with which `head` derives `length` letters, and the length of its first
    /// child.
    pub(super) fn choose(
        &self,
        grammar: &UsableGrammar<'_>,
        lengths: &Lengths,
        head: SymbolId,
        length: u64,
        dice: &mut Dice<'_>,
    ) -> (Body, u64) {
        if !self.is_counted.load(Acquire) {
            self.count_all(grammar, lengths);
        }
        let mut left_over = self.count(head, length) * BigFloat::new(dice.fraction());
        // If rounding leaves a remainder, the last choice takes it.
        self.find_choice(grammar, lengths, head, length, &mut |count| {
            let is_taken = left_over < count;
            left_over = left_over - count;
            is_taken
        })
    }
}

/// Spends the steps that filling in the table will take, since the first draw has no budget.
fn pay_for_counting(
    grammar: &UsableGrammar<'_>,
    lengths: &Lengths,
    up_to: u64,
    budget: &mut Budget,
) -> Result<(), Limit> {
    for head in grammar.symbols() {
        let longest = lengths.longest(head).min(up_to);
        for rule in grammar.rules_of(head) {
            // The left child's length `longest - room` goes with each length of the right child
            // that is at most `room`.
            let mut right_lengths = 0;
            for room in 0..=longest {
                let mut splits = 0;
                if let Body::Binary(left, right) = rule.body {
                    right_lengths += usize::from(lengths.has(right, room));
                    if lengths.has(left, longest - room) {
                        splits = right_lengths;
                    }
                }
                budget.spend(RULE_STEPS + SPLIT_STEPS * splits)?;
            }
        }
    }
    Ok(())
}

impl Clone for Uniform {
    fn clone(&self) -> Self {
        // The flag is read first, so that a copy which is marked as counted has every count.
        let is_counted = self.is_counted.load(Acquire).into();
        let copy = |count: &AtomicCount| count.each_ref().map(|word| word.load(Relaxed).into());
        let counts = self.counts.iter().map(|own| own.iter().map(copy).collect()).collect();
        Self {
            order: self.order.clone(),
            length_counts: self.length_counts.clone(),
            counts,
            is_counted,
        }
    }
}
