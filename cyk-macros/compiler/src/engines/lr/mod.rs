//! LR(1) tables for a grammar whose right sides are automata, so that groups and repetitions cause
//! no conflict.
//!
//! [`sides`] makes those automata, [`cores`] the LR(0) states, and [`states`] adds lookahead.
//! [`actions`] fills in the table or finds its conflicts, for which [`example`] finds inputs.

mod actions;
mod cores;
mod encode;
mod example;
mod first;
mod sets;
mod sides;
mod states;

pub(crate) use actions::{Choice, Conflict};
use cyk_runtime::__private::{OwnedLr, SymbolId, Tables};
use first::Firsts;
use sides::Sides;
use states::{Merging, States};

use crate::engines::overlap::Overlaps;
use crate::support::limits::{self, Limit};
use crate::support::steps::{OutOfSteps, Steps};

/// What the tables are made from.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    /// Their shortened grammar has every derivation, and its rules are those that trees name.
    pub(crate) tables: &'a Tables<'a>,
    /// By symbol.
    pub(crate) productive: &'a [bool],
    /// By symbol: its `#[expected]` label.
    pub(crate) labels: &'a [Option<u32>],
    pub(crate) overlaps: &'a Overlaps,
}

/// Why there are no tables.
pub(crate) enum Obstacle {
    TooLarge,
    /// Those with the shortest inputs first. There are none unless they were asked for.
    Conflicts(Vec<Example>),
}

impl From<OutOfSteps> for Obstacle {
    fn from(_: OutOfSteps) -> Self {
        Self::TooLarge
    }
}

/// A conflict, and a shortest input that leads to it.
pub(crate) struct Example {
    pub(crate) conflict: Conflict,
    pub(crate) start: SymbolId,
    /// Classes.
    pub(crate) before: Vec<u32>,
    /// The classes that come next. There are none at the end of the input.
    pub(crate) next: Vec<u32>,
}

/// Compiles the `wanted` symbols within `limit`, and the `others` too if they bring no conflict.
pub(crate) fn build(
    subject: Subject<'_>,
    (wanted, others): (&[SymbolId], &[SymbolId]),
    limit: Limit,
    explains: bool,
) -> Result<OwnedLr, Obstacle> {
    let steps = &mut Steps::new(limit.max);
    let sides = Sides::new(subject, &[wanted, others].concat(), steps)?;
    let firsts = Firsts::new(&sides, steps)?;
    let mut states = States::new(&sides, &firsts);
    let mut table = states.grow(0..wanted.len(), !explains, steps)?.table(subject, steps)?;
    // Merging all states with one core is fast, and can only add conflicts between reductions.
    if !table.conflicts.is_empty() && !table.conflicts.iter().any(Conflict::is_inherent) {
        states.restart(Merging::Harmless);
        table = states.grow(0..wanted.len(), !explains, steps)?.table(subject, steps)?;
    }
    if !table.conflicts.is_empty() {
        let examples = explains.then(|| example::examples(subject, &states, &table));
        return Err(Obstacle::Conflicts(examples.unwrap_or_default()));
    }
    if sides.has_huge_empty_tree(subject) {
        return Err(Obstacle::TooLarge);
    }

    let mut more = states.clone();
    let spare = &mut Steps::new(limits::SECONDARY_STEPS.max);
    let all = more.grow(wanted.len()..sides.roots.len(), true, spare);
    let all = all.and_then(|more| Ok(more.table(subject, spare)?)).ok();
    let all = all.filter(|all| all.conflicts.is_empty());
    let encoded = all.and_then(|all| encode::encode(subject, &more, all));
    encoded.or_else(|| encode::encode(subject, &states, table)).ok_or(Obstacle::TooLarge)
}
