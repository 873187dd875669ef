//! Runs the LR parser one symbol at a time, and works out which symbols it would take next.
//!
//! The compiler merges LR(1) states, so the parser may reduce on a symbol that cannot follow,
//! though it never shifts one. Each symbol is therefore tried on an [`Overlay`] of the stack, which
//! is dropped if the symbol is refused.
//!
//! A stream builds no tree, so it need not remember how many *rounds* (iterations) of a repetition
//! it has read. When a round ends in the state that it began in, the round is dropped from the
//! stack. A long list then takes constant memory. For `List -> '[' 'a'* ']'`, with the states named
//! after the symbol that leads to them:
//!
//! ```text
//! symbol   stack
//! [        start open
//! a        start open a
//! a        start open a          this round began in state `a` too, so it is dropped
//! ]        start open a close
//! ```

use alloc::vec;
use alloc::vec::Vec;

use super::Halt;
use super::lr_table::STEPS_PER_SYMBOL;
use super::overlay::Overlay;
use crate::recognize::Continuations;
use crate::support::budget::Budget;
use crate::support::int::to_usize;
use crate::tables::{ClassId, Lr, SymbolId, Tables};

/// A round of a repetition is dropped from the stack if it has at most this many symbols.
const LONGEST_ROUND: usize = 16;

/// An LR parser that has read a prefix of the input.
#[derive(Clone)]
pub(crate) struct LrStream<'t> {
    tables: &'t Tables<'t>,
    /// The parser's stack, from the bottom up. It is never empty.
    states: Vec<u16>,
    /// Scratch space for `read`, kept here to reuse its allocation.
    trial: Overlay,
    budget: Budget,
}

impl<'t> LrStream<'t> {
    /// Returns a parser whose stack is `states`.
    pub(crate) fn new(tables: &'t Tables<'t>, states: Vec<u16>, budget: Budget) -> Self {
        Self { tables, states, trial: Overlay::default(), budget }
    }

    /// Returns a copy that spends from another budget.
    pub(crate) fn with_budget(&self, budget: Budget) -> Self {
        Self { budget, ..self.clone() }
    }

    /// Returns whether all the symbols, each given as its classes, can follow. The parser moves
    /// past them only if they can and `keep` is set.
    pub(crate) fn read(
        &mut self,
        symbols: &mut dyn Iterator<Item = &[ClassId]>,
        keep: bool,
    ) -> Result<bool, Halt> {
        self.trial.reset(&self.states);
        for classes in symbols {
            self.budget.spend_linear(STEPS_PER_SYMBOL)?;
            if !try_symbol(&self.tables.lr, &self.states, &mut self.trial, classes, &mut |_| ())? {
                return Ok(false);
            }
        }
        if keep {
            self.trial.commit(&mut self.states, &mut self.budget)?;
        }
        Ok(true)
    }

    /// Returns whether the parser would shift or accept on this column of its action table. It
    /// calls `visit` with each state that is on top of the stack on the way.
    fn takes(&self, column: u32, visit: &mut dyn FnMut(u16)) -> bool {
        let mut trial = Overlay::default();
        trial.reset(&self.states);
        let classes = [ClassId(column)];
        matches!(try_symbol(&self.tables.lr, &self.states, &mut trial, &classes, visit), Ok(true))
    }

    pub(crate) fn is_accepting(&self) -> bool {
        self.takes(self.tables.lr.end_column, &mut |_| ())
    }

    /// Returns what may come next, by trying every class in turn.
    pub(crate) fn continuations(&self) -> Continuations {
        let Tables { lr, labelled, .. } = self.tables;
        let mut can_begin = vec![false; labelled.len()];
        let mut note_labels = |state: u16| {
            for &label in lr.labels.get(state.into()) {
                can_begin[to_usize(label)] = true;
            }
        };
        let mut classes = Vec::new();
        for class in self.tables.classes() {
            if self.takes(class.0, &mut note_labels) {
                classes.push(class);
            }
        }
        let mut labels = Vec::new();
        for (label, &variant) in labelled.iter().enumerate() {
            if can_begin[label] {
                labels.push(SymbolId(variant));
            }
        }
        Continuations { classes, could_end: self.is_accepting(), labels }
    }
}

/// Makes the reductions that a symbol of these classes calls for and shifts it, all on `trial`,
/// which is an overlay of `states`. Returns `false` if the parser rejects the symbol. It calls
/// `visit` with each state in which it looks up an action.
fn try_symbol(
    lr: &Lr<'_>,
    states: &[u16],
    trial: &mut Overlay,
    classes: &[ClassId],
    visit: &mut dyn FnMut(u16),
) -> Result<bool, Halt> {
    loop {
        let state = trial.get(states, trial.len() - 1);
        visit(state);
        let column = lr.column(state, classes)?;
        let action = lr.action(state, column);
        if u32::from(action) < lr.state_count {
            push_state(lr, states, trial, action);
            return Ok(true);
        }
        let Some(reduction) = lr.reduction(action) else { return Ok(action == Lr::ACCEPT) };
        let state_at = |index| trial.get(states, index);
        let from = lr.handle_start(&reduction, column, trial.len(), state_at, None);
        let next = lr.action(trial.get(states, from - 1), reduction.head_column);
        trial.truncate(from);
        push_state(lr, states, trial, next);
    }
}

/// Pushes `state`, unless it ends a round of a repetition that began in the same state. In that
/// case the round is popped instead, which leaves the same state on top.
fn push_state(lr: &Lr<'_>, states: &[u16], trial: &mut Overlay, state: u16) {
    let round_end = lr.rounds[usize::from(state)];
    let most_symbols = if round_end == Lr::NONE { 0 } else { LONGEST_ROUND };
    let mut position = round_end;
    for index in (0..trial.len()).rev().take(most_symbols) {
        let earlier = trial.get(states, index);
        match lr.predecessor(earlier, position, Lr::NONE) {
            Some((before, _)) if earlier == state && before == round_end => {
                return trial.truncate(index + 1);
            }
            Some((before, _)) => position = before,
            None => break,
        }
    }
    trial.push(state);
}
