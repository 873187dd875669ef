//! Runs the LR(1) parser over a whole input.
//!
//! This is Knuth's shift-reduce algorithm. The parser keeps a stack of states, and the top state
//! and the next token select an action from a table. A *shift* pushes the token. A *reduction*
//! replaces the right side of a rule, on top of the stack, by the rule's head. The parser runs in
//! linear time and, unlike the automaton, learns which rules were used. It tells a [`Sink`] of each
//! action, and the sink builds a tree, a value or nothing.
//!
//! For `Sum -> Sum '+' 'n' | 'n'` and the input `n+n`, with each state shown as the symbol that
//! leads to it:
//!
//! ```text
//! stack        next   action
//!              n      shift
//! n            +      reduce by Sum -> 'n'
//! Sum          +      shift
//! Sum +        n      shift
//! Sum + n      end    reduce by Sum -> Sum '+' 'n'
//! Sum          end    accept
//! ```
//!
//! The tables may fold a reduction of one terminal, like the first here, into the shift before it:
//! see `Lr::leaves`. A right side with groups or repetitions varies in length, and
//! [`lr_table`](super::lr_table) finds where it begins. After a rejection,
//! [`lr_stack`](super::lr_stack) recovers the stack that tells what was expected.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::input::classes::Classes;
use super::lr_stack::Checkpoint;
pub(crate) use super::lr_stack::StackEntry;
use super::lr_stream::LrStream;
pub(crate) use super::lr_table::Reduction;
use super::lr_table::STEPS_PER_SYMBOL;
use super::setup::Setup;
use super::{DeadEnd, Halt};
use crate::recognize::input::scanned::Scanned;
use crate::recognize::input::scanner::{CHUNK, Scanner};
use crate::recognize::input::source::Source;
use crate::support::budget::Budget;
use crate::support::limits::{Limit, Limits};
use crate::tables::{ClassId, Lr, RuleId};

/// Receives the parser's shifts and reductions. The default methods do nothing.
pub(crate) trait Sink {
    /// What the sink keeps on the stack for each symbol.
    type Data: Copy + Default;

    /// Returns the data for a token that the parser shifts, and that takes it to `state`.
    #[inline(always)]
    fn shift(&mut self, _state: u16, _: &Scanned, _: &mut Budget) -> Result<Self::Data, Limit> {
        Ok(Self::Data::default())
    }

    /// Returns a vector if the sink wants the choices that a right side made in its groups and
    /// repetitions. The parser appends them from right to left, and then calls `reduce`.
    #[inline(always)]
    fn choices(&mut self, _: &Reduction) -> Option<&mut Vec<u32>> {
        None
    }

    /// Returns the data for the head of a rule that the parser reduces by. The right side is the
    /// stack from the index `from` on, and the token after it begins at the offset `next`.
    #[inline(always)]
    fn reduce(
        &mut self,
        _: RuleId,
        _stack: &[StackEntry<Self::Data>],
        _from: usize,
        _next: usize,
        _: &mut Budget,
    ) -> Result<Self::Data, Limit> {
        Ok(Self::Data::default())
    }
}

/// The sink that builds nothing, for callers that want only a verdict.
impl Sink for () {
    type Data = ();
}

/// A parser that has rejected its input, at the moment when it found no action.
pub(crate) struct Stuck<'a, T> {
    setup: &'a Setup<'a>,
    source: &'a dyn Source,
    stack: &'a [StackEntry<T>],
    /// The stack as it was before `chunk`.
    checkpoint: &'a Checkpoint,
    /// The last tokens that the scanner gave.
    chunk: &'a [Scanned],
    classes: &'a Classes<'a>,
    /// The offsets of the symbol that cannot follow.
    found: Range<usize>,
}

impl<T> Stuck<'_, T> {
    /// Sets a parser back to just before the symbol that cannot follow, and asks it what could.
    #[cold]
    pub(crate) fn dead_end(self) -> Result<DeadEnd, Halt> {
        let Self { setup, source, stack, checkpoint, chunk, classes, found } = self;
        // The budget paid for the tokens when they were first read.
        let parser_with = |states| LrStream::new(setup.tables, states, Budget::new(Limits::none()));
        let mut parser;
        if let Some(states) = checkpoint.states(stack) {
            parser = parser_with(states);
            read_before(&mut parser, chunk, classes, found.start)?;
        } else {
            parser = parser_with(vec![stack[0].state]);
            read_from_start(&mut parser, Scanner::new(setup.tables, source), found.start)?;
        }
        Ok(DeadEnd { found, expected: parser.continuations() })
    }
}

