//! Lays the automaton out for the runtime. `Automaton` says what each table means.

use cyk_runtime::__private::{
    AlphabetKind, Automaton, OwnedAutomaton, SymbolId, Tables, to_u32, to_usize,
};

use super::{Kind, Subject};
use crate::finite::{Dfa, Label, State};
use crate::support::interner::Interner;
use crate::support::limits;

/// A state that reads this few bytes again is not worth leaving the main loop for.
const MIN_RUN_BYTES: usize = 2;

pub(super) fn fits(dfa: &Dfa, subject: Subject<'_>) -> bool {
    let pops = dfa.colours.iter().filter(|&&colour| colour == Kind::Pops as u32).count();
    let frames = frames(dfa).len();
    let entries = dfa.edges.len() * to_usize(subject.column_count()) + pops * frames;
    dfa.edges.len().max(frames) < usize::from(Automaton::DECODE) && entries <= limits::TABLE.max
}

/// Those that some state pushes, ascending.
fn frames(dfa: &Dfa) -> Vec<Label> {
    let pushes = dfa.edges.iter().zip(&dfa.colours).filter(|state| *state.1 == Kind::Pushes as u32);
    let mut frames: Vec<Label> = pushes.map(|(edges, _)| edges[0].0).collect();
    frames.sort_unstable();
    frames.dedup();
    frames
}

pub(super) fn encode(
    dfa: &Dfa,
    roots: &[(SymbolId, State)],
    subject: Subject<'_>,
    tables: &Tables<'_>,
) -> OwnedAutomaton {
    let mut automaton = OwnedAutomaton::default();
    if roots.is_empty() {
        return automaton;
    }
    let bytes = ByteClasses::of(tables);
    let columns = to_usize(subject.column_count());
    let (order, run_of) = arrange(dfa, bytes.as_ref(), &mut automaton);
    let mut numbers = vec![0; order.len()];
    order.iter().enumerate().for_each(|(number, &state)| numbers[state] = number as u16);

    let (readers, rest) = order.split_at(to_usize(automaton.first_push));
    let mut transitions = vec![Automaton::DEAD; readers.len() * (columns + 2)];
    for (number, &state) in readers.iter().enumerate() {
        let (transitions, numbers) = (&mut transitions[..], &numbers[..]);
        for &(label, to) in &dfa.edges[state] {
            transitions[label as usize * readers.len() + number] = numbers[to as usize];
        }
        if dfa.colours[state] == Kind::Accepts as u32 {
            transitions[columns * readers.len() + number] = numbers[state];
        }
        let stays = bytes.as_ref().is_some_and(|bytes| bytes.reads_all_wide(dfa, state));
        transitions[(columns + 1) * readers.len() + number] =
            if stays { numbers[state] } else { Automaton::DECODE };
    }
    automaton.transitions = little_endian(&transitions);
    automaton.end_column = to_u32(columns);
    if let Some(bytes) = &bytes {
        let column = |class: &Option<u32>| class.map_or(columns + 1, to_usize) * readers.len();
        automaton.byte_columns = bytes.classes.iter().map(column).map(to_u32).collect();
    }
    automaton.runs = readers.iter().filter_map(|&state| run_of[state]).collect();

    let frames = frames(dfa);
    let (mut pushes, mut pops) = (Vec::new(), Vec::new());
    for &state in rest {
        let known = |&(frame, to): &(Label, State)| {
            Some((frames.binary_search(&frame).ok()?, numbers[to_usize(to)]))
        };
        let edges = dfa.edges[state].iter().filter_map(known);
        if dfa.colours[state] == Kind::Pushes as u32 {
            pushes.extend(edges.flat_map(|(frame, to)| [frame as u16, to]));
        } else {
            let row = pops.len();
            pops.resize(row + frames.len(), Automaton::DEAD);
            edges.for_each(|(frame, to)| pops[row + frame] = to);
        }
    }
    (automaton.pushes, automaton.pops) = (little_endian(&pushes), little_endian(&pops));
    automaton.frame_count = to_u32(frames.len());

    let mut starts = vec![Automaton::DEAD; subject.bnf.new_start.index() + 1];
    roots.iter().for_each(|&(symbol, state)| starts[symbol.index()] = numbers[to_usize(state)]);
    automaton.starts = little_endian(&starts);
    automaton
}

