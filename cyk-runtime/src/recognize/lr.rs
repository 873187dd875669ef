//! The LR(1) loop. It tells a [`Sink`] of each shift and reduction, which builds a tree, a value or
//! nothing.
//!
//! A right side is an automaton, so its length may vary. Its start is found by walking back over
//! the stack, which also tells the choices in its groups and repetitions.

use alloc::vec::Vec;
use core::ops::Range;

use super::checkpoint::Checkpoint;
use super::input::classes::{Classes, deciding_class};
use super::lr_stream::Stream;
use super::setup::Setup;
use super::{DeadEnd, Halt};
use crate::recognize::input::scanner::{CHUNK, Lexeme, Scanner};
use crate::recognize::input::source::Source;
use crate::support::budget::Budget;
use crate::support::int::to_usize;
use crate::support::limits::{Limit, Limits};
use crate::tables::{ClassId, Lr, RuleId, SymbolId, U16Table};

/// One symbol on the stack.
#[derive(Clone, Copy, Default)]
pub(crate) struct Entry<T> {
    pub(crate) state: u16,
    pub(crate) data: T,
}

/// A row of `Lr::reductions`.
#[derive(Clone, Copy)]
pub(crate) struct Reduction {
    pub(crate) rule: RuleId,
    pub(super) head_column: u32,
    length: u32,
    position: u32,
    closing_choices: u32,
    pub(crate) has_choices: bool,
}

pub(crate) trait Sink {
    /// What it keeps for each symbol on the stack.
    type Data: Copy + Default;

    #[inline(always)]
    fn shift(&mut self, _state: u16, _: &Lexeme, _: &mut Budget) -> Result<Self::Data, Limit> {
        Ok(Self::Data::default())
    }

    /// Where the reduction's choices go, if they are wanted.
    #[inline(always)]
    fn choices(&mut self, _: &Reduction) -> Option<&mut Vec<u32>> {
        None
    }

    /// The right side is the stack from that index on, and the token after it begins at `next`.
    #[inline(always)]
    fn reduce(
        &mut self,
        _: RuleId,
        _stack: (&[Entry<Self::Data>], usize),
        _next: usize,
        _: &mut Budget,
    ) -> Result<Self::Data, Limit> {
        Ok(Self::Data::default())
    }
}

/// For verdicts.
impl Sink for () {
    type Data = ();
}

impl Lr<'_> {
    /// `None` if the symbol has no parser.
    #[inline]
    pub(crate) const fn start(&self, symbol: SymbolId) -> Option<u16> {
        U16Table::of(self.starts).get(symbol.index())
    }

    #[inline(always)]
    pub(super) fn action(&self, state: u16, column: u32) -> u16 {
        U16Table::of(self.actions).at(usize::from(state) * to_usize(self.width) + to_usize(column))
    }

    /// The column that decides for a symbol with these classes.
    #[inline(always)]
    pub(super) fn column(&self, state: u16, parts: &[ClassId]) -> Result<u32, Halt> {
        match *parts {
            [only] => Ok(only.0),
            _ => Ok(deciding_class(parts, &|class| self.action(state, class.0))?.0),
        }
    }

    /// `None` if the action is to accept or reject.
    #[inline(always)]
    pub(super) fn reduction(&self, action: u16) -> Option<Reduction> {
        let all = self.reductions.as_chunks().0;
        let &[rule, head_column, length, position, closing_choices, has_choices] =
            all.get(usize::from(action) - to_usize(self.state_count))?;
        let (rule, has_choices) = (RuleId(rule), has_choices != 0);
        Some(Reduction { rule, head_column, length, position, closing_choices, has_choices })
    }

    /// The position before `position`, and the choices between them, given the state before.
    #[inline(always)]
    pub(super) fn predecessor(&self, state: u16, position: u32, column: u32) -> Option<(u32, u32)> {
        for &[to, from, choices, needed] in self.predecessors.get(state.into()).as_chunks().0 {
            if to == position
                && (needed == Self::NONE || self.lookaheads.get(needed).contains(&column))
            {
                return Some((from, choices));
            }
        }
        None
    }

    /// Where the right side begins on a stack of this height.
    #[inline(always)]
    pub(super) fn handle(
        &self,
        (reduction, column): (&Reduction, u32),
        (height, state_at): (usize, impl Fn(usize) -> u16),
        mut choices: Option<&mut Vec<u32>>,
    ) -> usize {
        if reduction.length != Self::NONE && choices.is_none() {
            return height - to_usize(reduction.length);
        }
        let mut note = |list: u32| {
            if let Some(choices) = &mut choices {
                self.choices.get(list).iter().for_each(|&choice| choices.push(choice));
            }
        };
        note(reduction.closing_choices);
        let (mut position, mut from) = (reduction.position, height);
        while position != Self::NONE {
            from -= 1;
            let (before, between) = self
                .predecessor(state_at(from - 1), position, column)
                .unwrap_or_else(|| (Self::NONE, self.openings[to_usize(position)]));
            note(between);
            position = before;
        }
        from
    }
}

