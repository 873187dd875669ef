//! Keeps one call within its [`Limits`]. Whatever grows with the input grows through here.

use alloc::vec::Vec;

use crate::support::limits::{Limit, Limits};

/// The most items in one vector, so that an index fits 32 bits with one value to spare.
pub(crate) const MAX_LENGTH: usize = u32::MAX as usize - 1;
/// A vector's first allocation: enough that short inputs seldom need a second.
pub(crate) const FIRST_BYTES: usize = 1000;
/// The steps that linear work may take for each unit: a fixed part, a part for each rule, and a
/// ceiling, without which a large grammar would make hopeless work free.
const BASE_ALLOWANCE: u64 = 1024;
const RULE_ALLOWANCE: u64 = 16;
const MAX_ALLOWANCE: u64 = 16_384;

pub(crate) struct Budget {
    limits: Limits,
    bytes_left: usize,
    steps_left: u64,
    allowance: u64,
}

/// A copy starts its count of memory afresh. Copied vectors lose their spare capacity, which would
/// otherwise be charged again each time.
impl Clone for Budget {
    fn clone(&self) -> Self {
        Self { bytes_left: self.limits.memory, ..*self }
    }
}

impl Budget {
    /// What is left, for a later stage whose spending does not come back here.
    pub(crate) fn remainder(&self) -> Self {
        Self { ..*self }
    }

    pub(crate) fn steps_left(&self) -> u64 {
        self.steps_left
    }

    /// Gives back the steps spent since `steps_left` was `before`, if they are more than the
    /// allowance covers and `were_linear` says that they were linear work all the same.
    #[inline(always)]
    pub(crate) fn refund_if_linear(&mut self, before: u64, were_linear: impl FnOnce() -> bool) {
        if before - self.steps_left > self.allowance
            && self.limits.linear_work_is_free
            && were_linear()
        {
            self.steps_left = before;
        }
    }

    /// A budget with no allowance for linear work.
    pub(crate) fn new(limits: Limits) -> Self {
        Self { limits, bytes_left: limits.memory, steps_left: limits.steps, allowance: 0 }
    }

    /// A budget for reading input with a grammar of so many rules.
    pub(crate) fn for_rules(limits: Limits, rule_count: usize) -> Self {
        let allowance = (BASE_ALLOWANCE + RULE_ALLOWANCE * rule_count as u64).min(MAX_ALLOWANCE);
        let allowance = if limits.linear_work_is_free { allowance } else { 0 };
        Self { allowance, ..Self::new(limits) }
    }

    #[inline(always)]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        if steps as u64 > self.steps_left {
            return Err(Limit::Steps(self.limits.steps));
        }
        self.steps_left -= steps as u64;
        Ok(())
    }

    /// Spends steps that are linear by construction, which only an explicit limit counts.
    pub(crate) fn spend_linear(&mut self, steps: usize) -> Result<(), Limit> {
        if self.limits.linear_work_is_free { Ok(()) } else { self.spend(steps) }
    }

    /// How many more steps [`spend_linear`](Self::spend_linear) would allow.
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
    pub(crate) fn require(&self, bytes: u128) -> Result<(), Limit> {
        if bytes > self.bytes_left as u128 {
            return Err(Limit::Memory(self.limits.memory));
        }
        Ok(())
    }

    /// Accounts for memory that is allocated by other means.
    pub(crate) fn charge(&mut self, bytes: usize) -> Result<(), Limit> {
        self.require(bytes as u128)?;
        self.bytes_left -= bytes;
        Ok(())
    }

    /// Takes back a `charge`.
    pub(crate) fn refund(&mut self, bytes: usize) {
        self.bytes_left = self.bytes_left.saturating_add(bytes);
    }

    #[inline(always)]
    pub(crate) fn push<T>(&mut self, items: &mut Vec<T>, item: T) -> Result<(), Limit> {
        self.reserve(items, 1)?;
        items.push(item);
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn extend<T: Copy>(&mut self, items: &mut Vec<T>, more: &[T]) -> Result<(), Limit> {
        self.reserve(items, more.len())?;
        items.extend_from_slice(more);
        Ok(())
    }

    pub(crate) fn filled<T: Clone>(&mut self, length: usize, item: T) -> Result<Vec<T>, Limit> {
        let mut items = Vec::new();
        self.reserve(&mut items, length)?;
        items.resize(length, item);
        Ok(items)
    }

    /// Frees a vector that grew through this budget.
    pub(crate) fn release<T>(&mut self, items: Vec<T>) {
        self.refund(items.capacity() * size_of::<T>());
    }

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

    fn next_capacity(&self, before: usize, needed: usize, size: usize) -> Result<usize, Limit> {
        self.require((needed - before) as u128 * size as u128)?;
        if needed > MAX_LENGTH {
            return Err(Limit::Length);
        }
        // Large vectors grow by a quarter, so that little of the limit goes to spare capacity.
        let growth = if before * size < 1 << 16 { before } else { before / 4 };
        let growth = growth.max(FIRST_BYTES / size).min(self.bytes_left / size / 8);
        Ok((before + growth).clamp(needed, MAX_LENGTH))
    }
}
