//! Runs a symbol's automaton from some offset, to find where a match of the symbol can end.
//!
//! The automaton is the kind that `recognize/automaton.rs` describes. There it reads a whole input,
//! while here it notes each offset at which it accepts, and stops where it cannot go on.
//!
//! ```text
//! Number -> Digit+ ('.' Digit+)?     from the start of "12.5.x"
//!
//! it accepts at 1, 2 and 4, and stops at 4
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use super::ends::Ends;
use super::share::{LISTED_SYMBOL, STACK_MOVE, Stop};
use crate::recognize::runs::end_of_run;
use crate::support::int::{to_u32, to_usize};
use crate::tables::{Automaton, U16Table};

/// The entry in `Scanner::endings` of a state in which no match ends.
const REFUSED: [u8; 2] = Automaton::DEAD.to_le_bytes();

/// The automaton, with the tables that a scan reads for each byte made ready.
pub(super) struct Scanner<'a> {
    pub(super) automaton: &'a Automaton<'a>,
    transitions: U16Table<'a>,
    columns: &'a [u32; 256],
    /// The column of `transitions` for the end of the input.
    endings: &'a [[u8; 2]],
    /// The part of `endings` before the first state that has a run.
    plain_endings: &'a [[u8; 2]],
    /// The stack of the scan that is under way.
    frames: Vec<u16>,
}

impl<'a> Scanner<'a> {
    #[inline(always)]
    pub(super) fn new(automaton: &'a Automaton<'a>) -> Self {
        let end_column = to_usize(automaton.end_column) * to_usize(automaton.first_push);
        let endings = &automaton.transitions.as_chunks().0[end_column..];
        Self {
            automaton,
            transitions: U16Table::of(automaton.transitions),
            columns: automaton.byte_columns.first_chunk().expect("one for each byte"),
            endings,
            plain_endings: &endings[..to_usize(automaton.first_run)],
            frames: Vec::new(),
        }
    }
}

impl Ends<'_> {
    /// Returns the last offset in `within` at which the automaton accepts, if it is in the state
    /// `start` at the beginning of that range. The range's end counts as such an offset.
    pub(super) fn scan_longest(
        &mut self,
        start: u16,
        within: Range<u32>,
    ) -> Result<Option<u32>, Stop> {
        let Scanner { automaton, transitions, columns, endings, plain_endings, .. } = self.scanner;
        let input = &self.input.bytes[..to_usize(within.end)];

        self.scanner.frames.clear();
        let mut state = usize::from(start);
        let mut offset = to_usize(within.start);
        // A plain number lets the loop note an end without a branch.
        const NONE: usize = usize::MAX;
        let mut longest = NONE;
        'input: loop {
            longest = if endings[state] == REFUSED { longest } else { offset };
            // This loop goes on while the states only read, and have no run.
            let mut next = loop {
                let Some(&byte) = input.get(offset) else { break 'input };
                let next = transitions.at(to_usize(columns[usize::from(byte)]) + state);
                let Some(&ending) = plain_endings.get(usize::from(next)) else { break next };
                state = next.into();
                offset += 1;
                longest = if ending == REFUSED { longest } else { offset };
            };
            let mut after = offset + 1;
            if next == Automaton::DECODE {
                let (class, end) = self.input.class_at(to_u32(offset));
                (next, after) = (automaton.next(state as u16, class), to_usize(end));
            }
            if next == Automaton::DEAD {
                break;
            }
            state = self.follow_stack_moves(next.into())?;
            offset = after;
            // For a state without a run, the subtraction wraps and the look-up finds nothing.
            if let Some(&run) = automaton.runs.get(state.wrapping_sub(plain_endings.len())) {
                offset =
                    end_of_run(input, offset, &automaton.run_stops.as_chunks().0[to_usize(run)]);
            }
        }
        self.share.spend(u64::from(to_u32(offset) - within.start))?;
        Ok(if longest == NONE { None } else { Some(to_u32(longest)) })
    }

    /// Calls `at_end` with each of the offsets of which [`Self::scan_longest`] returns the last, in
    /// ascending order, for as long as it returns `true`.
    ///
    /// If the automaton's stack is empty, `at_end` also gets the state. That and the offset then
    /// decide all the later ends.
    #[inline(always)]
    pub(super) fn scan_each(
        &mut self,
        start: u16,
        within: Range<u32>,
        mut at_end: impl FnMut(&mut Self, u32, Option<u16>) -> Result<bool, Stop>,
    ) -> Result<(), Stop> {
        let Scanner { automaton, endings, .. } = self.scanner;
        let input = self.input.up_to(within.end);
        self.scanner.frames.clear();
        let mut state = start;
        let mut offset = within.start;
        loop {
            let whole_state = if self.scanner.frames.is_empty() { Some(state) } else { None };
            if endings[usize::from(state)] != REFUSED && !at_end(self, offset, whole_state)? {
                break;
            }
            let Some((class, after)) = input.next_class(offset) else { break };
            let next = automaton.next(state, class);
            if next == Automaton::DEAD {
                break;
            }
            state = self.follow_stack_moves(next.into())? as u16;
            offset = after;
        }
        self.share.spend(LISTED_SYMBOL * u64::from(offset - within.start))
    }

    /// Pushes and pops, beginning in `state`, and returns the first state that reads.
    #[inline(always)]
    fn follow_stack_moves(&mut self, mut state: usize) -> Result<usize, Stop> {
        let automaton = self.scanner.automaton;
        while state >= to_usize(automaton.first_push) {
            let frame;
            (state, frame) =
                automaton.stack_move(state, || self.scanner.frames.pop().unwrap_or_default());
            if let Some(frame) = frame {
                self.budget.push(&mut self.scanner.frames, frame)?;
            }
            self.share.spend(STACK_MOVE)?;
        }
        Ok(state)
    }
}
