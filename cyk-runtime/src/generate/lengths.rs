//! The lengths of each symbol's words, discovered in ascending order.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::usable::Usable;
use crate::budget::Budget;
use crate::limits::Limit;
use crate::tables::{Body, SymbolId};

/// For the normal form. Gaps between lengths cost nothing, and a finite language runs out.
#[derive(Clone)]
pub(super) struct Lengths {
    known: Vec<Vec<u64>>,
    /// By symbol: the head and the sibling of each rule that it is a child in.
    uses: Vec<Vec<(SymbolId, SymbolId)>>,
    coming: BTreeSet<(u64, SymbolId)>,
}

impl Lengths {
    pub(super) fn new(usable: &Usable) -> Self {
        let mut uses = vec![Vec::new(); usable.symbol_count()];
        let mut coming = BTreeSet::new();
        for (head, body) in usable.rules() {
            if let Body::Binary(left, right) = body {
                uses[left.index()].push((head, right));
                uses[right.index()].push((head, left));
            } else {
                coming.insert((usable.shortest_with(body), head));
            }
        }
        Self { known: vec![Vec::new(); uses.len()], uses, coming }
    }

    /// The next length of `symbol`. All shorter lengths of every symbol are known afterwards.
    pub(super) fn next_of(
        &mut self,
        symbol: SymbolId,
        budget: &mut Budget,
    ) -> Result<Option<u64>, Limit> {
        while let Some((length, found)) = self.coming.pop_first() {
            // A word of this length would have to be held, and the next of `symbol` is no shorter.
            budget.require(u128::from(length) * size_of::<u32>() as u128)?;
            budget.push(&mut self.known[found.index()], length)?;
            for &(head, sibling) in &self.uses[found.index()] {
                budget.spend(16 * self.known[sibling.index()].len())?;
                let sums =
                    self.known[sibling.index()].iter().map(|&other| length.saturating_add(other));
                self.coming.extend(sums.map(|sum| (sum, head)));
            }
            budget.require(2 * (self.coming.len() * size_of::<(u64, SymbolId)>()) as u128)?;
            if found == symbol {
                return Ok(Some(length));
            }
        }
        Ok(None)
    }

    pub(super) fn of(&self, symbol: SymbolId) -> &[u64] {
        &self.known[symbol.index()]
    }
}
