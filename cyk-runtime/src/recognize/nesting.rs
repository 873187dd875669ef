//! Matches `Nested<open, close>` where it is nested more deeply than the lexer's DFA can follow.
//!
//! The DFA has a copy of the inside for each of the first few depths, which serves nearly all real
//! input. One more `open` leads to a *trap*: a state that says which `Nested` has gone deep. From
//! there a *count* reads on with a small automaton that spots the two literals, and with the depth
//! as a number. The DFA goes on too, for any other tokens that are still possible, and the longest
//! match wins as ever.
//!
//! A count that never closes reads to the end of the text, and the lexer then falls back. On
//! `/* /* /* ..` that would be quadratic. So a failed count records, at every [`STRIDE`], by how
//! much the depth falls at most from there on. A later count stops at the first such place where
//! its own depth is greater than that, since it can never come down to 0.
//!
//! ```text
//! text                         /*   /*   /*   /*   */   /*   the end
//! depth of the first count               3    4    3    4
//! it falls later by at most              0    1    0    0
//! ```

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::lexer::{Lexer, STRIDE, State};
use super::modes::switch_kept_mode;
use crate::support::budget::Budget;
use crate::support::codes::Codes;
use crate::support::int::{halves, to_usize};
use crate::support::limits::Limit;
use crate::tables::{ClassId, Column, HookMemory, LexerHooks, NO_STATE, Nesting, Outcome, Tables};

/// The functions that the tables of a grammar with modes or `Nested` point to.
pub static LEXER_HOOKS: LexerHooks =
    LexerHooks { switch_mode: switch_kept_mode, enter_trap, prefer_deep_match };

/// The progress through one deep `Nested`.
#[derive(Clone, Copy)]
pub(crate) struct Count {
    /// The outcome of the token if the depth comes down to 0.
    pub(crate) outcome: Outcome,
    /// The state of the automaton that spots the two literals.
    spotter: u32,
    depth: usize,
}

impl Count {
    /// Reads a character of this class, and returns whether that closes the `Nested`.
    #[inline]
    pub(crate) fn read(&mut self, lexer: Lexer<'_>, class: ClassId) -> bool {
        let tables = lexer.tables();
        let class_count = to_usize(tables.lexer_width - Column::FirstClass as u32);
        let cells: &[[u32; 2]] = tables.spotters.as_chunks().0;
        let [next, change_plus_one] = cells[to_usize(self.spotter) * class_count + class.index()];
        self.spotter = next;
        self.depth = self.depth + to_usize(change_plus_one) - 1;
        self.depth == 0
    }
}

impl<'t> Lexer<'t> {
    /// Returns the state in which the DFA goes on after a trap, if any other token is possible.
    #[inline]
    pub(crate) fn after_trap(self, trap: u32) -> Option<State> {
        Some(self.tables().traps.get(trap)[0]).filter(|&state| state != NO_STATE)
    }

    /// Returns the counts that begin at a trap.
    pub(crate) fn counts(self, trap: u32) -> impl Iterator<Item = Count> + 't {
        let counts: &[[u32; 3]] = self.tables().traps.get(trap)[1..].as_chunks().0;
        counts.iter().map(|&[outcome, spotter, depth]| Count {
            outcome: Outcome::decode(outcome),
            spotter,
            depth: to_usize(depth),
        })
    }

    /// Returns the outcome of a text for which the DFA has `shallow`, and which the counts with the
    /// outcomes `deep` match too.
    pub(crate) fn joined(self, shallow: Outcome, deep: &[Outcome]) -> Outcome {
        let ties: &[[u32; 3]] = self.tables().deep_ties.as_chunks().0;
        let mut outcome = shallow;
        for &other in deep {
            let pair = [outcome.encode(), other.encode()];
            // The table has no entry where `outcome` is none, or is `other` itself.
            outcome = match ties.binary_search_by_key(&pair, |&[first, second, _]| [first, second])
            {
                Ok(index) => Outcome::decode(ties[index][2]),
                Err(_) => other,
            };
        }
        outcome
    }
}

