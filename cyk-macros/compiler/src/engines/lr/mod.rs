//! Builds an LR(1) parser (Knuth, 1965), which gives trees and runs actions in linear time.
//!
//! Each right side is taken as a finite automaton, so that a group or a repetition needs no
//! reduction of its own and causes no needless conflict:
//!
//! ```text
//! S -> X* 'a' | X* 'b';
//! ```
//!
//! If each `X*` were a nonterminal, the parser would have to choose one of the two before the first
//! `X`. Here it reads on in both rules, and chooses when it sees `a` or `b`.
//!
//! Two terms are used in all of these files. A *class* is a set of input symbols that no terminal
//! tells apart: with only `'a'..='z'` and `'x'`, the letters other than `x` are one class. A *step*
//! is a unit of the builder's work (see [`Steps`]). The numbers in calls of `Steps::spend` are
//! rough costs of the code beside them, and only decide when the builder gives up.
//!
//! The work is done in this order:
//!
//! 1. [`positions`] makes the automata of the right sides, with the help of [`wiring`].
//! 2. [`first`] finds the input symbols that can come next at each place in them.
//! 3. [`cores`] makes the LR(0) states, as [`states`] asks for them and adds lookahead.
//! 4. [`actions`] fills in the table and finds its conflicts.
//! 5. [`encode`] lays the table out for the runtime, or [`example`] finds inputs for the conflicts.

mod actions;
mod cores;
mod encode;
mod example;
mod first;
mod input;
mod positions;
mod sets;
mod shortest;
mod states;
mod wiring;

use std::ops::Range;

pub(crate) use actions::Possibility;
use actions::{ActionTable, Conflict};
use cyk_runtime::__private::{Components, Fact, OwnedLr, SymbolId, Tables, to_u32, to_usize};
pub(crate) use example::ConflictExample;
use first::FirstSets;
pub(crate) use input::LrInput;
use positions::RightSides;
use states::{Growth, Merging, States};

use crate::support::limits::{self, Limit};
use crate::support::steps::{OutOfSteps, Steps};

/// Why a grammar has no LR parser.
pub(crate) enum Obstacle {
    /// The builder used up its steps. Or it never ran, as there were too many Rust patterns to find
    /// out which of them can match the same token (see `engines/overlap.rs`).
    OutOfSteps,
    /// The grammar has no conflict, but its parser would exceed this limit.
    TooLarge(Limit),
    /// The grammar is not LR(1). The examples with the shortest inputs come first, and the list is
    /// empty unless examples were asked for.
    Conflicts(Vec<ConflictExample>),
}

impl From<OutOfSteps> for Obstacle {
    fn from(_: OutOfSteps) -> Self {
        Self::OutOfSteps
    }
}

/// Builds a parser that can begin at each of the `primary` symbols, within `max_steps`. It can also
/// begin at the `secondary` symbols, if together they bring no conflict and exceed no limit.
///
/// The primary symbols are the user's start symbols, the one that the normal form adds, and the
/// nonterminals that the grammar's generated functions parse into typed values. The secondary ones
/// are the user's other nonterminals, at which a parse begins only if the user calls the runtime's
/// `starting_at`. With `wants_examples`, conflicts come with inputs that show them.
pub(crate) fn build(
    input: LrInput<'_>,
    primary: &[SymbolId],
    secondary: &[SymbolId],
    max_steps: usize,
    wants_examples: bool,
) -> Result<OwnedLr, Obstacle> {
    let steps = &mut Steps::new(max_steps);
    let right_sides = RightSides::new(input, &[primary, secondary].concat(), steps)?;
    let first_sets = FirstSets::new(&right_sides, steps)?;
    let mut states = States::new(&right_sides, &first_sets);

    // LALR(1) is tried first, as it is fast. It merges all states that differ only in their
    // lookahead. That adds no shift-reduce conflict, so a second try with less merging (by Pager's
    // test) is only worthwhile if all the conflicts are of other kinds.
    let mut table = add_roots(input, &mut states, 0..primary.len(), !wants_examples, steps)?;
    if !table.conflicts.is_empty() && !table.conflicts.iter().any(Conflict::is_shift_reduce) {
        states.restart(Merging::WeaklyCompatible);
        table = add_roots(input, &mut states, 0..primary.len(), !wants_examples, steps)?;
    }
    if !table.conflicts.is_empty() {
        let examples =
            if wants_examples { example::examples(input, &states, &table) } else { Vec::new() };
        return Err(Obstacle::Conflicts(examples));
    }
    check_empty_trees(input.tables, &right_sides).map_err(Obstacle::TooLarge)?;

    // The secondary symbols are tried on a copy, so that a failure leaves `states` usable.
    let mut all_states = states.clone();
    let secondary_roots = primary.len()..right_sides.roots.len();
    let steps = &mut Steps::new(limits::SECONDARY_STEPS.max);
    if let Ok(full_table) = add_roots(input, &mut all_states, secondary_roots, true, steps)
        && full_table.conflicts.is_empty()
        && let Ok(parser) = encode::encode(input, &all_states, &full_table.rows)
    {
        return Ok(parser);
    }
    encode::encode(input, &states, &table.rows).map_err(Obstacle::TooLarge)
}

/// Adds the states for a range of `RightSides::roots`, which are the symbols at which parsing can
/// begin, and returns the table for all roots so far. With `stops_at_conflict`, the first
/// shift-reduce conflict gives an error that has no examples.
fn add_roots(
    input: LrInput<'_>,
    states: &mut States<'_>,
    roots: Range<usize>,
    stops_at_conflict: bool,
    steps: &mut Steps,
) -> Result<ActionTable, Obstacle> {
    match states.grow(roots, stops_at_conflict, steps)? {
        Growth::Complete => Ok(ActionTable::new(input, states, steps)?),
        Growth::StoppedAtConflict => Err(Obstacle::Conflicts(Vec::new())),
    }
}

/// Refuses a grammar in which a tree of the empty word is too large. With `A -> B B; B -> C C;` and
/// so on, that tree grows exponentially, and the parser would make all of it without reading.
fn check_empty_trees(tables: &Tables<'_>, right_sides: &RightSides) -> Result<(), Limit> {
    // By symbol: its children in the rules that derive the empty word. If it has several such
    // rules, the children of all are listed, which can only overstate the size.
    let mut children: Vec<Vec<u32>> = vec![Vec::new(); tables.facts.len()];
    for (symbol, children) in children.iter_mut().enumerate() {
        for rule in tables.rules_of(SymbolId(to_u32(symbol))) {
            let body = tables.body(rule);
            if body.children().all(|child| tables.is(child, Fact::Nullable)) {
                for child in body.children() {
                    children.push(child.0);
                }
            }
        }
    }
    // By symbol: the number of nodes in its tree of the empty word. The strongly connected
    // components come in an order that puts children before their parents.
    let mut sizes = vec![0_usize; children.len()];
    for component in Components::of(&children).iter() {
        for &symbol in component.nodes {
            let mut size = 1_usize;
            for &child in &children[to_usize(symbol)] {
                size = size.saturating_add(sizes[to_usize(child)]);
            }
            sizes[to_usize(symbol)] = size;
        }
    }
    for nonterminal in &right_sides.nonterminals {
        limits::EMPTY_TREE.check(sizes[nonterminal.symbol.index()])?;
    }
    Ok(())
}
