//! Feeds the actions the derivation that CYK has chosen, as LR would have.

use alloc::vec::Vec;
use core::ops::Range;

use super::right_side::Extent;
use super::{Actions, Values};
use crate::parse::derive::offsets::Offsets;
use crate::parse::derive::stages::replay;
use crate::parse::derive::walk::{Listener, Part};
use crate::recognize::NoResult;
use crate::recognize::input::source::Source;
use crate::recognize::lr::Entry;
use crate::recognize::setup::Setup;
use crate::support::budget::Budget;
use crate::support::int::to_usize;
use crate::support::limits::Limit;
use crate::tables::{Fact, RuleId};

/// The start of an empty symbol, until the next token has been seen.
const NOT_YET_KNOWN: usize = usize::MAX;

impl<A: Actions> Values<'_, A> {
    pub(crate) fn replay(
        &mut self,
        setup: &Setup<'_>,
        source: &dyn Source,
    ) -> Result<(), NoResult> {
        let symbols = alloc::vec![Entry::default()];
        let mut listener = Replay { values: self, symbols, choices: Vec::new(), open: Vec::new() };
        replay(setup, source, &mut listener)?;
        self.root = listener.symbols[listener.symbols.len() - 1].data;
        Ok(())
    }
}

struct Replay<'v, 't, A> {
    values: &'v mut Values<'t, A>,
    /// Of the open nodes, from the left.
    symbols: Vec<Entry<Extent>>,
    choices: Vec<u32>,
    open: Vec<Opening>,
}

/// A node, a group or a repetition, and the lengths of the two stacks when it began.
struct Opening {
    is_repetition: bool,
    symbols: usize,
    choices: usize,
    /// Where the innermost node starts that has tokens, and is this or holds it.
    node_start: usize,
}

impl<A> Replay<'_, '_, A> {
    fn end_item(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        match self.open.last() {
            Some(Opening { is_repetition: true, .. }) => budget.push(&mut self.choices, 1),
            _ => Ok(()),
        }
    }
}

impl<A: Actions> Listener for Replay<'_, '_, A> {
    fn enter(&mut self, part: Part, offsets: &Offsets, budget: &mut Budget) -> Result<bool, Limit> {
        let (tables, span) = (self.values.tables, part.span);
        let is_repetition = tables.is(span.symbol, Fact::Repetition);
        let node_start = if tables.is_named(span.symbol) && !span.is_empty() {
            to_usize(offsets.get(span.start))
        } else {
            self.open.last().map_or(0, |outer| outer.node_start)
        };
        let (symbols, choices) = (self.symbols.len(), self.choices.len());
        budget.push(&mut self.open, Opening { is_repetition, symbols, choices, node_start })?;
        if is_repetition {
            budget.push(&mut self.choices, 0)?;
        }
        Ok(true)
    }

    fn terminal(&mut self, _: u32, offsets: Range<u32>, budget: &mut Budget) -> Result<(), Limit> {
        let data = Extent { start: to_usize(offsets.start), end: to_usize(offsets.end) };
        // The empty symbols before it have waited to learn where the next token starts.
        let waiting =
            self.symbols.iter_mut().rev().take_while(|entry| entry.data.start == NOT_YET_KNOWN);
        waiting.for_each(|entry| entry.data.start = data.start);
        budget.push(&mut self.symbols, Entry { state: 0, data })?;
        self.end_item(budget)
    }

    fn exit(
        &mut self,
        rule: RuleId,
        offsets: Range<u32>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let (tables, opening) = (self.values.tables, self.open.pop().expect("it was entered"));
        if tables.is_named(tables.head(rule)) {
            self.values.choices.clear();
            self.values.choices.extend(self.choices.drain(opening.choices..).rev());
            let (start, end) = (to_usize(offsets.start), to_usize(offsets.end));
            if let Some(action) = self.values.action_to_run(rule) {
                // An empty node is moved into its parent, past any skipped text.
                let span = start.max(opening.node_start)..end.max(opening.node_start);
                if let Err(failure) = self.values.run(action, &self.symbols, span.clone()) {
                    self.values.failure = Some((failure, span));
                }
            }
            let data = Extent { start: if start < end { start } else { NOT_YET_KNOWN }, end };
            self.symbols.truncate(opening.symbols);
            budget.push(&mut self.symbols, Entry { state: 0, data })?;
        } else if let Some(choice) = tables.choice(rule) {
            budget.push(&mut self.choices, choice)?;
        }
        if tables.is(tables.head(rule), Fact::Lookahead) { Ok(()) } else { self.end_item(budget) }
    }
}