/// Runs the counts of a trap through the text at `offsets`, and notes the results in `memory`.
/// Returns the state in which the DFA goes on, if any.
fn enter_trap(
    tables: &Tables<'_>,
    memory: &mut HookMemory,
    trap: u32,
    codes: Codes<'_>,
    offsets: Range<usize>,
    budget: &mut Budget,
) -> Result<Option<State>, Limit> {
    let lexer = Lexer::new(tables);
    let nesting = &mut memory.get_or_insert_default().nesting;
    for count in lexer.counts(trap) {
        let Some(end) = find_close(lexer, nesting, count, codes, offsets.clone(), budget)? else {
            nesting.unclosed = count.outcome;
            continue;
        };
        // One token may hold many deep matches, as with `[_]* Nested<..>`, and that is not linear.
        if nesting.matches.is_empty() {
            budget.allow(end - offsets.start);
        } else {
            budget.spend(end - offsets.start)?;
        }
        if end > nesting.end {
            nesting.matches.clear();
            nesting.end = end;
        }
        if end == nesting.end {
            budget.push(&mut nesting.matches, count.outcome)?;
        }
    }
    Ok(lexer.after_trap(trap))
}

/// Takes the outcome and the end of the DFA's longest match, and returns those of the longest match
/// of all. It also forgets the deep matches, for the next token's sake.
fn prefer_deep_match(
    tables: &Tables<'_>,
    memory: &mut HookMemory,
    outcome: Outcome,
    end: usize,
) -> (Outcome, usize) {
    let mut longest = (outcome, end);
    let Some(nesting) = memory.as_mut().map(|open| &mut open.nesting) else { return longest };
    nesting.last_unclosed = mem::take(&mut nesting.unclosed);
    if nesting.end >= end && !nesting.matches.is_empty() {
        let shallow = if nesting.end == end { outcome } else { Outcome::None };
        longest = (Lexer::new(tables).joined(shallow, &nesting.matches), nesting.end);
    }
    nesting.matches.clear();
    nesting.end = 0;
    longest
}

/// A place that a count has passed.
struct Milestone {
    /// The key of the place in `Nesting::falls`.
    key: [u32; 3],
    depth: usize,
    /// The least depth from here to the next milestone.
    lowest: usize,
}

/// Returns the offset at which a count closes, or `None` if it is still open at the end of
/// `offsets`.
fn find_close(
    lexer: Lexer<'_>,
    nesting: &mut Nesting,
    mut count: Count,
    codes: Codes<'_>,
    offsets: Range<usize>,
    budget: &mut Budget,
) -> Result<Option<usize>, Limit> {
    let mut milestones: Vec<Milestone> = Vec::new();
    let mut lowest = count.depth;
    let mut offset = offsets.start;
    while offset < offsets.end
        && let Some((class, after)) = lexer.class_at(codes, offset)
    {
        if count.read(lexer, class) {
            budget.release(milestones);
            budget.spend_linear(after - offsets.start)?;
            return Ok(Some(after));
        }
        lowest = lowest.min(count.depth);
        let has_passed_stride = after / STRIDE > offset / STRIDE;
        offset = after;
        if !has_passed_stride {
            continue;
        }
        let [low, high] = halves((offset / STRIDE) as u64);
        let key = [count.spotter, low, high];
        if let Some(fall) = nesting.falls.get(key)
            && fall < count.depth
        {
            lowest = lowest.min(count.depth - fall);
            break;
        }
        if let Some(previous) = milestones.last_mut() {
            previous.lowest = lowest;
        }
        lowest = count.depth;
        budget.push(&mut milestones, Milestone { key, depth: count.depth, lowest })?;
    }
    while let Some(milestone) = milestones.pop() {
        lowest = lowest.min(milestone.lowest);
        nesting.falls.insert(milestone.key, milestone.depth - lowest, budget)?;
    }
    budget.release(milestones);
    budget.spend_linear(offset - offsets.start)?;
    Ok(None)
}
