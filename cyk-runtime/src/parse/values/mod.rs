//! Runs a grammar's actions, bottom-up and from left to right.
//!
//! The generated code keeps the values, on a stack for each type. Here is only the stack of spans,
//! and the choices of the alternative at hand. LR gives those as it parses ([`from_lr`]), and CYK by
//! a [`replay`] of the tree that it has chosen.

mod empty_nodes;
mod from_lr;
mod replay;
mod right_side;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use right_side::Extent;
pub use right_side::RightSide;

use crate::recognize::lr::Entry;
use crate::support::budget::FIRST_BYTES;
use crate::tables::{RuleId, Tables};

/// What `?` makes of an error in an action.
pub(crate) type Failure = Box<dyn core::error::Error + Send + Sync>;

/// Runs the action of this number.
pub(crate) trait Actions: FnMut(u32, &mut RightSide<'_>) -> Result<(), Failure> {}

impl<F: FnMut(u32, &mut RightSide<'_>) -> Result<(), Failure>> Actions for F {}

pub(crate) struct Values<'t, A> {
    tables: &'t Tables<'t>,
    actions: A,
    /// From right to left.
    choices: Vec<u32>,
    /// Of the whole tree, once the input has been read.
    root: Extent,
    failure: Option<(Failure, Range<usize>)>,
}

impl<'t, A: Actions> Values<'t, A> {
    pub(crate) fn new(tables: &'t Tables<'t>, actions: A) -> Self {
        Self {
            tables,
            actions,
            choices: Vec::with_capacity(FIRST_BYTES / size_of::<u32>()),
            root: Extent::default(),
            failure: None,
        }
    }

    /// The number of the rule's action, unless it has none or an earlier action has failed.
    #[inline(always)]
    fn action_to_run(&self, rule: RuleId) -> Option<u32> {
        self.tables.action(rule).filter(|_| self.failure.is_none())
    }

    /// Runs the action of a node that lies at `span`, and whose symbols are the last of `symbols`.
    #[inline(always)]
    fn run(
        &mut self,
        action: u32,
        symbols: &[Entry<Extent>],
        span: Range<usize>,
    ) -> Result<(), Failure> {
        let choices = self.choices.iter();
        (self.actions)(action, &mut RightSide { symbols, cursor: symbols.len(), choices, span })
    }

    pub(crate) fn finish(self) -> Evaluation {
        match self.failure {
            None => Evaluation::Done(self.root.span()),
            Some((failure, span)) => Evaluation::Failed(failure, span),
        }
    }
}

/// How the actions went, on input that is accepted.
pub(crate) enum Evaluation {
    /// All have run, and the tree has this span.
    Done(Range<usize>),
    /// The action of the node with this span failed, and no later one ran.
    Failed(Failure, Range<usize>),
}
