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

impl Ends<'_> {
    /// Returns the last offset in `within` at which the automaton accepts, if it is in the state
    /// `start` at the beginning of that range. The range's end counts as such an offset.
    pub(super) fn scan_longest(&mut self, start: u16, within: Range<u32>) -> Result<Option<u32>, Stop> {
        let automaton = &self.descent.automaton;
        let transitions = U16Table::of(automaton.transitions);
        let columns: &[u32; 256] = automaton.byte_columns.first_chunk().expect("one for each byte");
        let first_run = to_usize(automaton.first_run);
        let first_push = to_usize(automaton.first_push);
        let end_column = to_usize(automaton.end_column) * first_push;
        let accepts = |state: usize| transitions.at(end_column + state) != Automaton::DEAD;
        let (stops, _) = automaton.run_stops.as_chunks::<256>();
        let input = &self.input.bytes[..to_usize(within.end)];

        self.frames.clear();
        let mut state = usize::from(start);
        let mut offset = to_usize(within.start);
        // A plain number lets the loop note an end without a branch.
        const NONE: usize = usize::MAX;
        let mut longest = if accepts(state) { offset } else { NONE };
        while offset < input.len() {
            let column = to_usize(columns[usize::from(input[offset])]);
            let mut next = usize::from(transitions.at(column + state));
            offset += 1;
            if next >= first_run {
                if next >= first_push {
                    if next == usize::from(Automaton::DECODE) {
                        let (class, after) = self.input.class_at(to_u32(offset - 1));
                        next = transitions.at(to_usize(class) * first_push + state).into();
                        offset = to_usize(after);
                    }
                    if next == usize::from(Automaton::DEAD) {
                        break;
                    }
                    next = self.follow_stack_moves(next)?;
                }
                // For a state without a run, the subtraction wraps and the look-up finds nothing.
                if let Some(&run) = automaton.runs.get(next.wrapping_sub(first_run)) {
                    offset = end_of_run(input, offset, &stops[to_usize(run)]);
                }
            }
            state = next;
            longest = if accepts(state) { offset } else { longest };
        }
        self.share.spend(u64::from(to_u32(offset) - within.start))?;
        Ok(if longest == NONE { None } else { Some(to_u32(longest)) })
    }

    /// Appends to `out`, in ascending order, all the offsets of which [`Self::scan_longest`] returns
    /// the last.
    pub(super) fn scan_all(
        &mut self,
        start: u16,
        within: Range<u32>,
        out: &mut Vec<u32>,
    ) -> Result<(), Stop> {
        let automaton = &self.descent.automaton;
        self.frames.clear();
        let mut state = start;
        let mut offset = within.start;
        loop {
            if automaton.next(state, automaton.end_column) != Automaton::DEAD {
                self.budget.push(out, offset)?;
            }
            if offset == within.end {
                break;
            }
            let (class, after) = self.input.class_at(offset);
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
        let automaton = &self.descent.automaton;
        while state >= to_usize(automaton.first_push) {
            let frame;
            (state, frame) = automaton.stack_move(state, || self.frames.pop().unwrap_or_default());
            if let Some(frame) = frame {
                self.budget.push(&mut self.frames, frame)?;
            }
            self.share.spend(STACK_MOVE)?;
        }
        Ok(state)
    }
}