/// The parser before a symbol that cannot follow.
pub(crate) struct Stuck<'t> {
    parser: Stream<'t>,
    /// The offsets of that symbol.
    found: Range<usize>,
}

impl<'t> Stuck<'t> {
    /// `states` is the stack as it was before `chunk`, the latest tokens.
    #[cold]
    fn new(
        setup: &Setup<'t>,
        states: Vec<u16>,
        chunk: &[Lexeme],
        classes: &Classes<'_>,
        found: Range<usize>,
    ) -> Result<Self, Halt> {
        // These tokens have been paid for when they were first read.
        let mut parser = Stream::new(setup.tables, states, Budget::new(Limits::none()));
        let before = chunk.iter().take_while(|token| token.start < found.start);
        parser.read(&mut before.map(|token| classes.parts(&token.class)), true)?;
        Ok(Self { parser, found })
    }

    pub(crate) fn dead_end(self) -> DeadEnd {
        DeadEnd { found: self.found, expected: self.parser.continuations() }
    }
}

/// Reads the whole input from the state `start`. If it is accepted, the result is what the sink keeps
/// for the root.
#[inline(always)]
pub(crate) fn run<'t, S: Sink>(
    setup: &Setup<'t>,
    source: &dyn Source,
    start: u16,
    sink: &mut S,
    budget: &mut Budget,
) -> Result<Result<S::Data, Stuck<'t>>, Halt> {
    let lr = &setup.tables.lr;
    let mut scanner = Scanner::new(setup.tables, source);
    let mut chunk = [Lexeme::default(); CHUNK];
    let mut chunk_length = 0;
    let end = [Lexeme { class: ClassId(lr.end_column), start: source.end(), end: source.end() }];
    let mut checkpoint = Checkpoint::new();
    let mut stack = Vec::new();
    budget.push(&mut stack, Entry { state: start, data: S::Data::default() })?;
    let mut state = start;
    loop {
        let count = scanner.fill(&mut chunk, budget)?;
        if count > 0 {
            chunk_length = count;
            checkpoint.reset(stack.len());
        }
        budget.spend_linear(STEPS_PER_SYMBOL * count)?;
        for token in if count > 0 { &chunk[..count] } else { &end } {
            let is_mixture = token.class.0 >= lr.end_column && count > 0;
            loop {
                let column = match is_mixture {
                    true => lr.column(state, scanner.classes.parts(&token.class))?,
                    false => token.class.0,
                };
                let action = lr.action(state, column);
                if u32::from(action) < lr.state_count {
                    state = action;
                    let data = sink.shift(state, token, budget)?;
                    budget.push(&mut stack, Entry { state, data })?;
                    break;
                }
                let Some(reduction) = lr.reduction(action) else {
                    if action == Lr::ACCEPT {
                        return Ok(Ok(stack[stack.len() - 1].data));
                    }
                    let (states, chunk) = (checkpoint.states(&stack), &chunk[..chunk_length]);
                    let found = token.start..token.end;
                    return Stuck::new(setup, states, chunk, &scanner.classes, found).map(Err);
                };
                let states = (stack.len(), |index: usize| stack[index].state);
                let from = lr.handle((&reduction, column), states, sink.choices(&reduction));
                let data = sink.reduce(reduction.rule, (&stack, from), token.start, budget)?;
                state = lr.action(stack[from - 1].state, reduction.head_column);
                checkpoint.before_pop(&stack, from, budget)?;
                stack.truncate(from);
                budget.push(&mut stack, Entry { state, data })?;
            }
        }
    }
}

/// A shift, and the few reductions that go with it on average.
pub(super) const STEPS_PER_SYMBOL: usize = 4;

/// [`run`] for a verdict.
pub(super) fn read<'t>(
    setup: &Setup<'t>,
    source: &dyn Source,
    start: u16,
) -> Result<Result<(), Stuck<'t>>, Halt> {
    run(setup, source, start, &mut (), &mut setup.budget())
}

/// Where the input goes wrong, or `None` if it is accepted.
pub(super) fn dead_end(
    setup: &Setup<'_>,
    source: &dyn Source,
    start: u16,
) -> Result<Option<DeadEnd>, Halt> {
    Ok(read(setup, source, start)?.err().map(Stuck::dead_end))
}
