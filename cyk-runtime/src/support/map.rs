//! A hash map for keys of a few small integers. `alloc` has none, and this one's memory is
//! charged to a budget.

use alloc::vec::Vec;

use crate::support::budget::Budget;
use crate::support::limits::Limit;

/// No key may begin with this. Keys begin with an index, and `Budget` keeps those smaller.
const VACANT: u32 = u32::MAX;
const MIN_SLOTS: usize = 32;

/// Open addressing with linear probing, and at least `ROOM` slots for each key. More room means
/// fewer probes, each of which is a branch that the processor cannot foresee.
#[derive(Clone, Default)]
pub(crate) struct Map<const N: usize, V, const ROOM: usize = 2> {
    slots: Vec<([u32; N], V)>,
    len: usize,
    shift: u32,
}

/// The high bits are the well-mixed ones. The products are independent, to keep latency low.
#[inline(always)]
pub(crate) fn hash<const N: usize>(key: [u32; N]) -> u64 {
    const FACTORS: [u64; 4] = [
        0x9E37_79B9_7F4A_7C15,
        0xC2B2_AE3D_27D4_EB4F,
        0x6A09_E667_F3BC_C909,
        0xD6E8_FEB8_6659_FD93,
    ];
    let mut sum = 0_u64;
    let mut part = 0;
    while part < N {
        sum = sum.wrapping_add((key[part] as u64).wrapping_mul(FACTORS[part]));
        part += 1;
    }
    sum
}

/// `==` on arrays would first pack the key's words together, and is a call in unoptimised builds.
#[inline(always)]
fn is_same<const N: usize>(a: &[u32; N], b: &[u32; N]) -> bool {
    let (mut difference, mut part) = (0, 0);
    while part < N {
        difference |= a[part] ^ b[part];
        part += 1;
    }
    difference == 0
}

impl<const N: usize, V: Copy + Default, const ROOM: usize> Map<N, V, ROOM> {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn get(&self, key: [u32; N]) -> Option<V> {
        let mut index = (hash(key) >> self.shift) as usize;
        loop {
            let slot = self.slots.get(index)?;
            if is_same(&slot.0, &key) {
                return Some(slot.1);
            }
            if slot.0[0] == VACANT {
                return None;
            }
            index = (index + 1) & (self.slots.len() - 1);
        }
    }

    /// The value under `key`, which is `absent` if the key is new.
    #[inline]
    pub(crate) fn entry(
        &mut self,
        key: [u32; N],
        absent: V,
        budget: &mut Budget,
    ) -> Result<&mut V, Limit> {
        if self.len * ROOM >= self.slots.len() {
            self.grow(budget)?;
        }
        let index = self.slot_for(key);
        let slot = &mut self.slots[index];
        if slot.0[0] == VACANT {
            *slot = (key, absent);
            self.len += 1;
        }
        Ok(&mut slot.1)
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

    /// Takes time in proportion to the contents, however large the map once was.
    #[inline]
    pub(crate) fn clear(&mut self) {
        if self.len > 0 {
            self.slots.truncate((self.len * 2 * ROOM).next_power_of_two().max(MIN_SLOTS));
            self.slots.fill(([VACANT; N], V::default()));
            self.shift = 64 - self.slots.len().trailing_zeros();
            self.len = 0;
        }
    }

    pub(crate) fn release(self, budget: &mut Budget) {
        budget.release(self.slots);
    }

    #[inline(always)]
    fn slot_for(&self, key: [u32; N]) -> usize {
        let mut index = (hash(key) >> self.shift) as usize;
        while !is_same(&self.slots[index].0, &key) && self.slots[index].0[0] != VACANT {
            index = (index + 1) & (self.slots.len() - 1);
        }
        index
    }

    #[cold]
    fn grow(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        let size = (self.slots.len() * 2).max(MIN_SLOTS);
        let larger = budget.filled(size, ([VACANT; N], V::default()))?;
        let old = core::mem::replace(&mut self.slots, larger);
        self.shift = 64 - size.trailing_zeros();
        for slot in old.iter().filter(|slot| slot.0[0] != VACANT) {
            let index = self.slot_for(slot.0);
            self.slots[index] = *slot;
        }
        budget.release(old);
        Ok(())
    }
}
