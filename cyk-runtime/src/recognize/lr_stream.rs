//! The LR parser fed one symbol at a time, and what it expects.
//!
//! Merged states may reduce on a symbol that cannot follow, though they never shift it. So a symbol
//! is first tried on an overlay of the stack.

use alloc::vec;
use alloc::vec::Vec;

use super::Halt;
use super::lr::STEPS_PER_SYMBOL;
use super::overlay::Overlay;
use crate::recognize::Continuations;
use crate::support::budget::Budget;
use crate::support::int::to_usize;
use crate::tables::{ClassId, Lr, SymbolId, Tables};

/// A round of a repetition is dropped from the stack if it has at most this many symbols.
const LONGEST_ROUND: usize = 16;

#[derive(Clone)]
pub(crate) struct Stream<'t> {
    tables: &'t Tables<'t>,
    states: Vec<u16>,
    trial: Overlay,
    budget: Budget,
}

impl<'t> Stream<'t> {
    pub(crate) fn new(tables: &'t Tables<'t>, states: Vec<u16>, budget: Budget) -> Self {
        Self { tables, states, trial: Overlay::default(), budget }
    }

    pub(crate) fn with_budget(&self, budget: Budget) -> Self {
        Self { budget, ..self.clone() }
    }

    /// Whether all the symbols can follow. Nothing changes unless they can and are to be kept.
    pub(crate) fn read(
        &mut self,
        symbols: &mut dyn Iterator<Item = &[ClassId]>,
        keep: bool,
    ) -> Result<bool, Halt> {
        self.trial.reset(&self.states);
        for parts in symbols {
            self.budget.spend_linear(STEPS_PER_SYMBOL)?;
            if !try_symbol(&self.tables.lr, (&self.states, &mut self.trial), parts, &mut |_| ())? {
                return Ok(false);
            }
        }
        if keep {
            self.trial.commit(&mut self.states, &mut self.budget)?;
        }
        Ok(true)
    }

    /// `visit` gets each state on the way.
    fn takes(&self, column: u32, visit: &mut dyn FnMut(u16)) -> bool {
        let mut trial = Overlay::default();
        trial.reset(&self.states);
        let stack = (&self.states[..], &mut trial);
        matches!(try_symbol(&self.tables.lr, stack, &[ClassId(column)], visit), Ok(true))
    }

    pub(crate) fn is_accepting(&self) -> bool {
        self.takes(self.tables.lr.end_column, &mut |_| ())
    }

    pub(crate) fn continuations(&self) -> Continuations {
        let Tables { lr, labelled, .. } = self.tables;
        let mut can_begin = vec![false; labelled.len()];
        let mut visit = |state: u16| {
            lr.labels.get(state.into()).iter().for_each(|&label| can_begin[to_usize(label)] = true)
        };
        let classes =
            self.tables.classes().filter(|class| self.takes(class.0, &mut visit)).collect();
        let labels = labelled.iter().zip(can_begin).filter(|label| label.1);
        let labels = labels.map(|label| SymbolId(*label.0)).collect();
        Continuations { classes, could_end: self.is_accepting(), labels }
    }
}

fn try_symbol(
    lr: &Lr<'_>,
    (states, trial): (&[u16], &mut Overlay),
    parts: &[ClassId],
    visit: &mut dyn FnMut(u16),
) -> Result<bool, Halt> {
    loop {
        let state = trial.get(states, trial.len() - 1);
        visit(state);
        let column = lr.column(state, parts)?;
        let action = lr.action(state, column);
        if u32::from(action) < lr.state_count {
            push(lr, (states, trial), action);
            return Ok(true);
        }
        let Some(reduction) = lr.reduction(action) else { return Ok(action == Lr::ACCEPT) };
        let stack = (trial.len(), |index| trial.get(states, index));
        let from = lr.handle((&reduction, column), stack, None);
        let next = lr.action(trial.get(states, from - 1), reduction.head_column);
        trial.truncate(from);
        push(lr, (states, trial), next);
    }
}

/// If the state ends a round that began in the same state, the round is dropped instead. So a long
/// list takes no memory, and no time to walk back over.
fn push(lr: &Lr<'_>, (states, trial): (&[u16], &mut Overlay), state: u16) {
    let own = lr.rounds[usize::from(state)];
    let mut position = own;
    for index in (0..trial.len()).rev().take(if own == Lr::NONE { 0 } else { LONGEST_ROUND }) {
        let earlier = trial.get(states, index);
        match lr.predecessor(earlier, position, Lr::NONE) {
            Some((before, _)) if (earlier, before) == (state, own) => {
                return trial.truncate(index + 1);
            }
            Some((before, _)) => position = before,
            None => break,
        }
    }
    trial.push(state);
}
