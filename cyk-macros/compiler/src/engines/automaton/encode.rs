//! Lays the automaton out in the flat arrays that the runtime reads. The runtime's [`Automaton`]
//! says what each array means.
//!
//! The states are renumbered so that one comparison tells what a state does. First come the states
//! that read, then those that read and have a *run*, then those that push, and last those that pop.
//! A run is a stretch of input bytes that all lead back to the same state, such as the digits of
//! `['0'..='9']*`. The runtime skips over a run in a loop of its own.

use cyk_runtime::__private::{
    AlphabetKind, Automaton, OwnedAutomaton, SymbolId, Tables, code_ranges, to_u32, to_usize,
};

use super::input::AutomatonInput;
use super::pushdown::StateKind;
use crate::engines::bytes::little_endian;
use crate::finite::{Dfa, Label, State};
use crate::support::interner::Interner;
use crate::support::limits::{self, Limit};

/// A run is only worth leaving the main loop for if at least this many different bytes continue it.
const MIN_RUN_BYTES: usize = 2;
const BYTE_VALUES: usize = 256;
const ASCII_VALUES: usize = 128;

// The numbers of states must stay below those with a special meaning.
const _: () = assert!(limits::STATES.max < Automaton::DECODE as usize);

/// A symbol at which reading can begin, and its first state.
pub(super) struct Entry {
    pub(super) symbol: SymbolId,
    pub(super) state: State,
}

/// Fails with the limit that the automaton's tables would exceed, if there is one.
pub(super) fn check_size(input: AutomatonInput<'_>, dfa: &Dfa) -> Result<(), Limit> {
    let pop_count = dfa.colours.iter().filter(|&&kind| kind == StateKind::Pops as u32).count();
    let frame_count = pushed_frames(dfa).len();
    // Each frame is pushed by some state, so the frames fit in 16 bits if the states do.
    limits::STATES.check(dfa.edges.len())?;
    limits::TABLE.check(dfa.edges.len() * to_usize(input.column_count()) + pop_count * frame_count)
}

/// Returns the frames that some state pushes, in ascending order. A frame is an entry of the
/// runtime's stack, and is the label on the edges of pushes and pops.
fn pushed_frames(dfa: &Dfa) -> Vec<Label> {
    let mut frames = Vec::new();
    for (state, edges) in dfa.edges.iter().enumerate() {
        if dfa.colours[state] == StateKind::Pushes as u32 {
            let (frame, _) = edges[0];
            frames.push(frame);
        }
    }
    frames.sort_unstable();
    frames.dedup();
    frames
}

/// Encodes an automaton that has passed [`check_size`].
pub(super) fn encode(input: AutomatonInput<'_>, dfa: &Dfa, entries: &[Entry]) -> OwnedAutomaton {
    let mut automaton = OwnedAutomaton::default();
    if entries.is_empty() {
        return automaton;
    }
    let bytes = ByteClasses::of(input.tables);
    let order = order_states(dfa, bytes.as_ref(), &mut automaton);
    // By state of the DFA: its number at run time.
    let mut numbers = vec![0; order.len()];
    for (number, &state) in order.iter().enumerate() {
        numbers[state] = number as u16;
    }
    let (reading_states, stack_states) = order.split_at(to_usize(automaton.first_push));
    automaton.end_column = input.column_count();
    encode_reads(dfa, reading_states, &numbers, bytes.as_ref(), &mut automaton);
    encode_pushes_and_pops(dfa, stack_states, &numbers, &mut automaton);

    let mut starts = vec![Automaton::DEAD; input.bnf.new_start.index() + 1];
    for entry in entries {
        starts.resize(starts.len().max(entry.symbol.index() + 1), Automaton::DEAD);
        starts[entry.symbol.index()] = numbers[to_usize(entry.state)];
    }
    automaton.starts = little_endian(&starts);
    automaton
}

/// Returns the states in the runtime's order. Also fills in the automaton's runs, and the numbers
/// at which each kind of state begins.
fn order_states(
    dfa: &Dfa,
    bytes: Option<&ByteClasses>,
    automaton: &mut OwnedAutomaton,
) -> Vec<usize> {
    let mut without_run = Vec::new();
    let mut with_run = Vec::new();
    let mut pushing = Vec::new();
    let mut popping = Vec::new();
    let mut runs = Runs::default();
    for (state, &kind) in dfa.colours.iter().enumerate() {
        if kind == StateKind::Pushes as u32 {
            pushing.push(state);
        } else if kind == StateKind::Pops as u32 {
            popping.push(state);
        } else if let Some(bytes) = bytes
            && let Some(run) = runs.of_state(dfa, state, bytes)
        {
            with_run.push(state);
            automaton.runs.push(run);
        } else {
            without_run.push(state);
        }
    }
    automaton.run_stops = runs.stops;
    automaton.first_run = to_u32(without_run.len());
    automaton.first_push = automaton.first_run + to_u32(with_run.len());
    automaton.first_pop = automaton.first_push + to_u32(pushing.len());
    [without_run, with_run, pushing, popping].concat()
}

