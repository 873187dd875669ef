//! Trees, forests, weights and values.
//!
//! If the start symbol has an LR parser, that builds trees ([`lr_tree`]) and runs actions as it reads.
//! Otherwise CYK fills its table, and [`derive`] reads the same tree from that. Only CYK has forests.

pub(crate) mod derive;
mod lr_tree;
pub(crate) mod tree;
pub(crate) mod values;

use tree::arena::Arena;
use values::{Actions, Evaluation, Values};

use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::recognize::{Needs, NoResult};
use crate::support::float::BigFloat;

impl Setup<'_> {
    /// The LR parser's first state, if it takes the start symbol.
    #[inline(always)]
    fn lr_start(&self, needs: Needs) -> Option<u16> {
        self.tables.lr.start(self.start).filter(|_| needs.lr_trees)
    }

    /// The best tree and its score.
    #[inline(always)]
    pub(crate) fn parse(
        &self,
        source: &dyn Source,
        needs: Needs,
    ) -> Result<(Arena, BigFloat), NoResult> {
        if let Some(state) = self.lr_start(needs) {
            match lr_tree::parse(self, source, state) {
                Err(NoResult::Overlap(_)) => {}
                outcome => return outcome,
            }
        }
        assert!(needs.cyk_trees, "every start symbol is compiled");
        derive::parse(self, source)
    }

    /// Runs the actions of the tree that `parse` gives. Unlike that, it cannot begin again on CYK if
    /// two patterns overlap, as some actions have run by then.
    #[inline(always)]
    pub(crate) fn evaluate(
        &self,
        source: &dyn Source,
        may_lead_parent: impl Fn(u32) -> bool,
        actions: impl Actions,
        needs: Needs,
    ) -> Result<Evaluation, NoResult> {
        let mut values = Values::new(self.tables, actions);
        if let Some(state) = self.lr_start(needs) {
            values.run_lr(self, source, state, may_lead_parent, needs.lexer)?;
        } else {
            assert!(needs.cyk_trees, "every start symbol is compiled");
            values.replay(self, source)?;
        }
        Ok(values.finish())
    }
}
