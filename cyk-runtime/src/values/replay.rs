//! Feeds the actions the derivation that CYK has chosen, as LR would have.

use alloc::vec::Vec;
use core::ops::Range;

use super::right_side::Extent;
use super::{Actions, Values};
use crate::budget::Budget;
use crate::compiled::lr::{Entry, Sink};
use crate::derive::stages::replay;
use crate::derive::walk::{Listener, Part};
use crate::error::Error;
use crate::input::source::Source;
use crate::limits::Limit;
use crate::setup::Setup;
use crate::support::int::wide;
use crate::tables::{Fact, RuleId};

impl<A: Actions> Values<'_, A> {
    pub(crate) fn replay(&mut self, setup: &Setup<'_>, source: &dyn Source) -> Result<(), Error> {
        let symbols = alloc::vec![Entry::default()];
        let mut listener = Replay { values: self, symbols, choices: Vec::new(), open: Vec::new() };
        replay(setup, source, &mut listener)?;
        self.latest = listener.symbols[listener.symbols.len() - 1].data;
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
    fn enter(&mut self, part: Part, budget: &mut Budget) -> Result<bool, Limit> {
        let is_repetition = self.values.tables.is(part.span.symbol, Fact::Repetition);
        let (symbols, choices) = (self.symbols.len(), self.choices.len());
        budget.push(&mut self.open, Opening { is_repetition, symbols, choices })?;
        if is_repetition {
            budget.push(&mut self.choices, 0)?;
        }
        Ok(true)
    }

    fn terminal(&mut self, _: u32, offsets: Range<u32>, budget: &mut Budget) -> Result<(), Limit> {
        let data = Extent { start: wide(offsets.start), end: wide(offsets.end) };
        // The empty symbols before it have waited to learn where the next token starts.
        let waiting =
            self.symbols.iter_mut().rev().take_while(|entry| entry.data.start == usize::MAX);
        waiting.for_each(|entry| entry.data.start = data.start);
        budget.push(&mut self.symbols, Entry { state: 0, data })?;
        self.end_item(budget)
    }

    fn exit(&mut self, rule: RuleId, _: Range<u32>, budget: &mut Budget) -> Result<(), Limit> {
        let (tables, opening) = (self.values.tables, self.open.pop().expect("it was entered"));
        if tables.is_named(tables.head(rule)) {
            self.values.choices.clear();
            self.values.choices.extend(self.choices.drain(opening.choices..).rev());
            let data =
                self.values.reduce(rule, (&self.symbols, opening.symbols), usize::MAX, budget)?;
            self.symbols.truncate(opening.symbols);
            budget.push(&mut self.symbols, Entry { state: 0, data })?;
        } else if let Some(choice) = tables.choice(rule) {
            budget.push(&mut self.choices, choice)?;
        }
        if tables.is(tables.head(rule), Fact::Lookahead) { Ok(()) } else { self.end_item(budget) }
    }
}