/// Has `parser` read those tokens of `chunk` that begin before the offset `end`.
fn read_before(
    parser: &mut LrStream<'_>,
    chunk: &[Scanned],
    classes: &Classes<'_>,
    end: usize,
) -> Result<(), Halt> {
    let before = chunk.iter().take_while(|token| token.start < end);
    parser.read(&mut before.map(|token| classes.parts(&token.class)), true)?;
    Ok(())
}

/// Has `parser` read all the tokens of `scanner` that begin before the offset `end`.
fn read_from_start(
    parser: &mut LrStream<'_>,
    mut scanner: Scanner<'_, '_>,
    end: usize,
) -> Result<(), Halt> {
    let mut chunk = [Scanned::default(); CHUNK];
    let mut budget = Budget::new(Limits::none());
    loop {
        let count = scanner.fill(&mut chunk, &mut budget)?;
        read_before(parser, &chunk[..count], &scanner.classes, end)?;
        if chunk[..count].last().is_none_or(|token| token.start >= end) {
            return Ok(());
        }
    }
}

/// Reads the whole input from the state `start`. The inner result is the sink's data for the root
/// if the input is accepted, and what `on_rejection` makes of the stuck parser if it is rejected.
#[inline(always)]
pub(crate) fn run<S: Sink, Rejection>(
    setup: &Setup<'_>,
    source: &dyn Source,
    start: u16,
    sink: &mut S,
    budget: &mut Budget,
    on_rejection: impl FnOnce(Stuck<'_, S::Data>) -> Result<Rejection, Halt>,
) -> Result<Result<S::Data, Rejection>, Halt> {
    let lr = &setup.tables.lr;
    let mut scanner = Scanner::new(setup.tables, source);
    let mut chunk = [Scanned::default(); CHUNK];
    let mut chunk_length = 0;
    // The end of the input is read as one more token.
    let end = [Scanned { class: ClassId(lr.end_column), start: source.end(), end: source.end() }];
    let mut checkpoint = Checkpoint::new();
    let mut stack = Vec::new();
    budget.push(&mut stack, StackEntry { state: start, data: S::Data::default() })?;
    let mut state = start;
    loop {
        let count = scanner.fill(&mut chunk, budget)?;
        // At the end of the input the checkpoint stays before the last chunk, which is still there
        // to be read again.
        if count > 0 {
            chunk_length = count;
            checkpoint.reset(stack.len());
        }
        budget.spend_linear(STEPS_PER_SYMBOL * count)?;
        for token in if count > 0 { &chunk[..count] } else { &end } {
            // A token that matches several patterns has a class beyond those of the tables.
            let has_several_classes = token.class.0 >= lr.end_column && count > 0;
            loop {
                let column = if has_several_classes {
                    lr.column(state, scanner.classes.parts(&token.class))?
                } else {
                    token.class.0
                };
                let action = lr.action(state, column);
                if u32::from(action) < lr.state_count {
                    state = action;
                    let data = sink.shift(state, token, budget)?;
                    budget.push(&mut stack, StackEntry { state, data })?;
                    break;
                }
                let Some(reduction) = lr.reduction(action) else {
                    if action == Lr::ACCEPT {
                        return Ok(Ok(stack[stack.len() - 1].data));
                    }
                    let stuck = Stuck {
                        setup,
                        source,
                        stack: &stack,
                        checkpoint: &checkpoint,
                        chunk: &chunk[..chunk_length],
                        classes: &scanner.classes,
                        found: token.start..token.end,
                    };
                    return on_rejection(stuck).map(Err);
                };
                let state_at = |index: usize| stack[index].state;
                let choices = sink.choices(&reduction);
                let from = lr.handle_start(&reduction, column, stack.len(), state_at, choices);
                let data = sink.reduce(reduction.rule, &stack, from, token.start, budget)?;
                state = lr.action(stack[from - 1].state, reduction.head_column);
                checkpoint.before_pop(&stack, from);
                // The head takes the place of the right side, unless that is empty.
                if let Some(first) = stack.get_mut(from) {
                    *first = StackEntry { state, data };
                    stack.truncate(from + 1);
                } else {
                    budget.push(&mut stack, StackEntry { state, data })?;
                }
            }
        }
    }
}

/// Returns whether the input is accepted.
pub(super) fn accepts(setup: &Setup<'_>, source: &dyn Source, start: u16) -> Result<bool, Halt> {
    Ok(run(setup, source, start, &mut (), &mut setup.budget(), |_| Ok(()))?.is_ok())
}

/// Returns where the input goes wrong, or `None` if it is accepted.
pub(super) fn dead_end(
    setup: &Setup<'_>,
    source: &dyn Source,
    start: u16,
) -> Result<Option<DeadEnd>, Halt> {
    Ok(run(setup, source, start, &mut (), &mut setup.budget(), |stuck| stuck.dead_end())?.err())
}
