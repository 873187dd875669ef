//! Gives each derivation of a length the same chance, by counting them.
//!
//! Counting is quadratic in the length, and a sampler that is made `balanced` never needs it. So it
//! waits for the first draw.

use alloc::vec;
use alloc::vec::Vec;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicU32};

use super::dice::Dice;
use crate::generate::lengths::Lengths;
use crate::generate::usable::Usable;
use crate::support::budget::Budget;
use crate::support::float::BigFloat;
use crate::support::limits::Limit;
use crate::tables::{Body, SymbolId};

/// The steps for looking at a rule, and for each way to split a length between its children.
const RULE_STEPS: usize = 4;
const SPLIT_STEPS: usize = 8;

/// A sampler is `Sync`, and `alloc` has no lock. Threads that count at once write the same values.
type Count = [AtomicU32; 4];

pub(super) struct Uniform {
    /// The usable symbols, each after those that can derive all of its word.
    order: Vec<SymbolId>,
    /// By symbol: how many lengths it has.
    length_counts: Vec<usize>,
    /// By symbol and length.
    counts: Vec<Vec<Count>>,
    is_counted: AtomicBool,
}

impl Uniform {
    /// Fails if counting up to that length would exceed the budget.
    pub(super) fn new(
        usable: &Usable<'_>,
        lengths: &Lengths,
        up_to: u64,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let up_to_longest = |symbol| 0..=lengths.longest(symbol).min(up_to);
        for (head, body) in usable.rules() {
            let (longest, mut rights) = (*up_to_longest(head).end(), 0_usize);
            for second in 0..=longest {
                let mut splits = 0;
                if let Body::Binary(left, right) = body {
                    rights += usize::from(lengths.has(right, second));
                    splits = rights * usize::from(lengths.has(left, longest - second));
                }
                budget.spend(RULE_STEPS + SPLIT_STEPS * splits)?;
            }
        }
        let components = usable.same_length_order();
        let mut order: Vec<SymbolId> = components.iter().map(|c| SymbolId(c.nodes[0])).collect();
        order.retain(|&symbol| !usable.rules_of(symbol).is_empty());
        let mut length_counts = vec![0; usable.symbol_count()];
        let mut counts = Vec::from_iter(length_counts.iter().map(|_| Vec::new()));
        for &symbol in &order {
            budget.charge((*up_to_longest(symbol).end() as usize + 1) * size_of::<Count>())?;
            counts[symbol.index()] = up_to_longest(symbol).map(|_| Count::default()).collect();
            length_counts[symbol.index()] =
                up_to_longest(symbol).filter(|&length| lengths.has(symbol, length)).count();
        }
        Ok(Self { order, length_counts, counts, is_counted: AtomicBool::new(false) })
    }

    fn count(&self, symbol: SymbolId, length: u64) -> BigFloat {
        let [a, b, c, d] = &self.counts[symbol.index()][length as usize];
        BigFloat::from_words([a.load(Relaxed), b.load(Relaxed), c.load(Relaxed), d.load(Relaxed)])
    }

    fn count_all(&self, usable: &Usable<'_>, lengths: &Lengths) {
        for length in 0..self.counts[usable.start.index()].len() as u64 {
            for &symbol in self.order.iter().filter(|&&symbol| lengths.has(symbol, length)) {
                let mut total = BigFloat::ZERO;
                self.find_choice(usable, lengths, (symbol, length), &mut |count| {
                    total = total + count;
                    false
                });
                let cells = self.counts[symbol.index()][length as usize].iter();
                cells.zip(total.to_words()).for_each(|(cell, word)| cell.store(word, Relaxed));
            }
        }
        self.is_counted.store(true, Release);
    }

    /// Goes through each rule and length of its first child that derive `length` letters, until
    /// `is_taken` says so of its count. Gives the last that it came to.
    fn find_choice(
        &self,
        usable: &Usable<'_>,
        lengths: &Lengths,
        (head, length): (SymbolId, u64),
        is_taken: &mut impl FnMut(BigFloat) -> bool,
    ) -> (Body, u64) {
        let mut choice = (Body::Empty, 0);
        for body in usable.rules_of(head).iter().map(|rule| rule.body) {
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
            // The child with fewer lengths is likely to be short.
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

    /// A rule for this many letters, and how many its first child takes.
    pub(super) fn choose(
        &self,
        usable: &Usable<'_>,
        lengths: &Lengths,
        goal @ (head, length): (SymbolId, u64),
        dice: &mut Dice<'_>,
    ) -> (Body, u64) {
        if !self.is_counted.load(Acquire) {
            self.count_all(usable, lengths);
        }
        let mut left_over = self.count(head, length) * BigFloat::new(dice.fraction());
        // If rounding leaves a remainder, the last choice takes it.
        self.find_choice(usable, lengths, goal, &mut |count| {
            let is_taken = left_over < count;
            left_over = left_over - count;
            is_taken
        })
    }
}

impl Clone for Uniform {
    fn clone(&self) -> Self {
        let is_counted = self.is_counted.load(Acquire).into();
        let copy = |count: &Count| count.each_ref().map(|word| word.load(Relaxed).into());
        let counts = self.counts.iter().map(|own| own.iter().map(copy).collect()).collect();
        Self {
            order: self.order.clone(),
            length_counts: self.length_counts.clone(),
            counts,
            is_counted,
        }
    }
}
