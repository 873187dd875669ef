//! Runs the actions on the derivation that CYK has chosen, in the order that an LR parser would.
//!
//! A listener on the walk of the derivation rebuilds the LR parser's stack. A terminal is pushed as
//! if it were shifted. At the end of a node, the action runs and one entry replaces the node's
//! symbols, as in a reduction. Groups and repetitions add only choices (see [`super::right_side`]),
//! which are collected from the left and reversed for the action.
//!
//! ```text
//! S -> 'a' (B | C)*   where the input is 'a' C B
//!
//! event                   symbols    choices
//! terminal 'a'            'a'
//! enter the repetition    'a'        NO_MORE_ROUNDS
//! exit C, then its group  'a' C      NO_MORE_ROUNDS 1 ROUND
//! exit B, then its group  'a' C B    NO_MORE_ROUNDS 1 ROUND 0 ROUND
//! exit S                  S
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use super::right_side::{Extent, NO_MORE_ROUNDS, ROUND};
use super::{Actions, Evaluator};
use crate::parse::derive::offsets::Offsets;
use crate::parse::derive::stages::walk_best_derivation;
use crate::parse::derive::walk::{Listener, Part};
use crate::recognize::NoResult;
use crate::recognize::input::source::Source;
use crate::recognize::lr::StackEntry;
use crate::recognize::setup::Setup;
use crate::support::budget::Budget;
use crate::support::int::to_usize;
use crate::support::limits::Limit;
use crate::tables::{Fact, RuleId};

/// Stands for the start of a symbol without tokens, until the next token has been seen.
const NOT_YET_KNOWN: usize = usize::MAX;

impl<A: Actions> Evaluator<'_, A> {
    /// Parses the whole input with CYK, and then runs the actions of the best derivation.
    pub(crate) fn replay(
        &mut self,
        setup: &Setup<'_>,
        source: &dyn Source,
    ) -> Result<(), NoResult> {
        // Like the LR parser's stack, this one has a bottom entry that stands for no symbol.
        let symbols = alloc::vec![StackEntry::default()];
        let mut listener =
            Replay { evaluator: self, symbols, choices: Vec::new(), open: Vec::new() };
        walk_best_derivation(setup, source, &mut listener)?;
        self.root = listener.symbols[listener.symbols.len() - 1].data;
        Ok(())
    }
}

/// The listener that runs the actions.
struct Replay<'v, 't, A> {
    evaluator: &'v mut Evaluator<'t, A>,
    /// The finished symbols of all open nodes, from the left. The entries' states are not used.
    symbols: Vec<StackEntry<Extent>>,
    /// The choices so far of all open nodes, from the left.
    choices: Vec<u32>,
    /// The parts that have been entered and not yet exited, outermost first.
    open: Vec<OpenPart>,
}

/// A node, a group or a repetition that has been entered.
struct OpenPart {
    is_repetition: bool,
    /// The length of `Replay::symbols` when the part began.
    symbols_before: usize,
    /// The length of `Replay::choices` when the part began.
    choices_before: usize,
    /// The offset at which the nearest node with tokens starts: this part, or a node around it.
    node_start: usize,
}

impl<A: Actions> Replay<'_, '_, A> {
    /// Notes that a terminal or a part has ended. Directly inside a repetition, that is one round.
    fn end_item(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        match self.open.last() {
            Some(OpenPart { is_repetition: true, .. }) => budget.push(&mut self.choices, ROUND),
            _ => Ok(()),
        }
    }

    /// Runs the action of a node that has ended, and replaces the node's symbols with one entry.
    #[inline]
    fn reduce(
        &mut self,
        rule: RuleId,
        node: &OpenPart,
        offsets: Range<u32>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.evaluator.choices.clear();
        self.evaluator.choices.extend(self.choices.drain(node.choices_before..).rev());
        let (start, end) = (to_usize(offsets.start), to_usize(offsets.end));
        if let Some(action) = self.evaluator.action_to_run(rule) {
            // An empty node is moved into its parent, past any skipped text.
            let span = start.max(node.node_start)..end.max(node.node_start);
            if let Err(failure) = self.evaluator.run(action, &self.symbols, span.clone()) {
                self.evaluator.failure = Some((failure, span));
            }
        }
        let data = Extent { start: if start < end { start } else { NOT_YET_KNOWN }, end };
        self.symbols.truncate(node.symbols_before);
        budget.push(&mut self.symbols, StackEntry { state: 0, data })
    }
}

impl<A: Actions> Listener for Replay<'_, '_, A> {
    fn enter(&mut self, part: Part, offsets: &Offsets, budget: &mut Budget) -> Result<bool, Limit> {
        let tables = self.evaluator.tables;
        let span = part.span;
        let is_repetition = tables.is(span.symbol, Fact::Repetition);
        let node_start = if tables.is_named(span.symbol) && !span.is_empty() {
            to_usize(offsets.get(span.start))
        } else {
            self.open.last().map_or(0, |outer| outer.node_start)
        };
        let entered = OpenPart {
            is_repetition,
            symbols_before: self.symbols.len(),
            choices_before: self.choices.len(),
            node_start,
        };
        budget.push(&mut self.open, entered)?;
        if is_repetition {
            budget.push(&mut self.choices, NO_MORE_ROUNDS)?;
        }
        Ok(true)
    }

    fn terminal(&mut self, _: u32, offsets: Range<u32>, budget: &mut Budget) -> Result<(), Limit> {
        let data = Extent { start: to_usize(offsets.start), end: to_usize(offsets.end) };
        // The empty symbols just before this token start where it does.
        for entry in self.symbols.iter_mut().rev() {
            if entry.data.start != NOT_YET_KNOWN {
                break;
            }
            entry.data.start = data.start;
        }
        budget.push(&mut self.symbols, StackEntry { state: 0, data })?;
        self.end_item(budget)
    }

    fn exit(
        &mut self,
        rule: RuleId,
        offsets: Range<u32>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let tables = self.evaluator.tables;
        let part = self.open.pop().expect("it was entered");
        if tables.is_named(tables.head(rule)) {
            self.reduce(rule, &part, offsets, budget)?;
        } else if let Some(choice) = tables.choice(rule) {
            budget.push(&mut self.choices, choice)?;
        }
        // The helper for `!x` is not a round, even directly inside a repetition.
        if tables.is(tables.head(rule), Fact::Lookahead) { Ok(()) } else { self.end_item(budget) }
    }
}
