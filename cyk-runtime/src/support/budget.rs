//! Keeps one call within its [`Limits`], by counting its memory and its steps of work.
//!
//! Every vector that grows with the input grows through a [`Budget`], and every loop whose length
//! depends on the input spends steps from it. `cost.rs` says what a step is.
//!
//! The default limits must never cut off a linear parse, however long its input. So each *unit* of
//! linear work, such as an input symbol, earns an *allowance* of steps, as in a token bucket. With
//! a limit of 1000 steps and an allowance of 100:
//!
//! ```text
//! call          steps left
//! spend(30)     970
//! allow(1)      1000         the allowance never raises the count above the limit
//! spend(600)    400
//! allow(1)      500
//! spend(600)    fails with Limit::Steps(1000)
//! ```
//!
//! A limit that the user sets with `max_steps` has no allowance, and counts linear work too.

use alloc::vec::Vec;

use crate::support::limits::{Limit, Limits};

/// The most items that one vector may hold, so that an index fits 32 bits and is never `u32::MAX`.
pub(crate) const MAX_LENGTH: usize = u32::MAX as usize - 1;
/// The size of a vector's first allocation, which is enough that short inputs seldom need a second.
pub(crate) const FIRST_BYTES: usize = 1000;
/// A vector doubles until it has this many bytes. From then on it grows by a quarter, so that
/// little of the memory limit goes to unused capacity.
const LARGE_BYTES: usize = 1 << 16;
/// A vector that grows takes at most one part in this many of the memory left, unless it needs
/// more.
const GROWTH_DIVISOR: usize = 8;
/// The part of the allowance that every grammar gets.
const BASE_ALLOWANCE: u64 = 1024;
/// The part of the allowance that each rule of the grammar adds.
const RULE_ALLOWANCE: u64 = 16;
/// The greatest allowance. Without it, a large grammar would make even hopeless work free.
const MAX_ALLOWANCE: u64 = 16_384;

/// The memory and the steps that one call has left.
pub(crate) struct Budget {
    limits: Limits,
    bytes_left: usize,
    steps_left: u64,
    /// The steps that one unit of linear work earns.
    allowance: u64,
}

/// A clone starts its count of memory afresh. The vectors that are cloned with it lose their unused
/// capacity, and would otherwise be charged for it a second time when they grow.
impl Clone for Budget {
    fn clone(&self) -> Self {
        Self { bytes_left: self.limits.memory, ..*self }
    }
}

impl Budget {
    /// Returns an exact copy of what is left. Spending from the copy does not affect `self`.
    pub(crate) fn remainder(&self) -> Self {
        Self { ..*self }
    }

    pub(crate) fn steps_left(&self) -> u64 {
        self.steps_left
    }

    pub(crate) fn bytes_left(&self) -> usize {
        self.bytes_left
    }

    /// Takes over the count of steps from a copy that [`remainder`](Self::remainder) made.
    pub(crate) fn keep_steps_of(&mut self, copy: &Self) {
        self.steps_left = copy.steps_left;
    }

    /// Gives back the steps spent since `steps_left` was `before`, if they exceed the allowance but
    /// `were_linear` says that they were linear work all the same. It does nothing under a limit
    /// that counts linear work.
    #[inline(always)]
    pub(crate) fn refund_if_linear(&mut self, before: u64, were_linear: impl FnOnce() -> bool) {
        if before - self.steps_left > self.allowance
            && self.limits.linear_work_is_free
            && were_linear()
        {
            self.steps_left = before;
        }
    }

    /// Returns a budget with no allowance for linear work.
    pub(crate) fn new(limits: Limits) -> Self {
        Self { limits, bytes_left: limits.memory, steps_left: limits.steps, allowance: 0 }
    }

