//! Runs a deterministic pushdown automaton, which is the fastest way to a verdict.
//!
//! The automaton is a DFA with a stack for rules that nest. Most states *read*: they look up the
//! next state by the class of the next symbol. Two other kinds of state consume no input. One
//! pushes a *frame*, a number that records where to go on after a nested rule. The other pops a
//! frame and looks up the next state by it. The automaton does not learn which rules were used, so
//! it cannot build trees by itself.
//!
//! Here is an automaton for `S -> '(' S ')' | 'a'`, and how it reads `((a))`:
//!
//! ```text
//! 0 reads '(' to 5, 'a' to 1        4 reads ')' to 7
//! 1 reads the end of the input      5 pushes frame 0 and goes to 2
//! 2 reads '(' to 6, 'a' to 7        6 pushes frame 1 and goes to 2
//! 3 reads ')' to 1                  7 pops, and goes to 3 for frame 0 or to 4 for frame 1
//!
//! symbol   states   stack afterwards
//! (        0 5 2    0
//! (        2 6 2    0 1
//! a        2 7 4    0
//! )        4 7 3
//! )        3 1                      state 1 allows the end, so the input is accepted
//! ```
//!
//! States are numbered by kind: first those that only read, then those that read and can skip
//! [`runs`](super::runs) of bytes, then those that push, and last those that pop. The special
//! values `DECODE` and `DEAD` are higher still. So the loop over bytes tells the common case from
//! all the others with one comparison.

use alloc::vec::Vec;
use core::ops::Range;

use super::lexer::{Lexer, Lexing};
use super::overlay::Overlay;
use super::runs::end_of_run;
use super::{Continuations, DeadEnd, Halt, Needs};
use crate::recognize::input::classes::{class_of_code, deciding_class};
use crate::recognize::input::scanned::Scanned;
use crate::recognize::input::scanner::{CHUNK, Scanner};
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::budget::Budget;
use crate::support::codes::Codes;
use crate::support::int::to_usize;
use crate::support::limits::Limit;
use crate::tables::{Automaton, ClassId, SymbolId, Tables, U16Table};

/// Reads the whole input from the state `start`. Returns where the input goes wrong, or `None` if
/// it is accepted.
pub(super) fn dead_end(
    setup: &Setup<'_>,
    source: &dyn Source,
    start: u16,
) -> Result<Option<DeadEnd>, Halt> {
    let mut pushdown = Pushdown::new(setup, start);
    let found = match pushdown.read_all(source, source.codes(), Needs::ALL)? {
        Some(symbol) => symbol,
        None if pushdown.is_accepting() => return Ok(None),
        None => source.end()..source.end(),
    };
    Ok(Some(DeadEnd { found, expected: pushdown.continuations() }))
}

/// A pushdown automaton that has read a prefix of the input.
#[derive(Clone)]
pub(crate) struct Pushdown<'t> {
    tables: &'t Tables<'t>,
    automaton: &'t Automaton<'t>,
    /// The current state, which is always one that reads.
    state: u16,
    /// The frames of the nested rules that are still open, with the innermost last.
    stack: Vec<u16>,
    /// Scratch space for `read`, kept here to reuse its allocation.
    trial: Overlay,
    budget: Budget,
}

impl<'t> Pushdown<'t> {
    #[inline(always)]
    pub(crate) fn new(setup: &Setup<'t>, state: u16) -> Self {
        let Setup { tables, automaton, .. } = *setup;
        let budget = setup.budget();
        Self { tables, automaton, state, stack: Vec::new(), trial: Overlay::default(), budget }
    }

    /// Returns the transition of a reading state on a symbol with these classes.
    #[inline(always)]
    fn next_for_classes(&self, state: u16, classes: &[ClassId]) -> Result<u16, Halt> {
        let next = |class: ClassId| self.automaton.next(state, class.0);
        Ok(next(if let [only] = *classes { only } else { deciding_class(classes, &next)? }))
    }

    /// Returns whether the input read so far is a word of the language.
    #[inline]
    pub(crate) fn is_accepting(&self) -> bool {
        self.automaton.next(self.state, self.automaton.end_column) != Automaton::DEAD
    }

    /// Returns what may come next.
    pub(crate) fn continuations(&self) -> Continuations {
        let is_live = |column: u32| self.automaton.next(self.state, column) != Automaton::DEAD;
        let mut classes = Vec::new();
        let mut column = 0;
        for class in self.tables.classes() {
            if is_live(column) {
                classes.push(class);
            }
            column += 1;
        }
        // The columns of the labels come right after those of the classes.
        let mut labels = Vec::new();
        for &variant in self.tables.labelled {
            if is_live(column) {
                labels.push(SymbolId(variant));
            }
            column += 1;
        }
        Continuations { classes, could_end: self.is_accepting(), labels }
    }

