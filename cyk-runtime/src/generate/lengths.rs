//! Finds the lengths that each symbol's words can have, in ascending order.
//!
//! A generator that knows the lengths never starts on a word that it cannot finish. A queue gives
//! out the least new length of any symbol. For each rule with that symbol as a child, the length is
//! added to the lengths of the other child, and the sums are lengths of the rule's head.
//!
//! ```text
//! S -> A T | ();   T -> S A;   A -> 'a';
//!
//! found in this order:   S 0,  A 1,  T 1,  S 2,  T 3,  S 4, ...
//! ```
//!
//! From some length on, the lengths of a context-free language repeat with a period, by Parikh's
//! theorem. Here the period is 2. Once a period is seen, all lengths are known without more work.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::ordering::Queue;
use super::usable::UsableGrammar;
use crate::support::budget::{Budget, MAX_LENGTH};
use crate::support::cost;
use crate::support::int::members;
use crate::support::limits::Limit;
use crate::tables::{Body, SymbolId};

/// The search for a period first looks at the lengths up to this one.
#[cfg(feature = "rand")]
const FIRST_HORIZON: u64 = 16;

/// The least and greatest length of one symbol.
#[derive(Clone, Copy)]
struct Bounds {
    least: u64,
    /// The greatest length that the queue has given out, or `u64::MAX` once the symbol's lengths
    /// are known to repeat for ever.
    greatest: u64,
}

/// The lengths of every symbol, as far as they have been found.
#[derive(Clone)]
pub(super) struct Lengths {
    /// For each symbol, a bit set of its lengths, in blocks of 64.
    found: Vec<Vec<u64>>,
    /// The lengths, each with its symbol, that are found but not yet passed on to other symbols.
    queue: Queue,
    /// The bounds of each symbol.
    bounds: Vec<Bounds>,
    /// For each symbol, the head and the other child, if any, of each rule that it is a child in.
    uses: Vec<Vec<(SymbolId, Option<SymbolId>)>>,
    /// Past this length, each symbol has the lengths that it has one `period` earlier. It is
    /// `u64::MAX` while no period is known.
    horizon: u64,
    period: u64,
}

impl Lengths {
    /// Starts with the lengths of the empty rules and the terminal rules.
    pub(super) fn new(grammar: &UsableGrammar<'_>) -> Self {
        let mut lengths = Self {
            found: vec![Vec::new(); grammar.symbol_count()],
            queue: Queue::default(),
            bounds: Vec::new(),
            uses: vec![Vec::new(); grammar.symbol_count()],
            horizon: u64::MAX,
            period: 1,
        };
        for head in grammar.symbols() {
            lengths.bounds.push(Bounds { least: grammar.shortest(head), greatest: 0 });
            for rule in grammar.rules_of(head) {
                match rule.body {
                    Body::Binary(left, right) => {
                        lengths.uses[left.index()].push((head, Some(right)));
                        lengths.uses[right.index()].push((head, Some(left)));
                    }
                    Body::Unit(child) => lengths.uses[child.index()].push((head, None)),
                    Body::Empty | Body::Terminal(_) => {
                        lengths.found[head.index()].resize(1, 0);
                        lengths.add(head, 0, 1 << grammar.shortest_with(rule.body));
                    }
                }
            }
        }
        lengths
    }

    /// Adds some bits to one block of a symbol's lengths, and queues the lengths that are new.
    fn add(&mut self, symbol: SymbolId, block: usize, lengths: u64) {
        let known = &mut self.found[symbol.index()][block];
        for length in members(0, lengths & !*known) {
            self.queue.push(64 * block as u64 + u64::from(length), symbol.0, 0);
        }
        *known |= lengths;
    }

    /// Returns the next length of any symbol, with that symbol. All shorter lengths of every symbol
    /// are known by then.
    pub(super) fn next(&mut self, budget: &mut Budget) -> Result<Option<(SymbolId, u64)>, Limit> {
        let Some((length, symbol, _)) = self.queue.pop() else { return Ok(None) };
        // A word of this length would have to fit in memory.
        budget.require(u128::from(length) * size_of::<u32>() as u128)?;
        if length > MAX_LENGTH as u64 {
            return Err(Limit::Length);
        }
        budget.spend(cost::QUEUE)?;
        let symbol = SymbolId(symbol);
        self.bounds[symbol.index()].greatest = length;
        // Adding `length` to a set of lengths shifts the set by whole blocks and then by bits.
        let block_shift = (length / 64) as usize;
        let bit_shift = length % 64;
        for index in 0..self.uses[symbol.index()].len() {
            let (head, sibling) = self.uses[symbol.index()][index];
            // A sibling's longer lengths are added to this one when their turn comes.
            let blocks = match sibling {
                Some(sibling) => self.found[sibling.index()].len().min(block_shift + 1),
                None => 1,
            };
            budget.spend(1 + blocks)?;
            let sums = &mut self.found[head.index()];
            let missing = (block_shift + blocks + 1).saturating_sub(sums.len());
            budget.charge(missing * size_of::<u64>())?;
            sums.resize(sums.len() + missing, 0);
            for block in 0..blocks {
                // A unit rule is treated as if it had a sibling whose only length is 0.
                let bits = sibling.map_or(1, |sibling| self.found[sibling.index()][block]);
                self.add(head, block_shift + block, bits << bit_shift);
                // The carry is shifted in two steps, because one shift by 64 would overflow.
                self.add(head, block_shift + block + 1, bits >> 1 >> (63 - bit_shift));
            }
        }
        Ok(Some((symbol, length)))
    }

