//! Reads the LR tables: actions, reductions, and where on the stack a right side begins.
//!
//! A textbook LR parser pops a fixed number of entries for each rule. Here a right side may hold
//! groups and repetitions, as in the parsers for "regular right part" grammars, so its length can
//! vary. A *position* is one occurrence of a symbol in a right side. [`Lr::handle_start`] begins at
//! the last position and walks down the stack, asking each state which position came before, until
//! there is none. On the way it learns the *choices* that were made in the groups and repetitions.
//!
//! Take `List -> '[' 'a'* ']'`, whose positions are 0, 1 and 2, after the input `[aa]`:
//!
//! ```text
//! stack index   symbol   position   the state below says that before it came
//! 4             ]        2          position 1
//! 3             a        1          position 1
//! 2             a        1          position 0
//! 1             [        0          nothing, so the right side begins at index 1
//! ```

use alloc::vec::Vec;

use super::Halt;
use super::input::classes::deciding_class;
use crate::support::int::to_usize;
use crate::tables::{ClassId, Lr, RuleId, SymbolId, U16Table};

/// The steps charged for one input symbol: a shift, and the few reductions that go with it on
/// average.
pub(super) const STEPS_PER_SYMBOL: usize = 4;

/// A decoded row of `Lr::reductions`, which says how to replace a right side by its rule's head.
#[derive(Clone, Copy)]
pub(crate) struct Reduction {
    pub(crate) rule: RuleId,
    /// The column of the action table that holds the goto on the rule's head.
    pub(super) head_column: u32,
    /// The number of symbols in the right side, or `Lr::NONE` if that varies.
    length: u32,
    /// The position of the last symbol, or `Lr::NONE` if the right side is empty.
    last_position: u32,
    /// The index in `Lr::choices` of the choices that are made after the last symbol.
    closing_choices: u32,
    /// Whether the right side makes any choices in groups or repetitions.
    pub(crate) has_choices: bool,
}

impl Lr<'_> {
    /// Returns the start state for `symbol`, or `None` if the symbol has no LR parser.
    #[inline]
    pub const fn start(&self, symbol: SymbolId) -> Option<u16> {
        U16Table::of(self.starts).get(symbol.index())
    }

    /// Returns a cell of the action table. A value below `state_count` is a state to shift or go
    /// to. Any other is a reduction, `ACCEPT` or `REJECT`.
    #[inline(always)]
    pub(super) fn action(&self, state: u16, column: u32) -> u16 {
        U16Table::of(self.actions).at(usize::from(state) * to_usize(self.width) + to_usize(column))
    }

    /// Returns the column of the action table to use in `state` for a symbol with these classes.
    #[inline(always)]
    pub(super) fn column(&self, state: u16, classes: &[ClassId]) -> Result<u32, Halt> {
        match *classes {
            [only] => Ok(only.0),
            _ => Ok(deciding_class(classes, &|class| self.action(state, class.0))?.0),
        }
    }

    /// Decodes an action that is not a shift. Returns `None` if the action is to accept or reject.
    #[inline(always)]
    pub(super) fn reduction(&self, action: u16) -> Option<Reduction> {
        let all = self.reductions.as_chunks().0;
        let &[rule, head_column, length, last_position, closing_choices, has_choices] =
            all.get(usize::from(action) - to_usize(self.state_count))?;
        Some(Reduction {
            rule: RuleId(rule),
            head_column,
            length,
            last_position,
            closing_choices,
            has_choices: has_choices != 0,
        })
    }

    /// Returns the position that came before `position`, and the index in `Lr::choices` of the
    /// choices between the two. Returns `None` if `position` began its right side.
    ///
    /// `state` is the state in which the symbol at `position` was read. `column` is the lookahead
    /// of the reduction, which decides if the state has several ways into the position.
    #[inline(always)]
    pub(super) fn predecessor(&self, state: u16, position: u32, column: u32) -> Option<(u32, u32)> {
        for &[to, from, choices, lookahead] in self.predecessors.get(state.into()).as_chunks().0 {
            if to == position
                && (lookahead == Self::NONE || self.lookaheads.get(lookahead).contains(&column))
            {
                return Some((from, choices));
            }
        }
        None
    }

    /// Returns the stack index at which the handle begins, that is, the right side to be reduced.
    ///
    /// The stack has `height` entries, whose states `state_at` returns, and `column` is the
    /// lookahead. If `choices` is given, the right side's choices are appended to it from right to
    /// left.
    #[inline(always)]
    pub(super) fn handle_start(
        &self,
        reduction: &Reduction,
        column: u32,
        height: usize,
        state_at: impl Fn(usize) -> u16,
        mut choices: Option<&mut Vec<u32>>,
    ) -> usize {
        if reduction.length != Self::NONE && choices.is_none() {
            return height - to_usize(reduction.length);
        }
        let mut record_choices = |list: u32| {
            if let Some(choices) = &mut choices {
                for &choice in self.choices.get(list) {
                    choices.push(choice);
                }
            }
        };
        record_choices(reduction.closing_choices);
        let mut position = reduction.last_position;
        let mut from = height;
        while position != Self::NONE {
            from -= 1;
            let (before, between) = self
                .predecessor(state_at(from - 1), position, column)
                .unwrap_or_else(|| (Self::NONE, self.openings[to_usize(position)]));
            record_choices(between);
            position = before;
        }
        from
    }
}
