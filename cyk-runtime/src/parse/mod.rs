//! Builds trees, forests, weights and values from an input.
//!
//! If the start symbol has an LR parser, that parser builds trees ([`lr_tree`]), runs actions
//! ([`values`]) and finds [`parts`] as it reads. Otherwise the same tree is read from the top down
//! and told to a [`listener`], which does one of those three things. [`descent`] reads it with
//! automata where it can. Failing that, CYK fills its table, and [`mod@derive`] reads the tree from
//! the table. Only CYK builds forests.

pub(crate) mod derive;
mod descent;
mod listener;
mod lr_tree;
pub(crate) mod parts;
pub(crate) mod tree;
pub(crate) mod values;

use derive::stages::walk_best_derivation;
pub use descent::Descended;
use descent::descend;
use listener::Listener;
use parts::Wanted;
use parts::finder::Finder;
use tree::arena::Arena;
use tree::build::{Depth, TreeBuilder};
use values::{Actions, Evaluation, Evaluator, Replay};

use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::recognize::{Needs, NoResult};
use crate::support::float::BigFloat;
use crate::support::limits::Limit;
use crate::tables::Descent;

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
        descent: &Descent<'_>,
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
        let mut builder = TreeBuilder::new(self.tables, Depth::Nodes);
        let score = read_from_top(self, descent, source, &mut builder, needs)?;
        // Equal empty subtrees may be stored only once, but a user who traverses the tree visits
        // every copy. So it must fit the memory limit with all the copies counted.
        let arena = builder.finish(&mut self.budget());
        self.budget().require(arena.unshared_bytes().unwrap_or(0))?;
        Ok((arena, score))
    }

    /// Fills in `wanted` from the tree that `parse` gives.
    #[inline(always)]
    pub(crate) fn extract(
        &self,
        descent: &Descent<'_>,
        source: &dyn Source,
        wanted: &mut [Wanted],
        needs: Needs,
    ) -> Result<(), NoResult> {
        if let Some(state) = self.lr_start(needs) {
            match parts::from_lr::extract(self, source, state, wanted) {
                // As in `parse`, CYK starts over.
                Err(NoResult::Overlap(_)) => {
                    for one in &mut *wanted {
                        one.offsets = None;
                    }
                }
                outcome => return outcome,
            }
        }
        let mut finder = Finder::new(self.tables, descent, wanted);
        read_from_top(self, descent, source, &mut finder, needs)?;
        Ok(())
    }

    /// Tells how the descent fares when it builds the tree of an input.
    pub(crate) fn try_descent(
        &self,
        descent: &Descent<'_>,
        source: &dyn Source,
    ) -> Result<Descended, Limit> {
        TreeBuilder::new(self.tables, Depth::Nodes).descend(self, descent, source)
    }

    /// Runs the actions of the tree that `parse` gives. Unlike `parse`, it cannot start over on CYK
    /// if two patterns overlap, as some actions have run by then.
    ///
    /// `may_lead_parent` says whether the action with a given number takes a span, and its node may
    /// be both empty and the first thing in its parent.
    #[inline(always)]
    pub(crate) fn evaluate(
        &self,
        descent: &Descent<'_>,
        source: &dyn Source,
        may_lead_parent: impl Fn(u32) -> bool,
        mut actions: impl Actions,
        needs: Needs,
    ) -> Result<Evaluation, NoResult> {
        let Some(state) = self.lr_start(needs) else {
            assert!(needs.cyk_trees, "every start symbol is compiled");
            return values::replay(self, descent, source, &mut actions, needs);
        };
        let mut evaluator = Evaluator::new(self.tables, actions);
        evaluator.run_lr(self, source, state, may_lead_parent, needs.lexer)?;
        Ok(evaluator.finish())
    }
}

/// Tells `listener` of the best derivation of the whole input, and returns its score. The listener
/// is told nothing if the input is rejected.
#[inline(always)]
fn read_from_top(
    setup: &Setup<'_>,
    descent: &Descent<'_>,
    source: &dyn Source,
    listener: &mut impl Descending,
    needs: Needs,
) -> Result<BigFloat, NoResult> {
    assert!(needs.cyk_trees, "every start symbol is compiled");
    if needs.descent {
        match listener.descend(setup, descent, source)? {
            Descended::Alone | Descended::WithCyk => return Ok(BigFloat::ZERO),
            Descended::Rejected => {
                let dead_end = setup.dead_end(source, needs)?;
                return Err(NoResult::Rejected(dead_end.expect("the engines agree")));
            }
            Descended::GaveUp | Descended::Unsuited => {}
        }
    }
    Ok(walk_best_derivation(setup, source, listener)?.score)
}

/// A listener for which this crate has compiled the descent. A generic call would have each user's
/// crate compile it again, and unoptimised where a profile optimises only this crate.
trait Descending: Listener + Sized {
    fn descend(
        &mut self,
        setup: &Setup<'_>,
        descent: &Descent<'_>,
        source: &dyn Source,
    ) -> Result<Descended, Limit>;
}

macro_rules! compile_descent_for {
    ($($listener:ty),*) => {$(
        impl Descending for $listener {
            fn descend(
                &mut self,
                setup: &Setup<'_>,
                descent: &Descent<'_>,
                source: &dyn Source,
            ) -> Result<Descended, Limit> {
                descend(setup, descent, source, self, &mut setup.budget())
            }
        }
    )*};
}

compile_descent_for!(TreeBuilder<'_>, Finder<'_>, Replay<'_>);
