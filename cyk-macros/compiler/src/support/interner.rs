//! Gives each distinct list of integers a number, counting from 0 in order of first appearance.
//!
//! ```text
//! intern([7, 8]) = (0, new)    intern([9]) = (1, new)    intern([7, 8]) = (0, not new)
//! ```
//!
//! It is a hash table with open addressing and linear probing. The macro runs unoptimised, where
//! every iterator and helper function costs a call. So this file uses `while` loops, slices and
//! `as` casts on purpose, which makes it about ten times as fast there as a `HashMap`.

use cyk_runtime::__private::to_u32;

/// Marks a slot that holds no list.
const VACANT: u32 = u32::MAX;
/// This and `GROWTH` are powers of two, so that a bit mask can reduce a hash to a slot.
const INITIAL_SLOTS: usize = 16;
/// The factor by which the number of slots grows.
const GROWTH: usize = 4;
/// This is 2^64 divided by the golden ratio, as in Fibonacci hashing.
const HASH_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

/// A set of numbered lists.
#[derive(Clone)]
pub(crate) struct Interner {
    /// All the lists, one after another.
    items: Vec<u32>,
    /// List `i` is `items[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    /// The hash of each list.
    hashes: Vec<usize>,
    /// The hash table, which is at most half full. A slot holds the number of a list, or `VACANT`.
    slots: Vec<u32>,
}

impl Default for Interner {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            bounds: vec![0],
            hashes: Vec::new(),
            slots: vec![VACANT; INITIAL_SLOTS],
        }
    }
}

impl Interner {
    /// Returns the number of lists.
    pub(crate) fn len(&self) -> usize {
        self.hashes.len()
    }

    /// Returns the list with this number.
    pub(crate) fn get(&self, number: u32) -> &[u32] {
        let bounds = self.bounds.as_slice();
        &self.items[bounds[number as usize]..bounds[number as usize + 1]]
    }

    /// Adds the list if it is new. Returns its number, and whether it was new.
    pub(crate) fn intern(&mut self, list: &[u32]) -> (u32, bool) {
        let hash = hash(list);
        let slots = self.slots.as_slice();
        let hashes = self.hashes.as_slice();
        let mask = slots.len() - 1;
        let mut slot = hash & mask;
        while slots[slot] != VACANT {
            if hashes[slots[slot] as usize] == hash && self.get(slots[slot]) == list {
                return (slots[slot], false);
            }
            slot = (slot + 1) & mask;
        }
        let number = to_u32(hashes.len());
        self.slots[slot] = number;
        self.hashes.push(hash);
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len());
        if 2 * self.hashes.len() > mask {
            self.grow();
        }
        (number, true)
    }

    /// Moves the numbers of all the lists to a larger table.
    fn grow(&mut self) {
        let mut larger = vec![VACANT; GROWTH * self.slots.len()];
        let slots = larger.as_mut_slice();
        let hashes = self.hashes.as_slice();
        let mask = slots.len() - 1;
        let mut number = 0;
        while number < hashes.len() {
            let mut slot = hashes[number] & mask;
            while slots[slot] != VACANT {
                slot = (slot + 1) & mask;
            }
            slots[slot] = number as u32;
            number += 1;
        }
        self.slots = larger;
    }
}

fn hash(list: &[u32]) -> usize {
    let mut hash = list.len() as u64;
    let mut index = 0;
    while index < list.len() {
        // Multiplying carries bits only upward, so the shift brings high bits down again.
        hash = (hash ^ (hash >> 29) ^ list[index] as u64).wrapping_mul(HASH_MULTIPLIER);
        index += 1;
    }
    // The high half is the better mixed.
    (hash >> 32) as usize
}