    /// Returns a copy that spends from another budget.
    pub(crate) fn with_budget(&self, budget: Budget) -> Self {
        Self { budget, ..self.clone() }
    }

    /// Reads a whole input, and returns the offsets of the first symbol that cannot follow, if
    /// there is one.
    ///
    /// `codes` must be `source.codes()`. When that and `needs` are known at compile time, only one
    /// of the three ways of reading is linked.
    #[inline(always)]
    pub(crate) fn read_all(
        &mut self,
        source: &dyn Source,
        codes: Option<Codes<'_>>,
        needs: Needs,
    ) -> Result<Option<Range<usize>>, Halt> {
        // Where `needs` rules out the scanner, the tables need not be asked.
        let has_lexer = needs.lexer && (!needs.scanner || self.tables.has_lexer());
        if has_lexer && let Some(codes) = codes {
            return Ok(self.read_tokens(codes, needs)?);
        }
        let codes = codes.filter(|_| !needs.scanner || !self.automaton.byte_columns.is_empty());
        let (bytes, text) = match codes {
            Some(Codes::Text(text)) => (text.as_bytes(), Some(text)),
            Some(Codes::Bytes(bytes)) => (bytes, None),
            _ => return self.read_symbols(source),
        };
        let offset = self.read_bytes(bytes, text)?;
        Ok(codes.and_then(|codes| codes.at(offset)).map(|(_, end)| offset..end))
    }

    /// Reads characters or bytes directly, and returns the offset of the first that cannot follow,
    /// or else the offset of the end. `text` is the same input as a `str`, if it is text.
    #[cfg_attr(not(debug_assertions), inline)]
    fn read_bytes(&mut self, input: &[u8], text: Option<&str>) -> Result<usize, Limit> {
        let automaton = self.automaton;
        let transitions = U16Table::of(automaton.transitions);
        let columns: &[u32; 256] = automaton.byte_columns.first_chunk().expect("one for each byte");
        let first_run = to_usize(automaton.first_run);
        let first_push = to_usize(automaton.first_push);
        let runs = automaton.runs;
        let (stops, _) = automaton.run_stops.as_chunks::<256>();
        // The steps are charged after the loop. Reading one byte more than the limit allows is
        // enough to make that fail.
        let input = &input[..input.len().min(self.budget.linear_steps_left().saturating_add(1))];

        let mut state = usize::from(self.state);
        let mut offset = 0;
        'input: loop {
            // The common case has a loop of its own, so that its variables stay in registers.
            let mut next = loop {
                let Some(&byte) = input.get(offset) else { break 'input };
                let next =
                    usize::from(transitions.at(to_usize(columns[usize::from(byte)]) + state));
                if next >= first_run {
                    break next;
                }
                state = next;
                offset += 1;
            };
            if next >= first_push {
                let mut length = 1;
                if next == usize::from(Automaton::DECODE) {
                    (next, length) = self.decode(state, &text.unwrap_or_default()[offset..]);
                }
                if next == usize::from(Automaton::DEAD) {
                    break;
                }
                next = self.follow_stack_moves(next)?;
                offset += length - 1;
            }
            offset += 1;
            // For a state without a run, the subtraction wraps and the look-up finds nothing.
            if let Some(&run) = runs.get(next.wrapping_sub(first_run)) {
                offset = end_of_run(input, offset, &stops[to_usize(run)]);
            }
            state = next;
        }
        self.state = state as u16;
        self.budget.spend_linear(offset)?;
        Ok(offset)
    }

    /// Returns the transition of `state` on the first character of `rest`, and the length of that
    /// character in bytes.
    #[cold]
    #[cfg_attr(not(debug_assertions), inline)]
    fn decode(&self, state: usize, rest: &str) -> (usize, usize) {
        let character = rest.chars().next().unwrap_or_default();
        let class = class_of_code(self.tables, character.into());
        (self.automaton.next(state as u16, class.0).into(), character.len_utf8())
    }

    /// Pushes and pops, beginning in `state`, and returns the first state that reads.
    #[inline(always)]
    fn follow_stack_moves(&mut self, mut state: usize) -> Result<usize, Limit> {
        let automaton = self.automaton;
        while state >= to_usize(automaton.first_push) {
            let frame;
            (state, frame) = automaton.stack_move(state, || self.stack.pop().unwrap_or_default());
            if let Some(frame) = frame {
                self.budget.push(&mut self.stack, frame)?;
            }
        }
        Ok(state)
    }

