//! The lengths of each symbol's words, discovered in ascending order.
//!
//! From some length on, those of a context-free language repeat with a period (Parikh's theorem).
//! Once they are seen to, all are known, however long the words that are wanted.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::ordering::Queue;
use super::usable::Usable;
use crate::support::budget::{Budget, MAX_LENGTH};
use crate::support::cost;
use crate::support::int::{members, to_u32};
use crate::support::limits::Limit;
use crate::tables::{Body, SymbolId};

#[derive(Clone)]
pub(super) struct Lengths {
    /// By symbol: a bit for each length found. Those in `coming` have yet to be added to others.
    found: Vec<Vec<u64>>,
    coming: Queue,
    /// By symbol: its least length, and its greatest so far.
    bounds: Vec<(u64, u64)>,
    /// By symbol: the head, and the sibling if any, of each rule that it is a child in.
    uses: Vec<Vec<(SymbolId, Option<SymbolId>)>>,
    /// Past this length, each symbol has the lengths that it has one `period` earlier.
    horizon: u64,
    period: u64,
}

impl Lengths {
    pub(super) fn new(usable: &Usable) -> Self {
        let count = usable.symbol_count();
        let mut this = Self {
            found: vec![Vec::new(); count],
            coming: Queue::default(),
            bounds: (0..to_u32(count)).map(|s| (usable.shortest(SymbolId(s)), 0)).collect(),
            uses: vec![Vec::new(); count],
            horizon: u64::MAX,
            period: 1,
        };
        for (head, body) in usable.rules() {
            match body {
                Body::Binary(left, right) => {
                    this.uses[left.index()].push((head, Some(right)));
                    this.uses[right.index()].push((head, Some(left)));
                }
                Body::Unit(child) => this.uses[child.index()].push((head, None)),
                Body::Empty | Body::Terminal(_) => {
                    this.found[head.index()].resize(1, 0);
                    this.add(head, 0, 1 << usable.shortest_with(body));
                }
            }
        }
        this
    }

    fn add(&mut self, symbol: SymbolId, block: usize, lengths: u64) {
        let known = &mut self.found[symbol.index()][block];
        for length in members(0, lengths & !*known) {
            self.coming.push(64 * block as u64 + u64::from(length), symbol.0, 0);
        }
        *known |= lengths;
    }

    /// The next length of any symbol. All shorter lengths of every symbol are known by then.
    pub(super) fn next(&mut self, budget: &mut Budget) -> Result<Option<(SymbolId, u64)>, Limit> {
        let Some((length, symbol, _)) = self.coming.pop() else { return Ok(None) };
        // A word of this length would have to be held.
        budget.require(u128::from(length) * size_of::<u32>() as u128)?;
        if length > MAX_LENGTH as u64 {
            return Err(Limit::Length);
        }
        budget.spend(cost::QUEUE)?;
        let (symbol, skipped, shift) = (SymbolId(symbol), (length / 64) as usize, length % 64);
        self.bounds[symbol.index()].1 = length;
        for place in 0..self.uses[symbol.index()].len() {
            let (head, sibling) = self.uses[symbol.index()][place];
            // A sibling's longer lengths are added to this one when their turn comes.
            let blocks = sibling.map_or(1, |s| self.found[s.index()].len().min(skipped + 1));
            budget.spend(1 + blocks)?;
            let sums = &mut self.found[head.index()];
            let missing = (skipped + blocks + 1).saturating_sub(sums.len());
            budget.charge(missing * size_of::<u64>())?;
            sums.resize(sums.len() + missing, 0);
            for block in 0..blocks {
                let others = sibling.map_or(1, |s| self.found[s.index()][block]);
                self.add(head, skipped + block, others << shift);
                self.add(head, skipped + block + 1, others >> 1 >> (63 - shift));
            }
        }
        Ok(Some((symbol, length)))
    }

    /// Right up to the length last given by `next`, or asked of `settle`.
    pub(super) fn has(&self, symbol: SymbolId, mut length: u64) -> bool {
        if length > self.horizon {
            length -= (length - self.horizon).next_multiple_of(self.period);
        }
        let block = self.found[symbol.index()].get((length / 64) as usize);
        block.is_some_and(|bits| bits >> (length % 64) & 1 == 1)
    }

    /// A range that holds every length that `left` can have where it and `right` have `total`.
    pub(super) fn splits(&self, [left, right]: [SymbolId; 2], total: u64) -> RangeInclusive<u64> {
        let (left, right) = (self.bounds[left.index()], self.bounds[right.index()]);
        let low = left.0.max(total.saturating_sub(right.1));
        match total.checked_sub(right.0) {
            Some(high) => low..=high.min(left.1),
            None => RangeInclusive::new(1, 0),
        }
    }

    pub(super) fn is_split(&self, [left, right]: [SymbolId; 2], first: u64, total: u64) -> bool {
        self.has(left, first) && self.has(right, total - first)
    }
}

#[cfg(feature = "rand")]
impl Lengths {
    /// Finds every length up to the given one.
    pub(super) fn settle(&mut self, up_to: u64, budget: &mut Budget) -> Result<(), Limit> {
        let mut horizon = 16;
        while let Some(length) = self.coming.least_length().filter(|&length| length <= up_to) {
            if length <= horizon {
                self.next(budget)?;
            } else if let Some(period) = self.period_before(horizon, budget)? {
                (self.horizon, self.period) = (horizon, period);
                let endless = self.bounds.iter_mut().filter(|bounds| bounds.1 > horizon - period);
                endless.for_each(|bounds| bounds.1 = u64::MAX);
                break;
            } else {
                horizon *= 2;
            }
        }
        Ok(())
    }

    /// A period that all symbols keep from a quarter of the horizon on, and that is no longer than
    /// that. They then keep it for ever: any longer word has a part that lies within the pattern.
    fn period_before(&self, horizon: u64, budget: &mut Budget) -> Result<Option<u64>, Limit> {
        let (quarter, mut period) = (horizon / 4, 1);
        for (symbol, &(_, longest)) in (0..).map(SymbolId).zip(&self.bounds) {
            let unit = period;
            if longest < quarter {
                continue;
            }
            loop {
                if period > quarter {
                    return Ok(None);
                }
                if longest + period > horizon {
                    let repeats = |n| self.has(symbol, n) == self.has(symbol, n - period);
                    let kept =
                        (quarter + period..=horizon).rev().take_while(|&n| repeats(n)).count();
                    budget.spend(1 + kept)?;
                    if kept as u64 > horizon - quarter - period {
                        break;
                    }
                }
                period += unit;
            }
        }
        Ok(Some(period))
    }

    /// No settled length of the symbol is greater.
    pub(super) fn longest(&self, symbol: SymbolId) -> u64 {
        self.bounds[symbol.index()].1
    }

    pub(super) fn fits(&self, body: Body, length: u64) -> bool {
        match body {
            Body::Empty => length == 0,
            Body::Terminal(_) => length == 1,
            Body::Unit(child) => self.has(child, length),
            Body::Binary(left, right) => {
                // Any split can be moved by whole periods until one side is short.
                let splits = self.splits([left, right], length);
                let near = usize::try_from(self.horizon).unwrap_or(usize::MAX);
                let mut ends = splits.clone().take(near).chain(splits.rev().take(near));
                ends.any(|first| self.is_split([left, right], first, length))
            }
        }
    }
}
