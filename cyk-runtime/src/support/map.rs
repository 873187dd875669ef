//! Provides a hash map for keys of a few small integers.
//!
//! `alloc` has no hash map, and this one charges its memory to a budget. It uses open addressing
//! with linear probing: the top bits of a key's hash select a slot, and the key is in the first
//! slot from there on that was vacant when the key came. Single keys are never removed, so a search
//! can stop at a vacant slot.

use alloc::vec::Vec;

use crate::support::budget::Budget;
use crate::support::limits::Limit;

/// The first integer in the key of a vacant slot. No real key may begin with this. Keys begin with
/// an index, and `Budget` keeps every index smaller.
const VACANT: u32 = u32::MAX;
const MIN_SLOTS: usize = 32;

/// One place in a map, which holds a key and its value unless it is vacant.
#[derive(Clone, Copy)]
struct Slot<const N: usize, V> {
    key: [u32; N],
    value: V,
}

/// A map from `N` integers to a `V`, with at least `SLOTS_PER_KEY` slots for each key. More slots
/// mean fewer probes, each of which is a branch that the processor cannot predict.
#[derive(Clone, Default)]
pub(crate) struct Map<const N: usize, V, const SLOTS_PER_KEY: usize = 2> {
    /// The slots, whose number is 0 or a power of two.
    slots: Vec<Slot<N, V>>,
    /// The number of keys.
    len: usize,
    /// How far a hash is shifted right to give the index of a slot.
    shift: u32,
}

/// Returns a multiplicative hash of a key of at most four integers. Only its high bits are well
/// mixed. The products do not depend on each other, so the processor can overlap them.
#[inline(always)]
pub(crate) fn hash<const N: usize>(key: [u32; N]) -> u64 {
    const FACTORS: [u64; 4] = [
        0x9E37_79B9_7F4A_7C15,
        0xC2B2_AE3D_27D4_EB4F,
        0x6A09_E667_F3BC_C909,
        0xD6E8_FEB8_6659_FD93,
    ];
    // This loop and the one in `is_same` use `while` because the macro runs them unoptimised.
    let mut sum = 0_u64;
    let mut part = 0;
    while part < N {
        sum = sum.wrapping_add((key[part] as u64).wrapping_mul(FACTORS[part]));
        part += 1;
    }
    sum
}

/// Returns whether two keys are equal. `==` on arrays would first pack the integers together, and
/// is a function call in unoptimised builds.
#[inline(always)]
fn is_same<const N: usize>(a: &[u32; N], b: &[u32; N]) -> bool {
    let (mut difference, mut part) = (0, 0);
    while part < N {
        difference |= a[part] ^ b[part];
        part += 1;
    }
    difference == 0
}

impl<const N: usize, V: Copy + Default, const SLOTS_PER_KEY: usize> Map<N, V, SLOTS_PER_KEY> {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn get(&self, key: [u32; N]) -> Option<V> {
        let mut index = (hash(key) >> self.shift) as usize;
        loop {
            let slot = self.slots.get(index)?;
            if is_same(&slot.key, &key) {
                return Some(slot.value);
            }
            if slot.key[0] == VACANT {
                return None;
            }
            index = (index + 1) & (self.slots.len() - 1);
        }
    }

    /// Returns the value under `key`. If the key is new, it is first inserted with the value
    /// `absent`.
    #[inline]
    pub(crate) fn entry(
        &mut self,
        key: [u32; N],
        absent: V,
        budget: &mut Budget,
    ) -> Result<&mut V, Limit> {
        if self.len * SLOTS_PER_KEY >= self.slots.len() {
            self.grow(budget)?;
        }
        let index = self.slot_for(key);
        let slot = &mut self.slots[index];
        if slot.key[0] == VACANT {
            *slot = Slot { key, value: absent };
            self.len += 1;
        }
        Ok(&mut slot.value)
    }

    pub(crate) fn insert(
        &mut self,
        key: [u32; N],
        value: V,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        *self.entry(key, value, budget)? = value;
        Ok(())
    }

    /// Removes all keys. It also drops surplus slots, so that it takes time in proportion to the
    /// number of keys, however large the map once was.
    #[inline]
    pub(crate) fn clear(&mut self) {
        if self.len > 0 {
            self.slots.truncate((self.len * 2 * SLOTS_PER_KEY).next_power_of_two().max(MIN_SLOTS));
            self.slots.fill(Slot { key: [VACANT; N], value: V::default() });
            self.shift = u64::BITS - self.slots.len().trailing_zeros();
            self.len = 0;
        }
    }

    /// Frees the map, and gives its memory back to the budget.
    pub(crate) fn release(self, budget: &mut Budget) {
        budget.release(self.slots);
    }

    /// Returns the index of the slot that holds `key`, or of the vacant slot where it belongs.
    #[inline(always)]
    fn slot_for(&self, key: [u32; N]) -> usize {
        let mut index = (hash(key) >> self.shift) as usize;
        while !is_same(&self.slots[index].key, &key) && self.slots[index].key[0] != VACANT {
            index = (index + 1) & (self.slots.len() - 1);
        }
        index
    }

    /// Doubles the number of slots, and puts each key in its new place.
    #[cold]
    fn grow(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        let size = (self.slots.len() * 2).max(MIN_SLOTS);
        let larger = budget.filled(size, Slot { key: [VACANT; N], value: V::default() })?;
        let old = core::mem::replace(&mut self.slots, larger);
        self.shift = u64::BITS - size.trailing_zeros();
        for slot in &old {
            if slot.key[0] != VACANT {
                let index = self.slot_for(slot.key);
                self.slots[index] = *slot;
            }
        }
        budget.release(old);
        Ok(())
    }
}
