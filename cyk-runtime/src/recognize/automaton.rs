//! Verdicts from a deterministic automaton with a stack: one look-up a symbol.

use alloc::vec::Vec;
use core::ops::Range;

use super::overlay::Overlay;
use super::{Continuations, DeadEnd, Halt};
use crate::recognize::input::classes::{class_of_code, deciding_class};
use crate::recognize::input::codes::Codes;
use crate::recognize::input::scanner::{CHUNK, Lexeme, Scanner};
use crate::recognize::input::source::Source;
use crate::recognize::setup::Setup;
use crate::support::budget::Budget;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::{Automaton, ClassId, SymbolId, Tables, U16Table};

/// Where the input goes wrong, or `None` if it is accepted.
pub(super) fn dead_end(
    setup: &Setup<'_>,
    source: &dyn Source,
    start: u16,
) -> Result<Option<DeadEnd>, Halt> {
    let mut run = Run::new(setup, start);
    let found = match run.read_all(source, source.codes(), true)? {
        Some(symbol) => symbol,
        None if run.is_accepting() => return Ok(None),
        None => source.end()..source.end(),
    };
    Ok(Some(DeadEnd { found, expected: run.continuations() }))
}

/// The automaton part of the way through an input.
#[derive(Clone)]
pub(crate) struct Run<'t> {
    tables: &'t Tables<'t>,
    automaton: &'t Automaton<'t>,
    /// One that reads.
    state: u16,
    stack: Vec<u16>,
    trial: Overlay,
    budget: Budget,
}

impl<'t> Run<'t> {
    #[inline(always)]
    pub(crate) fn new(setup: &Setup<'t>, state: u16) -> Self {
        let (Setup { tables, automaton, .. }, budget) = (*setup, setup.budget());
        Self { tables, automaton, state, stack: Vec::new(), trial: Overlay::default(), budget }
    }

    #[inline(always)]
    fn next(&self, state: u16, column: u32) -> u16 {
        let Automaton { transitions, first_push, .. } = *self.automaton;
        U16Table::of(transitions).at(to_usize(column) * to_usize(first_push) + usize::from(state))
    }

    #[inline(always)]
    fn next_of(&self, state: u16, parts: &[ClassId]) -> Result<u16, Halt> {
        let next = |class: ClassId| self.next(state, class.0);
        Ok(next(if let [only] = *parts { only } else { deciding_class(parts, &next)? }))
    }

    #[inline]
    pub(crate) fn is_accepting(&self) -> bool {
        self.next(self.state, self.automaton.end_column) != Automaton::DEAD
    }

    pub(crate) fn continuations(&self) -> Continuations {
        let is_live = |column: u32| self.next(self.state, column) != Automaton::DEAD;
        let labels = (to_u32(self.tables.classes().count())..).zip(self.tables.labelled);
        Continuations {
            classes: self.tables.classes().filter(|class| is_live(class.0)).collect(),
            could_end: self.is_accepting(),
            labels: labels
                .filter(|label| is_live(label.0))
                .map(|label| SymbolId(*label.1))
                .collect(),
        }
    }

    pub(crate) fn with_budget(&self, budget: Budget) -> Self {
        Self { budget, ..self.clone() }
    }

    /// Returns the offsets of the first symbol that cannot follow, if there is one. `codes` are those of
    /// `source`. Unless `may_scan`, the caller knows that the automaton reads bytes.
    #[inline(always)]
    pub(crate) fn read_all(
        &mut self,
        source: &dyn Source,
        codes: Option<Codes<'_>>,
        may_scan: bool,
    ) -> Result<Option<Range<usize>>, Halt> {
        let codes = codes.filter(|_| !may_scan || !self.automaton.byte_columns.is_empty());
        let (bytes, text) = match codes {
            Some(Codes::Text(text)) => (text.as_bytes(), Some(text)),
            Some(Codes::Bytes(bytes)) => (bytes, None),
            _ => return self.read_symbols(source),
        };
        let offset = self.read_bytes(bytes, text)?;
        Ok(codes.and_then(|codes| codes.at(offset)).map(|(_, end)| offset..end))
    }

