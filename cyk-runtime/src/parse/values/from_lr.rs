//! Runs the actions as the LR parser reduces, without building a tree.
//!
//! The parser's stack holds the [`Extent`] of each symbol, and the parser works out the choices
//! when it looks for the start of a right side. So each reduction has all that its action needs,
//! except for the place of an empty node amid skipped text, which [`super::empty_nodes`] finds.

use alloc::vec::Vec;

use super::empty_nodes::EmptyNodes;
use super::right_side::Extent;
use super::{Actions, Evaluator};
use crate::recognize::NoResult;
use crate::recognize::input::scanned::Scanned;
use crate::recognize::input::source::Source;
use crate::recognize::lr::{self, Reduction, Sink, StackEntry};
use crate::recognize::setup::Setup;
use crate::support::budget::{Budget, FIRST_BYTES};
use crate::support::limits::Limit;
use crate::tables::RuleId;

impl<A: Actions> Evaluator<'_, A> {
    /// Parses the whole input, and runs the action of each rule as it is reduced. The caller passes
    /// a constant for `has_lexer`, so that a program without a lexer does not link [`EmptyNodes`].
    #[inline(always)]
    pub(crate) fn run_lr(
        &mut self,
        setup: &Setup<'_>,
        source: &dyn Source,
        start_state: u16,
        may_lead_parent: impl Fn(u32) -> bool,
        has_lexer: bool,
    ) -> Result<(), NoResult> {
        let mut sink = ActionSink {
            evaluator: self,
            choices: Vec::with_capacity(FIRST_BYTES / size_of::<u32>()),
            may_lead_parent,
            has_lexer,
            empty_nodes: EmptyNodes::new(setup, source, start_state),
            empty_count: 0,
        };
        let budget = &mut setup.budget();
        let ending =
            lr::run(setup, source, start_state, &mut sink, budget, |stuck| stuck.dead_end())?;
        self.root = ending.map_err(NoResult::Rejected)?;
        Ok(())
    }
}

/// Receives the parser's shifts and reductions, and runs the actions.
struct ActionSink<'a, 't, A, F> {
    evaluator: &'a mut Evaluator<'t, A>,
    /// The choices of the alternative whose action is about to run, from right to left.
    choices: Vec<u32>,
    /// Tells whether the action with a given number takes a span, and its node may be both empty
    /// and the first thing in its parent. Only then does the action need `empty_nodes`.
    may_lead_parent: F,
    /// Without a lexer no text is skipped, so no empty node needs placing.
    has_lexer: bool,
    empty_nodes: EmptyNodes<'a>,
    /// How many empty nodes amid skipped text have been reduced, which is the number of the next
    /// one.
    empty_count: usize,
}

impl<A: Actions, F: Fn(u32) -> bool> Sink for ActionSink<'_, '_, A, F> {
    type Data = Extent;

    #[inline(always)]
    fn shift(&mut self, _: u16, token: &Scanned, _: &mut Budget) -> Result<Extent, Limit> {
        Ok(Extent { start: token.start, end: token.end })
    }

    #[inline(always)]
    fn choices(&mut self, reduction: &Reduction) -> Option<&mut Vec<u32>> {
        self.choices.clear();
        let tables = self.evaluator.tables;
        let are_wanted = reduction.has_choices && tables.action(reduction.rule).is_some();
        if are_wanted { Some(&mut self.choices) } else { None }
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        rule: RuleId,
        symbols: &[StackEntry<Extent>],
        from: usize,
        next: usize,
        _: &mut Budget,
    ) -> Result<Extent, Limit> {
        let start = symbols.get(from).map_or(next, |first| first.data.start);
        let whole = Extent { start, end: symbols[symbols.len() - 1].data.end };
        let needs_placing = self.has_lexer && whole.is_amid_skipped_text();
        if let Some(action) = self.evaluator.action_to_run(rule) {
            let mut span = whole.span();
            if needs_placing && (self.may_lead_parent)(action) {
                let offset = self.empty_nodes.place(self.empty_count, whole)?;
                span = offset..offset;
            }
            if let Err(failure) = self.evaluator.run(action, symbols, &self.choices, span.clone()) {
                // The error reports the node's place, even if the action had no use for it.
                if needs_placing {
                    let offset = self.empty_nodes.place(self.empty_count, whole)?;
                    span = offset..offset;
                }
                self.evaluator.failure = Some((failure, span));
            }
        }
        self.empty_count += usize::from(needs_placing);
        Ok(whole)
    }
}
