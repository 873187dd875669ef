//! Has CYK do what the descent cannot: list the ends of a symbol, or read the subtree of a part.
//!
//! Either way CYK sees a piece of the input as a whole input, with the symbol as its start symbol.

use alloc::vec::Vec;
use core::ops::Range;

use super::ends::Ends;
use super::share::{BUDGET_STEP, CYK_START_BYTES, Stop};
use crate::parse::derive::stages::walk_first_derivation;
use crate::parse::listener::Listener;
use crate::recognize::cyk::engine::{Engine, Goal};
use crate::recognize::cyk::step::ANY_LOOKAHEAD;
use crate::recognize::setup::Setup;
use crate::support::budget::Budget;
use crate::support::limits::Limit;
use crate::tables::{ClassId, RuleId, SymbolId};

impl Ends<'_> {
    /// Appends the ends of `symbol` to `out`, in ascending order.
    pub(super) fn list_by_cyk(
        &mut self,
        symbol: SymbolId,
        within: Range<u32>,
        out: &mut Vec<u32>,
    ) -> Result<(), Stop> {
        self.share.spend_on_cyk(CYK_START_BYTES)?;
        self.has_used_cyk = true;
        let max_steps = self.share.left() / BUDGET_STEP;
        let limits = self.setup.limits.max_steps(max_steps).max_memory(self.budget.bytes_left());
        let setup = Setup { start: symbol, ..*self.setup };
        // These limits are not the user's. If those are reached too, CYK reports it when it takes
        // over.
        let Ok(steps_left) = self.run_cyk(&setup, Budget::new(limits), within, out) else {
            self.share.spend(self.share.left())?;
            return Err(Stop::OutOfShare);
        };
        self.share.spend((max_steps - steps_left) * BUDGET_STEP)
    }

    /// Does the work of [`Self::list_by_cyk`], and returns the steps that are left of `budget`.
    fn run_cyk(
        &mut self,
        setup: &Setup<'_>,
        budget: Budget,
        within: Range<u32>,
        out: &mut Vec<u32>,
    ) -> Result<u64, Stop> {
        let mut engine = Engine::new(setup, Goal::Verdict, budget)?;
        let mut state = engine.initial();
        let mut offset = within.start;
        loop {
            if state.is_accepting {
                self.budget.push(out, offset)?;
            }
            let Some(column) = state.column.filter(|_| offset < within.end) else { break };
            let mut kept = [column];
            engine.free_unused_columns(&mut kept)?;
            let (class, after) = self.input.class_at(offset);
            self.share.spend_on_cyk(after - offset)?;
            state = engine.step(kept[0], &[ClassId(class)], ANY_LOOKAHEAD)?;
            offset = after;
        }
        Ok(engine.budget.steps_left())
    }

    /// Tells `listener` of the subtree of a part that is known to have one.
    pub(super) fn read_by_cyk(
        &mut self,
        symbol: SymbolId,
        offsets: Range<u32>,
        listener: &mut dyn Listener,
    ) -> Result<(), Limit> {
        self.has_used_cyk = true;
        // The parts that CYK reads do not overlap, so the share stays in proportion to the input.
        self.share.grant(offsets.end - offsets.start, self.budget);
        let setup = Setup { start: symbol, ..*self.setup };
        let mut relay = Relay { listener, shift: offsets.start, bytes_taken: 0 };
        let part = self.input.slice(offsets);
        let after = walk_first_derivation(&setup, &part, &mut relay, self.budget.remainder())?;
        // CYK has freed its own memory by now, so only the listener's is still in use.
        self.budget.keep_steps_of(&after);
        self.budget.charge(relay.bytes_taken)
    }
}

/// Passes the derivation of a piece of the input on to the listener for the whole.
struct Relay<'l> {
    listener: &'l mut dyn Listener,
    /// The offset at which the piece starts.
    shift: u32,
    /// The memory that the listener has taken from the budget.
    bytes_taken: usize,
}

impl Relay<'_> {
    /// Makes a call to the listener, with `offsets` moved to their place in the whole input.
    fn relay<T>(
        &mut self,
        offsets: Range<u32>,
        budget: &mut Budget,
        call: impl FnOnce(&mut dyn Listener, Range<u32>, &mut Budget) -> T,
    ) -> T {
        let bytes_before = budget.bytes_left();
        let shifted = offsets.start + self.shift..offsets.end + self.shift;
        let result = call(self.listener, shifted, budget);
        self.bytes_taken += bytes_before.saturating_sub(budget.bytes_left());
        result
    }
}

impl Listener for Relay<'_> {
    fn looks_inside(&self, symbol: SymbolId) -> bool {
        self.listener.looks_inside(symbol)
    }

    fn pass_over(
        &mut self,
        symbol: SymbolId,
        offsets: Range<u32>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.relay(offsets, budget, |to, offsets, budget| to.pass_over(symbol, offsets, budget))
    }

    fn enter(
        &mut self,
        symbol: SymbolId,
        offsets: Range<u32>,
        rank: u32,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        self.relay(offsets, budget, |to, offsets, budget| to.enter(symbol, offsets, rank, budget))
    }

    fn exit(
        &mut self,
        rule: RuleId,
        offsets: Range<u32>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.relay(offsets, budget, |to, offsets, budget| to.exit(rule, offsets, budget))
    }

    fn wants_right_sides(&self) -> bool {
        self.listener.wants_right_sides()
    }

    fn terminal(&mut self, offsets: Range<u32>, budget: &mut Budget) -> Result<(), Limit> {
        self.relay(offsets, budget, |to, offsets, budget| to.terminal(offsets, budget))
    }
}
