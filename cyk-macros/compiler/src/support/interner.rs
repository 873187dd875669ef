//! Numbers distinct lists of integers. In an unoptimised macro this is ten times as fast as a
//! `HashMap`, which is why its loops are written out.

use cyk_runtime::__private::to_u32;

const VACANT: u32 = u32::MAX;

/// The lists are numbered from 0, in order of first appearance.
#[derive(Clone)]
pub(crate) struct Interner {
    items: Vec<u32>,
    /// List `i` is `items[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
    hashes: Vec<usize>,
    /// Open addressing, at most half full.
    slots: Vec<u32>,
}

impl Default for Interner {
    fn default() -> Self {
        Self { items: Vec::new(), bounds: vec![0], hashes: Vec::new(), slots: vec![VACANT; 16] }
    }
}

impl Interner {
    pub(crate) fn len(&self) -> usize {
        self.hashes.len()
    }

    pub(crate) fn get(&self, number: u32) -> &[u32] {
        let bounds = self.bounds.as_slice();
        &self.items[bounds[number as usize]..bounds[number as usize + 1]]
    }

    /// The list's number, and whether it is new.
    pub(crate) fn intern(&mut self, list: &[u32]) -> (u32, bool) {
        let (hash, slots, hashes) = (hash(list), self.slots.as_slice(), self.hashes.as_slice());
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

    fn grow(&mut self) {
        let mut larger = vec![VACANT; 4 * self.slots.len()];
        let (slots, hashes) = (larger.as_mut_slice(), self.hashes.as_slice());
        let (mask, mut number) = (slots.len() - 1, 0);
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
    let (mut hash, mut index) = (list.len() as u64, 0);
    while index < list.len() {
        hash = (hash ^ (hash >> 29) ^ list[index] as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        index += 1;
    }
    (hash >> 32) as usize
}
