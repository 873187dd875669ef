//! Builds trees, forests, weights and values from an input.
//!
//! If the start symbol has an LR parser, that parser builds trees ([`lr_tree`]) and runs actions
//! ([`values`]) as it reads. Otherwise CYK fills its table, and [`mod@derive`] reads the same tree
//! from the table. Only CYK builds forests.

pub(crate) mod derive;
mod lr_tree;
pub(crate) mod tree;
pub(crate) mod values;

use tree::arena::Arena;
use values::{Actions, Evaluation, Evaluator};

use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::recognize::{Needs, NoResult};
use crate::support::float::BigFloat;

impl Setup<'_> {
    /// Returns the LR parser's first state, or `None` if the start symbol has no LR parser or
    /// `needs` says that the program does not use it.
    #[inline(always)]
    fn lr_start(&self, needs: Needs) -> Option<u16> {
        self.tables.lr.start(self.start).filter(|_| needs.lr_trees)
    }

    /// Returns the best tree and its score.
    #[inline(always)]
    pub(crate) fn parse(
        &self,
        source: &dyn Source,
        needs: Needs,
    ) -> Result<(Arena, BigFloat), NoResult> {
        if let Some(state) = self.lr_start(needs) {
            match lr_tree::parse(self, source, state) {
                // A token matches two patterns that LR takes to be exclusive, so CYK starts over.
                Err(NoResult::Overlap(_)) => {}
                outcome => return outcome,
            }
        }
        assert!(needs.cyk_trees, "every start symbol is compiled");
        derive::parse(self, source)
    }

    /// Runs the actions of the tree that `parse` gives. Unlike `parse`, it cannot start over on CYK
    /// if two patterns overlap, as some actions have run by then.
    ///
    /// `may_lead_parent` says whether the action with a given number takes a span, and its node may
    /// be both empty and the first thing in its parent.
    #[inline(always)]
    pub(crate) fn evaluate(
        &self,
        source: &dyn Source,
        may_lead_parent: impl Fn(u32) -> bool,
        actions: impl Actions,
        needs: Needs,
    ) -> Result<Evaluation, NoResult> {
        let mut evaluator = Evaluator::new(self.tables, actions);
        if let Some(state) = self.lr_start(needs) {
            evaluator.run_lr(self, source, state, may_lead_parent, needs.lexer)?;
        } else {
            assert!(needs.cyk_trees, "every start symbol is compiled");
            evaluator.replay(self, source)?;
        }
        Ok(evaluator.finish())
    }
}