    /// Returns whether the symbol has a word of this length. The answer can be trusted up to the
    /// length that `next` last returned, or that `settle` was given.
    pub(super) fn has(&self, symbol: SymbolId, mut length: u64) -> bool {
        if length > self.horizon {
            length -= (length - self.horizon).next_multiple_of(self.period);
        }
        let block = self.found[symbol.index()].get((length / 64) as usize);
        block.is_some_and(|bits| bits >> (length % 64) & 1 == 1)
    }

    /// Returns a range that holds every length that `left` can have when the two children have
    /// `total` letters together. [`is_split`](Self::is_split) tells which members really occur.
    pub(super) fn splits(&self, [left, right]: [SymbolId; 2], total: u64) -> RangeInclusive<u64> {
        let (left, right) = (self.bounds[left.index()], self.bounds[right.index()]);
        let low = left.least.max(total.saturating_sub(right.greatest));
        match total.checked_sub(right.least) {
            Some(high) => low..=high.min(left.greatest),
            None => RangeInclusive::new(1, 0),
        }
    }

    /// Returns whether `left` can derive `first` letters, and `right` the rest of `total`.
    pub(super) fn is_split(&self, [left, right]: [SymbolId; 2], first: u64, total: u64) -> bool {
        self.has(left, first) && self.has(right, total - first)
    }
}

#[cfg(feature = "rand")]
impl Lengths {
    /// Finds every length up to the given one.
    pub(super) fn settle(&mut self, up_to: u64, budget: &mut Budget) -> Result<(), Limit> {
        let mut horizon = FIRST_HORIZON;
        while let Some(length) = self.queue.least_length().filter(|&length| length <= up_to) {
            if length <= horizon {
                self.next(budget)?;
            } else if let Some(period) = self.period_before(horizon, budget)? {
                self.horizon = horizon;
                self.period = period;
                for bounds in &mut self.bounds {
                    if bounds.greatest > horizon - period {
                        bounds.greatest = u64::MAX;
                    }
                }
                break;
            } else {
                horizon *= 2;
            }
        }
        Ok(())
    }

    /// Looks for a period with which every symbol's lengths repeat from a quarter of the horizon up
    /// to the horizon. The period may be no longer than that quarter.
    ///
    /// Such a period holds for ever. A length beyond the horizon is a sum of two lengths, and the
    /// greater of the two lies where the lengths already repeat.
    fn period_before(&self, horizon: u64, budget: &mut Budget) -> Result<Option<u64>, Limit> {
        let quarter = horizon / 4;
        let mut period = 1;
        for (symbol, bounds) in (0..).map(SymbolId).zip(&self.bounds) {
            if bounds.greatest < quarter {
                continue;
            }
            // Only multiples of the period so far still suit the earlier symbols.
            let earlier_period = period;
            loop {
                if period > quarter {
                    return Ok(None);
                }
                if bounds.greatest + period > horizon {
                    let mut length = horizon;
                    while length >= quarter + period
                        && self.has(symbol, length) == self.has(symbol, length - period)
                    {
                        length -= 1;
                    }
                    budget.spend(1 + (horizon - length) as usize)?;
                    if length < quarter + period {
                        break;
                    }
                }
                period += earlier_period;
            }
        }
        Ok(Some(period))
    }

    /// Returns an upper bound on the symbol's lengths, as far as they have been settled.
    pub(super) fn longest(&self, symbol: SymbolId) -> u64 {
        self.bounds[symbol.index()].greatest
    }

    /// Returns whether a right side derives a word of this length.
    pub(super) fn fits(&self, body: Body, length: u64) -> bool {
        match body {
            Body::Empty => length == 0,
            Body::Terminal(_) => length == 1,
            Body::Unit(child) => self.has(child, length),
            Body::Binary(left, right) => {
                // Any split can be moved by whole periods until one child is within the horizon, so
                // only the two ends of the range need to be tried.
                let splits = self.splits([left, right], length);
                let near = usize::try_from(self.horizon).unwrap_or(usize::MAX);
                let mut ends = splits.clone().take(near).chain(splits.rev().take(near));
                ends.any(|first| self.is_split([left, right], first, length))
            }
        }
    }
}