    /// Reads characters or bytes through the lexer, and returns the offsets of the first token that
    /// cannot follow, if there is one.
    #[cfg_attr(not(debug_assertions), inline)]
    fn read_tokens(
        &mut self,
        codes: Codes<'_>,
        needs: Needs,
    ) -> Result<Option<Range<usize>>, Limit> {
        let lexer = Lexer::new(self.tables).with_needs(needs);
        let mut lexing = Lexing::new(0..codes.end());
        let mut chunk = [Scanned::default(); CHUNK];
        loop {
            let count = lexing.fill(lexer, codes, &mut chunk, &mut self.budget)?;
            if count == 0 {
                return Ok(None);
            }
            self.budget.spend_linear(count)?;
            for token in &chunk[..count] {
                let next = self.automaton.next(self.state, token.class.0);
                if next == Automaton::DEAD {
                    return Ok(Some(token.start..token.end));
                }
                self.state = self.follow_stack_moves(next.into())? as u16;
            }
        }
    }

    /// Reads any other input through a [`Scanner`], and returns the offsets of the first symbol
    /// that cannot follow, if there is one.
    fn read_symbols(&mut self, source: &dyn Source) -> Result<Option<Range<usize>>, Halt> {
        let mut scanner = Scanner::new(self.tables, source);
        let mut chunk = [Scanned::default(); CHUNK];
        loop {
            let count = scanner.fill(&mut chunk, &mut self.budget)?;
            if count == 0 {
                return Ok(None);
            }
            self.budget.spend_linear(count)?;
            for scanned in &chunk[..count] {
                let next =
                    self.next_for_classes(self.state, scanner.classes.parts(&scanned.class))?;
                if next == Automaton::DEAD {
                    return Ok(Some(scanned.start..scanned.end));
                }
                self.state = self.follow_stack_moves(next.into())? as u16;
            }
        }
    }

    /// Reads one symbol with these classes and returns `true`, or returns `false` and stays where
    /// it was if the symbol cannot follow.
    #[inline]
    pub(crate) fn push(&mut self, classes: &[ClassId]) -> Result<bool, Halt> {
        let next = self.next_for_classes(self.state, classes)?;
        // `read` deals with the stack, and with `DEAD`.
        if u32::from(next) >= self.automaton.first_push {
            return self.read(&mut [classes].into_iter(), true);
        }
        self.budget.spend_linear(1)?;
        self.state = next;
        Ok(true)
    }

    /// Returns whether all the symbols, each given as its classes, can follow. The automaton moves
    /// past them only if they can and `keep` is set.
    pub(crate) fn read(
        &mut self,
        symbols: &mut dyn Iterator<Item = &[ClassId]>,
        keep: bool,
    ) -> Result<bool, Halt> {
        let automaton = self.automaton;
        let mut state = usize::from(self.state);
        self.trial.reset(&self.stack);
        for classes in symbols {
            self.budget.spend_linear(1)?;
            state = self.next_for_classes(state as u16, classes)?.into();
            if state == usize::from(Automaton::DEAD) {
                return Ok(false);
            }
            while state >= to_usize(automaton.first_push) {
                let frame;
                (state, frame) = automaton.stack_move(state, || self.trial.pop(&self.stack));
                if let Some(frame) = frame {
                    self.trial.push(frame);
                }
            }
        }
        if keep {
            self.trial.commit(&mut self.stack, &mut self.budget)?;
            self.state = state as u16;
        }
        Ok(true)
    }
}

impl Automaton<'_> {
    /// Returns the start state for `symbol`, or `None` if this automaton was not built for it.
    #[inline]
    pub const fn start(&self, symbol: SymbolId) -> Option<u16> {
        U16Table::of(self.starts).get(symbol.index())
    }

    /// Returns the transition of a reading state in one column of the table, or `DEAD` if there is
    /// none.
    #[inline(always)]
    pub(crate) fn next(&self, state: u16, column: u32) -> u16 {
        let index = to_usize(column) * to_usize(self.first_push) + usize::from(state);
        U16Table::of(self.transitions).at(index)
    }

    /// Makes the move of a state that pushes or pops, and returns the next state. A state that pops
    /// calls `pop`. For a state that pushes, the result also has the frame that the caller must
    /// push.
    #[inline(always)]
    pub(crate) fn stack_move(
        &self,
        state: usize,
        pop: impl FnOnce() -> u16,
    ) -> (usize, Option<u16>) {
        match state.checked_sub(to_usize(self.first_pop)) {
            Some(row) => {
                let index = row * to_usize(self.frame_count) + usize::from(pop());
                (U16Table::of(self.pops).at(index).into(), None)
            }
            None => {
                let pushes = U16Table::of(self.pushes);
                let index = 2 * (state - to_usize(self.first_push));
                (pushes.at(index + 1).into(), Some(pushes.at(index)))
            }
        }
    }
}
