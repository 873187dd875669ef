//! Numbers the states of an automaton that is being explored, each described by a list.

use alloc::vec::Vec;

use crate::support::budget::Budget;
use crate::support::int::{halves, to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::{Map, hash};

#[derive(Default)]
pub(super) struct Interner {
    pub(super) lists: Vec<Vec<u32>>,
    /// By how many earlier lists have the same hash, and that hash.
    numbers: Map<3, u32>,
}

impl Interner {
    /// A new list gets the next number.
    pub(super) fn number(&mut self, list: &[u32], budget: &mut Budget) -> Result<u32, Limit> {
        let [low, high] =
            list.iter().fold([1, 0], |[low, high], &item| halves(hash([low, high, item])));
        let (next, mut collisions) = (to_u32(self.lists.len()), 0);
        loop {
            let number = *self.numbers.entry([collisions, low, high], next, budget)?;
            if number == next {
                budget.charge(size_of_val(list))?;
                budget.push(&mut self.lists, list.to_vec())?;
            }
            if self.lists[to_usize(number)] == list {
                return Ok(number);
            }
            collisions += 1;
        }
    }
}
