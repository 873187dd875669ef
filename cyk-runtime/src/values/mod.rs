//! Runs a grammar's actions, bottom-up and from left to right.
//!
//! The generated code keeps the values, on a stack for each type. Here is only the stack of spans,
//! and the choices of the alternative at hand. LR gives those as it parses, and CYK by a
//! [`replay`] of the tree that it has chosen.

mod replay;
mod right_side;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use right_side::Extent;
pub use right_side::RightSide;

use crate::budget::{Budget, FIRST_BYTES};
use crate::compiled::Halt;
use crate::compiled::lr::{self, Entry, Reduction, Sink};
use crate::error::{ActionError, Error};
use crate::input::scanner::Lexeme;
use crate::input::source::Source;
use crate::limits::Limit;
use crate::tables::{RuleId, Tables};

/// What `?` makes of an error in an action.
pub(crate) type Failure = Box<dyn core::error::Error + Send + Sync>;

/// Runs the action of this number.
pub(crate) trait Actions: FnMut(u32, RightSide<'_>) -> Result<(), Failure> {}

impl<F: FnMut(u32, RightSide<'_>) -> Result<(), Failure>> Actions for F {}

pub(crate) struct Values<'t, A> {
    tables: &'t Tables<'t>,
    actions: A,
    /// From right to left.
    choices: Vec<u32>,
    /// Of the latest node.
    latest: Extent,
    failure: Option<(Failure, Range<usize>)>,
}

impl<'t, A: Actions> Values<'t, A> {
    pub(crate) fn new(tables: &'t Tables<'t>, actions: A) -> Self {
        Self {
            tables,
            actions,
            choices: Vec::with_capacity(FIRST_BYTES / size_of::<u32>()),
            latest: Extent::default(),
            failure: None,
        }
    }

    /// Returns whether the input is accepted.
    pub(crate) fn run_lr(
        &mut self,
        source: &dyn Source,
        start: u16,
        mut budget: Budget,
    ) -> Result<bool, Halt> {
        let stop = lr::run(self.tables, (source, usize::MAX), start, self, &mut budget)?;
        self.latest = stop.stack[stop.stack.len() - 1].data;
        Ok(stop.unread.is_none())
    }

    /// For input that is accepted: the root's span, or the first action that failed.
    pub(crate) fn finish(self, source: &dyn Source) -> Result<Range<usize>, Error> {
        match self.failure {
            None => Ok(self.latest.span()),
            Some((failure, span)) => {
                Err(Error::Action(ActionError::new(self.tables, &*failure, source, span)))
            }
        }
    }
}

impl<A: Actions> Sink for Values<'_, A> {
    type Data = Extent;

    #[inline(always)]
    fn shift(&mut self, _: u16, token: &Lexeme, _: &mut Budget) -> Result<Extent, Limit> {
        Ok(Extent { start: token.start, end: token.end })
    }

    #[inline(always)]
    fn choices(&mut self, reduction: &Reduction) -> Option<&mut Vec<u32>> {
        self.choices.clear();
        (reduction.has_choices && self.tables.action(reduction.rule).is_some())
            .then_some(&mut self.choices)
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        rule: RuleId,
        (symbols, from): (&[Entry<Extent>], usize),
        next: usize,
        _: &mut Budget,
    ) -> Result<Extent, Limit> {
        let start = symbols.get(from).map_or(next, |first| first.data.start);
        let whole = Extent { start, end: symbols[symbols.len() - 1].data.end };
        if let (Some(action), None) = (self.tables.action(rule), &self.failure) {
            let (cursor, choices) = (symbols.len(), self.choices.iter());
            if let Err(failure) =
                (self.actions)(action, RightSide { symbols, cursor, choices, whole })
            {
                self.failure = Some((failure, whole.span()));
            }
        }
        Ok(whole)
    }
}
