//! Runs a grammar's actions, bottom-up and from left to right.
//!
//! The generated code keeps the values, on one stack for each type. This module supplies the rest
//! of what an action needs, as a [`RightSide`]: the offsets of the symbols in its alternative, and
//! the *choices* that were made in the alternative's groups and repetitions. The LR parser produces
//! those as it reads ([`from_lr`]). Otherwise they come from a [`mod@replay`] of the best
//! derivation.

mod empty_nodes;
mod from_lr;
mod replay;
mod right_side;

use alloc::boxed::Box;
use core::ops::Range;

pub(super) use replay::{Replay, replay};
use right_side::Extent;
pub use right_side::RightSide;

use crate::recognize::lr::StackEntry;
use crate::tables::{RuleId, Tables};

/// The error of an action, as the `?` operator converts it.
pub(crate) type Failure = Box<dyn core::error::Error + Send + Sync>;

/// The generated function that runs the action with a given number.
pub(crate) trait Actions: FnMut(u32, &mut RightSide<'_>) -> Result<(), Failure> {}

impl<F: FnMut(u32, &mut RightSide<'_>) -> Result<(), Failure>> Actions for F {}

/// Runs the actions for one input. After an action has failed, it runs no more, but the input is
/// still read to its end, so that a syntax error takes precedence.
pub(crate) struct Evaluator<'t, A> {
    tables: &'t Tables<'t>,
    actions: A,
    /// The extent of the whole tree, once the input has been read.
    root: Extent,
    /// The error of the action that failed, and the offsets of its node.
    failure: Option<(Failure, Range<usize>)>,
}

impl<'t, A: Actions> Evaluator<'t, A> {
    pub(crate) fn new(tables: &'t Tables<'t>, actions: A) -> Self {
        Self { tables, actions, root: Extent::default(), failure: None }
    }

    /// Returns the number of the rule's action, unless it has none or an earlier action has failed.
    #[inline(always)]
    fn action_to_run(&self, rule: RuleId) -> Option<u32> {
        self.tables.action(rule).filter(|_| self.failure.is_none())
    }

    /// Runs the action of a node that lies at `span`. The node's right side is at the top of the
    /// stack `symbols`, and made the `choices`, which are given from right to left.
    #[inline(always)]
    fn run(
        &mut self,
        action: u32,
        symbols: &[StackEntry<Extent>],
        choices: &[u32],
        span: Range<usize>,
    ) -> Result<(), Failure> {
        let choices = choices.iter();
        (self.actions)(action, &mut RightSide { symbols, cursor: symbols.len(), choices, span })
    }

    pub(crate) fn finish(self) -> Evaluation {
        match self.failure {
            None => Evaluation::Done(self.root.span()),
            Some((failure, span)) => Evaluation::Failed(failure, span),
        }
    }
}

/// The outcome of running the actions on an input that is accepted.
pub(crate) enum Evaluation {
    /// All actions have run, and the tree has this span.
    Done(Range<usize>),
    /// The action of the node with this span failed, and no later one ran.
    Failed(Failure, Range<usize>),
}