    /// Returns a budget for reading input with a grammar of `rule_count` rules.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn for_rules(limits: Limits, rule_count: usize) -> Self {
        let allowance = (BASE_ALLOWANCE + RULE_ALLOWANCE * rule_count as u64).min(MAX_ALLOWANCE);
        let allowance = if limits.linear_work_is_free { allowance } else { 0 };
        Self { allowance, ..Self::new(limits) }
    }

    /// Counts steps of work, or fails if too few are left.
    #[inline(always)]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        if steps as u64 > self.steps_left {
            return Err(Limit::Steps(self.limits.steps));
        }
        self.steps_left -= steps as u64;
        Ok(())
    }

    /// Counts steps that are known to be linear in the input. They are free unless the user has set
    /// `max_steps`.
    #[inline]
    pub(crate) fn spend_linear(&mut self, steps: usize) -> Result<(), Limit> {
        if self.limits.linear_work_is_free { Ok(()) } else { self.spend(steps) }
    }

    /// Returns how many more steps [`spend_linear`](Self::spend_linear) would allow.
    #[inline]
    pub(crate) fn linear_steps_left(&self) -> usize {
        let steps = if self.limits.linear_work_is_free { u64::MAX } else { self.steps_left };
        steps.try_into().unwrap_or(usize::MAX)
    }

    /// Grants the allowance for `units` of linear work: input symbols, or nodes of one tree.
    ///
    /// It only makes up for steps already spent. If it could be saved, a long easy prefix would
    /// pay for hours of work on a hopeless remainder.
    #[inline(always)]
    pub(crate) fn allow(&mut self, units: usize) {
        let granted = self.allowance.saturating_mul(units as u64);
        self.steps_left = self.steps_left.saturating_add(granted).min(self.limits.steps);
    }

    /// Starts the count of steps again, for the next item of an endless iterator.
    pub(crate) fn renew_steps(&mut self) {
        self.steps_left = self.limits.steps;
    }

    /// Fails unless `bytes` more would fit.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn require(&self, bytes: u128) -> Result<(), Limit> {
        if bytes > self.bytes_left as u128 {
            return Err(Limit::Memory(self.limits.memory));
        }
        Ok(())
    }

    /// Counts memory that the caller allocates without the budget's help.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn charge(&mut self, bytes: usize) -> Result<(), Limit> {
        self.require(bytes as u128)?;
        self.bytes_left -= bytes;
        Ok(())
    }

    /// Gives back memory that was counted by `charge`.
    pub(crate) fn refund(&mut self, bytes: usize) {
        self.bytes_left = self.bytes_left.saturating_add(bytes);
    }

    /// Appends an item to a vector, and counts the memory if the vector has to grow.
    #[inline(always)]
    pub(crate) fn push<T>(&mut self, items: &mut Vec<T>, item: T) -> Result<(), Limit> {
        // This runs at most once. As a loop, it shows the optimiser that `Vec::push` has room, so
        // that the vector's own code for growing is left out.
        while items.len() == items.capacity() {
            self.grow(items, 1)?;
        }
        items.push(item);
        Ok(())
    }

    /// Appends a slice to a vector, and counts the memory if the vector has to grow.
    #[inline(always)]
    pub(crate) fn extend<T: Copy>(&mut self, items: &mut Vec<T>, more: &[T]) -> Result<(), Limit> {
        self.reserve(items, more.len())?;
        items.extend_from_slice(more);
        Ok(())
    }

    /// Returns `vec![item; length]`, and counts its memory.
    pub(crate) fn filled<T: Clone>(&mut self, length: usize, item: T) -> Result<Vec<T>, Limit> {
        let mut items = Vec::new();
        self.reserve(&mut items, length)?;
        items.resize(length, item);
        Ok(items)
    }

    /// Frees a vector that grew through this budget, and gives its memory back.
    pub(crate) fn release<T>(&mut self, items: Vec<T>) {
        self.refund(items.capacity() * size_of::<T>());
    }

    /// Makes room in a vector for `more` further items, and counts the memory that this takes.
    #[inline(always)]
    pub(crate) fn reserve<T>(&mut self, items: &mut Vec<T>, more: usize) -> Result<(), Limit> {
        if more > items.capacity() - items.len() { self.grow(items, more) } else { Ok(()) }
    }

    #[cold]
    fn grow<T>(&mut self, items: &mut Vec<T>, more: usize) -> Result<(), Limit> {
        let before = items.capacity();
        let needed = items.len().saturating_add(more);
        let capacity = self.next_capacity(before, needed, size_of::<T>())?;
        items.try_reserve_exact(capacity - items.len()).map_err(|_| Limit::Allocation)?;
        self.bytes_left -= (capacity - before) * size_of::<T>();
        Ok(())
    }

    /// Returns the new capacity for a vector that has room for `before` items of `size` bytes each,
    /// and needs room for `needed`.
    #[cfg_attr(not(debug_assertions), inline)]
    fn next_capacity(&self, before: usize, needed: usize, size: usize) -> Result<usize, Limit> {
        self.require((needed - before) as u128 * size as u128)?;
        if needed > MAX_LENGTH {
            return Err(Limit::Length);
        }
        let growth = if before * size < LARGE_BYTES { before } else { before / 4 };
        let growth = growth.max(FIRST_BYTES / size).min(self.bytes_left / size / GROWTH_DIVISOR);
        Ok((before + growth).clamp(needed, MAX_LENGTH))
    }
}
