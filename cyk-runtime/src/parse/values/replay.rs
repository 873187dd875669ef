//! Runs the actions on a derivation that is read from the top down, in the order that an LR parser
//! would.
//!
//! A listener on the walk of the derivation rebuilds the LR parser's stack. A terminal is pushed as
//! if it were shifted. At the end of a node, the action runs and one entry replaces the node's
//! symbols, as in a reduction. Groups and repetitions add only choices (see [`super::right_side`]),
//! which are collected from the left and reversed for the action. A node with no action in it is
//! not opened, and is pushed like a terminal.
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
use super::{Actions, Evaluation, Evaluator};
use crate::parse::listener::Listener;
use crate::parse::read_from_top;
use crate::recognize::input::source::Source;
use crate::recognize::lr::StackEntry;
use crate::recognize::setup::Setup;
use crate::recognize::{Needs, NoResult};
use crate::support::budget::{Budget, FIRST_BYTES};
use crate::support::int::to_usize;
use crate::support::limits::Limit;
use crate::tables::{Descent, Fact, RuleId, SymbolId};

/// Stands for the start of a symbol without tokens, until the next token has been seen.
const NOT_YET_KNOWN: usize = usize::MAX;

/// Finds the best derivation of the whole input, and runs its actions.
///
/// The actions are behind a `dyn`, so that the descent is compiled once and not for each grammar.
#[inline(always)]
pub(crate) fn replay(
    setup: &Setup<'_>,
    descent: &Descent<'_>,
    source: &dyn Source,
    actions: &mut dyn Actions,
    needs: Needs,
) -> Result<Evaluation, NoResult> {
    let evaluator = Evaluator::<&mut dyn Actions>::new(setup.tables, actions);
    // Like the LR parser's stack, this one has a bottom entry that stands for no symbol.
    let mut symbols = Vec::with_capacity(FIRST_BYTES / size_of::<StackEntry<Extent>>());
    symbols.push(StackEntry::default());
    let mut listener = Replay { evaluator, symbols, choices: Vec::new(), open: Vec::new() };
    read_from_top(setup, descent, source, &mut listener, needs)?;
    listener.evaluator.root = listener.symbols[listener.symbols.len() - 1].data;
    Ok(listener.evaluator.finish())
}

/// The listener that runs the actions.
pub(in crate::parse) struct Replay<'a> {
    evaluator: Evaluator<'a, &'a mut dyn Actions>,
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

impl Replay<'_> {
    /// Notes that a terminal or a part has ended. Directly inside a repetition, that is one round.
    #[inline(always)]
    fn end_item(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        match self.open.last() {
            Some(OpenPart { is_repetition: true, .. }) => budget.push(&mut self.choices, ROUND),
            _ => Ok(()),
        }
    }

    /// Pushes a terminal, or a node whose inside is done with.
    #[inline(always)]
    fn push_symbol(&mut self, offsets: Range<u32>, budget: &mut Budget) -> Result<(), Limit> {
        let (start, end) = (to_usize(offsets.start), to_usize(offsets.end));
        if start < end {
            // The empty symbols just before this one start where it does.
            for entry in self.symbols.iter_mut().rev() {
                if entry.data.start != NOT_YET_KNOWN {
                    break;
                }
                entry.data.start = start;
            }
        }
        let data = Extent { start: if start < end { start } else { NOT_YET_KNOWN }, end };
        budget.push(&mut self.symbols, StackEntry { state: 0, data })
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
        let (start, end) = (to_usize(offsets.start), to_usize(offsets.end));
        if let Some(action) = self.evaluator.action_to_run(rule) {
            // An empty node is moved into its parent, past any skipped text.
            let span = start.max(node.node_start)..end.max(node.node_start);
            let choices = &mut self.choices[node.choices_before..];
            choices.reverse();
            if let Err(failure) = self.evaluator.run(action, &self.symbols, choices, span.clone()) {
                self.evaluator.failure = Some((failure, span));
            }
        }
        self.choices.truncate(node.choices_before);
        self.symbols.truncate(node.symbols_before);
        self.push_symbol(offsets, budget)
    }
}

impl Listener for Replay<'_> {
    /// A helper is always opened, as the action of its node needs its choices.
    #[inline(always)]
    fn looks_inside(&self, symbol: SymbolId) -> bool {
        let tables = self.evaluator.tables;
        !tables.is_named(symbol) || tables.is(symbol, Fact::RunsActions)
    }

    #[inline(always)]
    fn pass_over(
        &mut self,
        _: SymbolId,
        offsets: Range<u32>,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        self.terminal(offsets, budget)
    }

    #[inline(always)]
    fn enter(
        &mut self,
        symbol: SymbolId,
        offsets: Range<u32>,
        _rank: u32,
        budget: &mut Budget,
    ) -> Result<bool, Limit> {
        let tables = self.evaluator.tables;
        let is_repetition = tables.is(symbol, Fact::Repetition);
        let node_start = if tables.is_named(symbol) && !offsets.is_empty() {
            to_usize(offsets.start)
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

    #[inline(always)]
    fn wants_right_sides(&self) -> bool {
        true
    }

    #[inline(always)]
    fn terminal(&mut self, offsets: Range<u32>, budget: &mut Budget) -> Result<(), Limit> {
        self.push_symbol(offsets, budget)?;
        self.end_item(budget)
    }

    #[inline(always)]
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