/// Fills in `transitions` and `byte_columns`, given the states that read.
fn encode_reads(
    dfa: &Dfa,
    states: &[usize],
    numbers: &[u16],
    bytes: Option<&ByteClasses>,
    automaton: &mut OwnedAutomaton,
) {
    // The table is stored column by column.
    let height = states.len();
    let end_column = to_usize(automaton.end_column);
    let non_ascii_column = end_column + 1;
    let mut table = vec![Automaton::DEAD; height * (non_ascii_column + 1)];
    let transitions = table.as_mut_slice();
    for (row, &state) in states.iter().enumerate() {
        for &(label, to) in &dfa.edges[state] {
            transitions[label as usize * height + row] = numbers[to as usize];
        }
        if dfa.colours[state] == StateKind::Accepts as u32 {
            transitions[end_column * height + row] = numbers[state];
        }
        let stays = bytes.is_some_and(|bytes| bytes.loops_on_all_non_ascii(dfa, state));
        transitions[non_ascii_column * height + row] =
            if stays { numbers[state] } else { Automaton::DECODE };
    }
    automaton.transitions = little_endian(&table);
    if let Some(bytes) = bytes {
        for class in &bytes.classes {
            let column = class.map_or(non_ascii_column, to_usize);
            automaton.byte_columns.push(to_u32(column * height));
        }
    }
}

/// Fills in `pushes`, `pops` and `frame_count`, given the states that push or pop.
fn encode_pushes_and_pops(
    dfa: &Dfa,
    states: &[usize],
    numbers: &[u16],
    automaton: &mut OwnedAutomaton,
) {
    let frames = pushed_frames(dfa);
    let mut pushes = Vec::new();
    let mut pops = Vec::new();
    for &state in states {
        let is_pop = dfa.colours[state] == StateKind::Pops as u32;
        let row_start = pops.len();
        if is_pop {
            pops.resize(row_start + frames.len(), Automaton::DEAD);
        }
        for &(frame, to) in &dfa.edges[state] {
            // A pop may know of a frame that is only pushed under a root of another automaton.
            let Ok(frame_number) = frames.binary_search(&frame) else { continue };
            if is_pop {
                pops[row_start + frame_number] = numbers[to_usize(to)];
            } else {
                pushes.push(frame_number as u16);
                pushes.push(numbers[to_usize(to)]);
            }
        }
    }
    automaton.pushes = little_endian(&pushes);
    automaton.pops = little_endian(&pops);
    automaton.frame_count = to_u32(frames.len());
}

/// The runs found so far. States that loop on the same labels share one.
#[derive(Default)]
struct Runs {
    /// Each list of labels on which some state leads back to itself.
    loops: Interner,
    /// By number in `loops`: its run, if it is worth one.
    run_of_loop: Vec<Option<u32>>,
    /// By run and then by byte: 1 if the byte ends the run, and otherwise 0.
    stops: Vec<u8>,
}

impl Runs {
    /// Returns the number of the run of a state that reads, if it has one.
    fn of_state(&mut self, dfa: &Dfa, state: usize, bytes: &ByteClasses) -> Option<u32> {
        let mut looping = Vec::new();
        for &(label, to) in &dfa.edges[state] {
            if to_usize(to) == state {
                looping.push(label);
            }
        }
        let (number, is_new) = self.loops.intern(&looping);
        if is_new {
            let stops = bytes.stops(&looping);
            if stops.iter().filter(|&&stop| stop == 0).count() >= MIN_RUN_BYTES {
                self.run_of_loop.push(Some(to_u32(self.stops.len() / BYTE_VALUES)));
                self.stops.extend_from_slice(&stops);
            } else {
                self.run_of_loop.push(None);
            }
        }
        self.run_of_loop[to_usize(number)]
    }
}

/// The classes of input bytes, for an automaton that reads text or bytes without a lexer.
struct ByteClasses {
    /// By byte: its class, or `None` if the byte is only a part of a character.
    classes: Vec<Option<u32>>,
    /// The classes of the characters that take several bytes, in ascending order.
    non_ascii_classes: Vec<u32>,
}

impl ByteClasses {
    /// Returns `None` if the automaton reads words or tokens.
    fn of(tables: &Tables<'_>) -> Option<Self> {
        // Each byte below this number is a whole input symbol.
        let single_bytes = match tables.alphabet {
            _ if tables.has_lexer() => return None,
            AlphabetKind::Text => ASCII_VALUES,
            AlphabetKind::Bytes => BYTE_VALUES,
            AlphabetKind::Words | AlphabetKind::Tokens => return None,
        };
        let mut classes = vec![None; BYTE_VALUES];
        for (byte, &class) in tables.low_classes[..single_bytes].iter().enumerate() {
            classes[byte] = Some(class);
        }
        let mut non_ascii_classes = Vec::new();
        for (codes, class) in code_ranges(tables) {
            // A range of nothing but surrogates never occurs in text.
            let has_characters =
                char::from_u32(*codes.start()).is_some() || char::from_u32(*codes.end()).is_some();
            if to_usize(*codes.end()) >= single_bytes && has_characters {
                non_ascii_classes.push(class.0);
            }
        }
        non_ascii_classes.sort_unstable();
        non_ascii_classes.dedup();
        Some(Self { classes, non_ascii_classes })
    }

    /// Whether every character beyond ASCII leads back to the state, so that none need be decoded.
    fn loops_on_all_non_ascii(&self, dfa: &Dfa, state: usize) -> bool {
        let loops_on =
            |&class: &u32| dfa.edges[state].binary_search(&(class, to_u32(state))).is_ok();
        self.non_ascii_classes.iter().all(loops_on)
    }

    /// Returns a row of `Runs::stops` for a state that loops on these ascending labels.
    fn stops(&self, looping: &[Label]) -> Vec<u8> {
        let loops_on = |class: &u32| looping.binary_search(class).is_ok();
        let loops_on_all_non_ascii = self.non_ascii_classes.iter().all(loops_on);
        let mut stops = Vec::with_capacity(BYTE_VALUES);
        for class in &self.classes {
            let continues = match class {
                Some(class) => loops_on(class),
                None => loops_on_all_non_ascii,
            };
            stops.push(u8::from(!continues));
        }
        stops
    }
}
