//! Numbers the states of an automaton that is being explored, each described by a list.

use alloc::vec::Vec;

use crate::support::budget::Budget;
use crate::support::int::{halves, to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::{Map, hash};

/// Gives each distinct list a number, counting from 0.
#[derive(Default)]
pub(super) struct Interner {
    /// The lists, in the order of their numbers.
    pub(super) lists: Vec<Vec<u32>>,
    /// Maps `[collisions, low, high]` to a list's number. `low` and `high` are the halves of the
    /// list's hash, and `collisions` counts the earlier lists with the same hash.
    numbers: Map<3, u32>,
}

impl Interner {
    /// Returns the number of a list. A new list gets the next number.
    pub(super) fn number(&mut self, list: &[u32], budget: &mut Budget) -> Result<u32, Limit> {
        let [mut low, mut high] = [1, 0];
        for &item in list {
            [low, high] = halves(hash([low, high, item]));
        }
        let next = to_u32(self.lists.len());
        let mut collisions = 0;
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
