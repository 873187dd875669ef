//! Lays the lexer's automaton out as the runtime reads it.
//!
//! Each state is a row of cells: the fixed cells that [`Column`] names, and then one for each class
//! of characters. A cell holds the offset of the next state's row or, where there is no edge, the
//! [`Outcome`] of stopping: the text so far is a token, is skipped, or is neither ("none" below).
//! So the runtime's loop needs one load for each byte. An *offset* is an index into the cells of
//! all rows. `Leading` and `Trailing` are for the first and the other bytes of a non-ASCII `char`.
//!
//! ```text
//! #[token] A -> 'a'+;     rows of 7 cells, so state 1 is at offset 7
//!
//! offset   Outcome   Run    End    Leading   Trailing   others   'a'
//! 0        none      none   none   none      0          none     7
//! 7        A         0      A      A         7          A        7
//! ```
//!
//! A state *has a run* if some character leads back to it, as `'a'` does in state 1. The runtime
//! passes such characters in a tighter loop, for which `Run` selects a table of the bytes to stop
//! at. In other states that cell is unused.

use cyk_runtime::__private::{
    AlphabetKind, Column, Outcome, OwnedTables, SURROGATES, to_u32, to_usize,
};

use super::ranks::Ranking;
use crate::finite::{Dfa, State};
use crate::model::classes::Classes;
use crate::support::interner::Interner;

/// The index in a row of the cell for class 0, which is also the number of fixed cells.
const FIRST_CLASS: usize = Column::FirstClass as usize;

const FIRST_NON_ASCII: u32 = 0x80;
/// In UTF-8, the bytes from here on begin a character. Those from 0x80 to 0xBF continue one.
const FIRST_LEADING_BYTE: u32 = 0xC0;

/// Returns the number of cells in a row.
pub(super) fn width(characters: &Classes) -> usize {
    FIRST_CLASS + characters.count
}

/// Whether an edge leads from the state to itself. The start state never counts, as
/// [`with_runs_last`] must leave it the number 0.
fn has_run(dfa: &Dfa, state: usize) -> bool {
    state > 0 && dfa.edges[state].iter().any(|&(_, target)| to_usize(target) == state)
}

/// Renumbers the states so that those with runs come last. Outcomes are encoded above all offsets,
/// so the runtime knows that a cell is a state without a run if it is below `lexer_first_run`, the
/// offset of the first state with a run. The new number of each state is returned too.
pub(super) fn with_runs_last(mut dfa: Dfa) -> (Dfa, Vec<State>) {
    let mut order = Vec::new();
    let mut with_runs = Vec::new();
    for state in 0..dfa.edges.len() {
        if has_run(&dfa, state) {
            with_runs.push(state);
        } else {
            order.push(state);
        }
    }
    order.append(&mut with_runs);

    let mut new_numbers = vec![0; order.len()];
    for (number, &state) in order.iter().enumerate() {
        new_numbers[state] = to_u32(number);
    }
    let mut renumbered = Dfa::default();
    for &state in &order {
        let mut edges = std::mem::take(&mut dfa.edges[state]);
        for (_, target) in &mut edges {
            *target = new_numbers[to_usize(*target)];
        }
        renumbered.edges.push(edges);
        renumbered.colours.push(dfa.colours[state]);
    }
    (renumbered, new_numbers)
}

/// Writes the rows, the column of each byte and the tables for runs. `dfa` has its runs last,
/// and `tables.switches` must be set.
pub(super) fn fill(dfa: &Dfa, characters: &Classes, ranking: &Ranking, tables: &mut OwnedTables) {
    tables.lexer_width = to_u32(width(characters));
    tables.lexer_rows = rows(dfa, characters, ranking, tables.switches.as_chunks().0);
    tables.lexer_columns = columns_by_byte(characters, tables.alphabet);
    fill_runs(dfa, width(characters), tables);
}