    /// Reads characters or bytes, and returns the offset of the first that cannot follow, or else of
    /// the end. `text` is the same input, if it is text.
    fn read_bytes(&mut self, input: &[u8], text: Option<&str>) -> Result<usize, Limit> {
        let automaton = self.automaton;
        let transitions = U16Table::of(automaton.transitions);
        let columns: &[u32; 256] = automaton.byte_columns.first_chunk().expect("one for each byte");
        let (first_run, first_push) =
            (to_usize(automaton.first_run), to_usize(automaton.first_push));
        let (runs, stops) = (automaton.runs, automaton.run_stops.as_chunks::<256>().0);
        // One byte more than the steps allow is enough to show that they are too few.
        let input = &input[..input.len().min(self.budget.linear_steps_left().saturating_add(1))];

        let (mut state, mut offset) = (usize::from(self.state), 0);
        while offset < input.len() {
            let column = to_usize(columns[usize::from(input[offset])]);
            let mut next = usize::from(transitions.at(column + state));
            if next >= first_run {
                if next >= first_push {
                    let mut length = 1;
                    if next == usize::from(Automaton::DECODE) {
                        (next, length) = self.decode(state, &text.unwrap_or_default()[offset..]);
                    }
                    if next == usize::from(Automaton::DEAD) {
                        break;
                    }
                    next = self.settle(next)?;
                    offset += length - 1;
                }
                if let Some(&run) = runs.get(next.wrapping_sub(first_run)) {
                    offset = end_of_run(input, offset + 1, &stops[to_usize(run)]) - 1;
                }
            }
            (state, offset) = (next, offset + 1);
        }
        self.state = state as u16;
        self.budget.spend_linear(offset)?;
        Ok(offset)
    }

    /// The state after the first character, and its length.
    #[inline(never)]
    fn decode(&self, state: usize, rest: &str) -> (usize, usize) {
        let character = rest.chars().next().unwrap_or_default();
        let class = class_of_code(self.tables, character.into());
        (self.next(state as u16, class.0).into(), character.len_utf8())
    }

    /// Pushes and pops until the state is one that reads.
    #[inline(always)]
    fn settle(&mut self, mut state: usize) -> Result<usize, Limit> {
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

    /// Reads tokens or words, and returns the offsets of the first that cannot follow.
    fn read_symbols(&mut self, source: &dyn Source) -> Result<Option<Range<usize>>, Halt> {
        let mut scanner = Scanner::new(self.tables, source);
        let mut chunk = [Lexeme::default(); CHUNK];
        loop {
            let count = scanner.fill(&mut chunk, &mut self.budget)?;
            if count == 0 {
                return Ok(None);
            }
            self.budget.spend_linear(count)?;
            for lexeme in &chunk[..count] {
                let next = self.next_of(self.state, scanner.classes.parts(&lexeme.class))?;
                if next == Automaton::DEAD {
                    return Ok(Some(lexeme.start..lexeme.end));
                }
                self.state = self.settle(next.into())? as u16;
            }
        }
    }

    /// Reads one symbol, unless it cannot follow.
    #[inline]
    pub(crate) fn push(&mut self, parts: &[ClassId]) -> Result<bool, Halt> {
        let next = self.next_of(self.state, parts)?;
        if u32::from(next) >= self.automaton.first_push {
            return self.read(&mut [parts].into_iter(), true);
        }
        self.budget.spend_linear(1)?;
        self.state = next;
        Ok(true)
    }

    /// Whether all the symbols can follow. Nothing changes unless they can and are to be kept.
    pub(crate) fn read(
        &mut self,
        symbols: &mut dyn Iterator<Item = &[ClassId]>,
        keep: bool,
    ) -> Result<bool, Halt> {
        let automaton = self.automaton;
        let mut state = usize::from(self.state);
        self.trial.reset(&self.stack);
        for parts in symbols {
            self.budget.spend_linear(1)?;
            state = self.next_of(state as u16, parts)?.into();
            if state == usize::from(Automaton::DEAD) {
                return Ok(false);
            }
            while state >= to_usize(automaton.first_push) {
                let frame;
                (state, frame) = automaton.stack_move(state, || self.trial.pop(&self.stack));
                frame.into_iter().for_each(|frame| self.trial.push(frame));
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
    /// `None` if the symbol has no automaton.
    #[inline]
    pub(crate) const fn start(&self, symbol: SymbolId) -> Option<u16> {
        U16Table::of(self.starts).get(symbol.index())
    }

    /// For a state that does not read: the next, and the frame to push if it does not pop.
    #[inline(always)]
    fn stack_move(&self, state: usize, pop: impl FnOnce() -> u16) -> (usize, Option<u16>) {
        match state.checked_sub(to_usize(self.first_pop)) {
            Some(row) => {
                let index = row * to_usize(self.frame_count) + usize::from(pop());
                (U16Table::of(self.pops).at(index).into(), None)
            }
            None => {
                let (pushes, index) =
                    (U16Table::of(self.pushes), 2 * (state - to_usize(self.first_push)));
                (pushes.at(index + 1).into(), Some(pushes.at(index)))
            }
        }
    }
}

/// The offset of the first byte from `offset` on that stops the run, or of the end. The look-ups do
/// not wait for each other, as those of the main loop must.
#[inline(always)]
pub(crate) fn end_of_run(input: &[u8], mut offset: usize, stops: &[u8; 256]) -> usize {
    while let Some(eight) = input.get(offset..offset + 8) {
        let mut index = 0;
        while index < 8 {
            if stops[usize::from(eight[index])] != 0 {
                return offset + index;
            }
            index += 1;
        }
        offset += 8;
    }
    while offset < input.len() && stops[usize::from(input[offset])] == 0 {
        offset += 1;
    }
    offset
}