pub(crate) fn little_endian(numbers: &[u16]) -> Vec<u8> {
    let mut bytes = vec![0; 2 * numbers.len()];
    let (out, mut index) = (&mut bytes[..], 0);
    while index < numbers.len() {
        (out[2 * index], out[2 * index + 1]) = (numbers[index] as u8, (numbers[index] >> 8) as u8);
        index += 1;
    }
    bytes
}

/// The states in the runtime's order, and by state the number of its run, if it has one.
fn arrange(
    dfa: &Dfa,
    bytes: Option<&ByteClasses>,
    automaton: &mut OwnedAutomaton,
) -> (Vec<usize>, Vec<Option<u32>>) {
    let mut groups: [Vec<usize>; 4] = Default::default();
    let (mut run_of, mut loops, mut runs) = (Vec::new(), Interner::default(), Vec::new());
    for (state, (edges, &colour)) in dfa.edges.iter().zip(&dfa.colours).enumerate() {
        let run = bytes.filter(|_| colour < Kind::Pushes as u32).and_then(|bytes| {
            let again: Vec<Label> =
                edges.iter().filter(|edge| to_usize(edge.1) == state).map(|edge| edge.0).collect();
            let (number, is_new) = loops.intern(&again);
            if is_new {
                let stops = bytes.stops(&again);
                let pays = stops.iter().filter(|&&stop| stop == 0).count() >= MIN_RUN_BYTES;
                runs.push(pays.then(|| to_u32(automaton.run_stops.len() / 256)));
                automaton.run_stops.extend(stops.into_iter().filter(|_| pays));
            }
            runs[to_usize(number)]
        });
        run_of.push(run);
        groups[if colour < Kind::Pushes as u32 {
            usize::from(run.is_some())
        } else {
            to_usize(colour)
        }]
        .push(state);
    }
    automaton.first_run = to_u32(groups[0].len());
    automaton.first_push = automaton.first_run + to_u32(groups[1].len());
    automaton.first_pop = automaton.first_push + to_u32(groups[2].len());
    (groups.concat(), run_of)
}

/// For a grammar that reads characters or bytes directly.
struct ByteClasses {
    /// By byte. There is none for a part of a character.
    classes: Vec<Option<u32>>,
    /// The classes of the characters beyond ASCII.
    wide_classes: Vec<u32>,
}

impl ByteClasses {
    fn of(tables: &Tables<'_>) -> Option<Self> {
        let whole = match tables.alphabet {
            _ if tables.has_lexer() => return None,
            AlphabetKind::Text => 128,
            AlphabetKind::Bytes => 256,
            AlphabetKind::Words | AlphabetKind::Tokens => return None,
        };
        let classes = (0..256).map(|byte| (byte < whole).then(|| tables.low_classes[byte]));
        let ranges = cyk_runtime::__private::code_ranges(tables).into_iter();
        let is_wide = |codes: &std::ops::RangeInclusive<u32>| {
            let is_character = |code| char::from_u32(code).is_some();
            to_usize(*codes.end()) >= whole
                && (is_character(*codes.start()) || is_character(*codes.end()))
        };
        let mut wide_classes: Vec<u32> =
            ranges.filter(|range| is_wide(&range.0)).map(|range| range.1.0).collect();
        wide_classes.sort_unstable();
        wide_classes.dedup();
        Some(Self { classes: classes.collect(), wide_classes })
    }

    /// Whether every character beyond ASCII leads back to the state, so that none need be decoded.
    fn reads_all_wide(&self, dfa: &Dfa, state: usize) -> bool {
        let edges = &dfa.edges[state];
        self.wide_classes.iter().all(|&class| edges.binary_search(&(class, to_u32(state))).is_ok())
    }

    /// By byte: 1 unless it has one of these ascending classes.
    fn stops(&self, again: &[Label]) -> Vec<u8> {
        let has = |class: &u32| again.binary_search(class).is_ok();
        let has_all_wide = self.wide_classes.iter().all(has);
        self.classes
            .iter()
            .map(|class| u8::from(!class.as_ref().map_or(has_all_wide, has)))
            .collect()
    }
}
