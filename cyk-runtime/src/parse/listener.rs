//! Defines who is told of a derivation as it is read from the top down.
//!
//! Both `derive` and `descent` report to a [`Listener`], so trees, values and parts are each built
//! by one piece of code, and one derivation can come partly from each of the two.
//!
//! ```text
//! S -> 'a' B;  B -> 'b'   on "ab"
//!
//! enter S 0..2, terminal 0..1, enter B 1..2, terminal 1..2, exit B -> 'b', exit S -> 'a' B
//! ```

use core::ops::Range;

use crate::support::budget::Budget;
use crate::support::limits::Limit;
use crate::tables::{RuleId, SymbolId};

/// Is told of the *parts* of a derivation from left to right. A part is a node of the tree, or a
/// helper for a group or a repetition, together with the offsets of what it matched.
pub(crate) trait Listener {
    /// Returns whether the listener needs the inside of a part with this symbol. If so, it gets
    /// [`enter`](Self::enter) for the part, and otherwise only [`pass_over`](Self::pass_over).
    ///
    /// The question may come early, so a listener whose answer changes from yes to no may still be
    /// told of the inside.
    fn looks_inside(&self, symbol: SymbolId) -> bool;

    /// Reports a part that is not opened.
    #[inline(always)]
    fn pass_over(&mut self, _: SymbolId, _: Range<u32>, _: &mut Budget) -> Result<(), Limit> {
        Ok(())
    }

    /// Begins a part. `rank` is the index of its derivation among all those of the same symbol and
    /// offsets, from the best, which is 0.
    ///
    /// For an empty part only, the result may be `false`. The listener is then told nothing more of
    /// the part, and `exit` is not called for it.
    fn enter(
        &mut self,
        symbol: SymbolId,
        offsets: Range<u32>,
        rank: u32,
        budget: &mut Budget,
    ) -> Result<bool, Limit>;

    /// Ends the innermost part that has been entered and not yet ended. It was derived by `rule`.
    /// For a repetition, the rule does not tell how many rounds there were.
    fn exit(&mut self, rule: RuleId, offsets: Range<u32>, budget: &mut Budget)
    -> Result<(), Limit>;

    /// Returns whether the listener needs the whole shape of each right side. If not, it may hear
    /// nothing of terminals, nor of entering and leaving helpers.
    #[inline(always)]
    fn wants_right_sides(&self) -> bool {
        false
    }

    /// Reports one input symbol that lies directly in the innermost part.
    #[inline(always)]
    fn terminal(&mut self, _: Range<u32>, _: &mut Budget) -> Result<(), Limit> {
        Ok(())
    }

    /// Returns whether a part may be reported by [`chain`](Self::chain) alone.
    #[inline(always)]
    fn takes_chains(&self) -> bool {
        false
    }

    /// Reports a part whose nodes all lie at `offsets`, each as the only child of the next. `rules`
    /// has their rules, innermost first. Helpers are left out, so it may be empty.
    #[inline(always)]
    fn chain(&mut self, _rules: &[u32], _: Range<u32>, _: &mut Budget) -> Result<(), Limit> {
        Ok(())
    }
}