/// Returns the rows of the states, and after them the rows that hold only outcomes. A state has
/// such a second row if a `!x` makes its outcome depend on the next character, and its `Outcome`
/// cell then holds that row's offset.
fn rows(dfa: &Dfa, characters: &Classes, ranking: &Ranking, switches: &[[u32; 2]]) -> Vec<u32> {
    let width = width(characters);
    let beyond_ascii = classes_beyond_ascii(characters);
    let mut rows = Vec::new();
    let mut outcome_rows = Vec::new();
    for (edges, &colour) in dfa.edges.iter().zip(&dfa.colours) {
        // A state's *colour* is the number of its list of outcomes.
        let outcomes = ranking.outcomes.get(colour);
        // The last outcome is for the end of the input. Any others are by the next character's
        // class.
        let (by_next_class, at_end) = outcomes.split_at(outcomes.len() - 1);
        // Every cell starts as an outcome, and keeps it unless it is overwritten below.
        let mut row = vec![at_end[0]; width];
        if !by_next_class.is_empty() {
            row[FIRST_CLASS..].copy_from_slice(by_next_class);
            row[Column::Outcome as usize] = to_u32(dfa.edges.len() * width + outcome_rows.len());
            outcome_rows.extend_from_slice(&row);
        }
        // The runtime's fast loop must leave traps and changes of mode to its slower one, which
        // reads only the `Outcome` cell. So the other cells say that nothing matches.
        if outcomes.iter().any(|&outcome| needs_slow_loop(outcome, switches)) {
            for (column, cell) in row.iter_mut().enumerate() {
                if column != Column::Outcome as usize && needs_slow_loop(*cell, switches) {
                    *cell = Outcome::None.encode();
                }
            }
        }
        for &(class, target) in edges {
            row[FIRST_CLASS + to_usize(class)] = target * to_u32(width);
        }
        // If all characters beyond ASCII are alike here, the runtime need not decode them: the
        // leading byte takes their edge, and the trailing bytes stay in the state it led to.
        // Otherwise `DECODE` tells the runtime to decode the character and look up its class.
        row[Column::Leading as usize] = common_cell(&row, &beyond_ascii).unwrap_or(Outcome::DECODE);
        // `rows.len()` is the offset of this very row.
        row[Column::Trailing as usize] = to_u32(rows.len());
        rows.append(&mut row);
    }
    rows.append(&mut outcome_rows);
    rows
}

fn needs_slow_loop(outcome: u32, switches: &[[u32; 2]]) -> bool {
    matches!(Outcome::decode(outcome), Outcome::Trap(_))
        || switches.binary_search_by_key(&outcome, |&[switching, _]| switching).is_ok()
}

/// Returns the cell that all these classes have in the row, or `None` if they differ or if there
/// are no classes.
fn common_cell(row: &[u32], classes: &[u32]) -> Option<u32> {
    let cell = |class: u32| row[FIRST_CLASS + to_usize(class)];
    let first = cell(*classes.first()?);
    classes.iter().all(|&class| cell(class) == first).then_some(first)
}

/// Returns the classes that hold a character beyond ASCII, ascending.
fn classes_beyond_ascii(characters: &Classes) -> Vec<u32> {
    let mut classes = Vec::new();
    for (range, &low) in characters.range_starts.iter().enumerate() {
        let high = match characters.range_starts.get(range + 1) {
            Some(next_start) => next_start - 1,
            None => char::MAX.into(),
        };
        // No `char` is a surrogate, so such a range never occurs in the input.
        let has_only_surrogates = SURROGATES.contains(&low) && SURROGATES.contains(&high);
        if high >= FIRST_NON_ASCII && !has_only_surrogates {
            classes.push(characters.range_classes[range]);
        }
    }
    classes.sort_unstable();
    classes.dedup();
    classes
}

/// Returns, for each of the 256 values of a byte, the column that the runtime reads. If the input
/// is bytes rather than text, nothing is UTF-8, and every byte has the column of its class.
fn columns_by_byte(characters: &Classes, alphabet: AlphabetKind) -> Vec<u32> {
    let mut columns = Vec::new();
    for (byte, &class) in (0..).zip(&characters.low_classes) {
        columns.push(if alphabet != AlphabetKind::Text || byte < FIRST_NON_ASCII {
            Column::FirstClass as u32 + class
        } else if byte < FIRST_LEADING_BYTE {
            Column::Trailing as u32
        } else {
            Column::Leading as u32
        });
    }
    columns
}

/// Gives each state with a run its table of the bytes that stop the run. Equal tables are shared.
fn fill_runs(dfa: &Dfa, width: usize, tables: &mut OwnedTables) {
    let state_count = dfa.edges.len();
    let first_run = (0..state_count).find(|&state| has_run(dfa, state)).unwrap_or(state_count);
    tables.lexer_first_run = to_u32(first_run * width);

    let mut known_stops = Interner::default();
    for state in first_run..state_count {
        let row = state * width;
        // By value of a byte: 1 if it stops the run, and 0 if it leads back to this state.
        let mut stops = Vec::new();
        for &column in &tables.lexer_columns {
            let leaves_state = to_usize(tables.lexer_rows[row + to_usize(column)]) != row;
            stops.push(u32::from(leaves_state));
        }
        let (number, is_new) = known_stops.intern(&stops);
        if is_new {
            for &stop in &stops {
                tables.lexer_run_stops.push(u8::from(stop != 0));
            }
        }
        tables.lexer_rows[row + Column::Run as usize] = number;
    }
}
