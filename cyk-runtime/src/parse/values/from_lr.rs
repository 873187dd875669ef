//! Runs the actions as the LR parser reduces.

use alloc::vec::Vec;

use super::empty_nodes::EmptyNodes;
use super::right_side::Extent;
use super::{Actions, Values};
use crate::recognize::NoResult;
use crate::recognize::input::scanner::Lexeme;
use crate::recognize::input::source::Source;
use crate::recognize::lr::{self, Entry, Reduction, Sink};
use crate::recognize::setup::Setup;
use crate::support::budget::Budget;
use crate::support::limits::Limit;
use crate::tables::RuleId;

impl<A: Actions> Values<'_, A> {
    /// Reads the whole input. `has_lexer` is a constant, so that a program without
    /// skipped text does not link what places empty nodes.
    #[inline(always)]
    pub(crate) fn run_lr(
        &mut self,
        setup: &Setup<'_>,
        source: &dyn Source,
        start_state: u16,
        may_lead_parent: impl Fn(u32) -> bool,
        has_lexer: bool,
    ) -> Result<(), NoResult> {
        let mut sink = FromLr {
            values: self,
            may_lead_parent,
            has_lexer,
            empty_nodes: EmptyNodes::new(setup, source, start_state),
            empty_count: 0,
        };
        let ending = lr::run(setup, source, start_state, &mut sink, &mut setup.budget())?;
        self.root = ending.map_err(|stuck| NoResult::Rejected(stuck.dead_end()))?;
        Ok(())
    }
}

struct FromLr<'a, 't, A, F> {
    values: &'a mut Values<'t, A>,
    /// Whether the action of this number needs to know where its node lies if that is empty.
    may_lead_parent: F,
    has_lexer: bool,
    empty_nodes: EmptyNodes<'a>,
    /// How many of `empty_nodes` have been reduced.
    empty_count: usize,
}

impl<A: Actions, F: Fn(u32) -> bool> Sink for FromLr<'_, '_, A, F> {
    type Data = Extent;

    #[inline(always)]
    fn shift(&mut self, _: u16, token: &Lexeme, _: &mut Budget) -> Result<Extent, Limit> {
        Ok(Extent { start: token.start, end: token.end })
    }

    #[inline(always)]
    fn choices(&mut self, reduction: &Reduction) -> Option<&mut Vec<u32>> {
        let Values { tables, choices, .. } = &mut *self.values;
        choices.clear();
        (reduction.has_choices && tables.action(reduction.rule).is_some()).then_some(choices)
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
        let needs_placing = self.has_lexer && whole.is_amid_skipped_text();
        if let Some(action) = self.values.action_to_run(rule) {
            let mut span = whole.span();
            if needs_placing && (self.may_lead_parent)(action) {
                let offset = self.empty_nodes.place(self.empty_count, whole)?;
                span = offset..offset;
            }
            if let Err(failure) = self.values.run(action, symbols, span.clone()) {
                if needs_placing {
                    let offset = self.empty_nodes.place(self.empty_count, whole)?;
                    span = offset..offset;
                }
                self.values.failure = Some((failure, span));
            }
        }
        self.empty_count += usize::from(needs_placing);
        Ok(whole)
    }
}
