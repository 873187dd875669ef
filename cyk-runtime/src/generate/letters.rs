//! The input symbols that words can be made of.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::input::classes::{Classes, SURROGATES, code_ranges};
use crate::tables::{AlphabetKind, ClassId, Tables, TerminalId};

/// A character or byte, or an index into a list of words or tokens.
pub(crate) type Code = u32;

/// Neighbouring codes of one class.
#[derive(Clone)]
pub(crate) struct Run {
    pub(crate) codes: RangeInclusive<Code>,
    pub(crate) class: ClassId,
}

#[derive(Clone)]
pub(crate) struct Letters<'t> {
    pub(crate) classes: Classes<'t>,
    /// Ascending.
    pub(crate) runs: Vec<Run>,
    /// By terminal: the runs that it matches, ascending.
    by_terminal: Vec<Vec<usize>>,
}

impl<'t> Letters<'t> {
    /// Every character or byte; the [`vocabulary`] of words; or for tokens, a letter for each
    /// class.
    pub(crate) fn standard(tables: &'t Tables<'t>) -> Self {
        let classes = Classes::new(tables);
        let list = match tables.alphabet {
            AlphabetKind::Text | AlphabetKind::Bytes => return Self::of_codes(tables),
            AlphabetKind::Words => {
                vocabulary(tables).iter().map(|word| classes.of_word(word)).collect()
            }
            AlphabetKind::Tokens => tables.classes().collect(),
        };
        Self::of_list(classes, list)
    }

    fn of_codes(tables: &'t Tables<'t>) -> Self {
        let mut runs = Vec::new();
        for (codes, class) in code_ranges(tables) {
            let (low, high) = codes.into_inner();
            let parts =
                [low..=high.min(SURROGATES.start() - 1), low.max(SURROGATES.end() + 1)..=high];
            runs.extend(
                parts.into_iter().filter(|part| !part.is_empty()).map(|codes| Run { codes, class }),
            );
        }
        Self::new(Classes::new(tables), runs)
    }

    /// One letter for each of the given classes, which `classes` has made.
    pub(crate) fn of_list(classes: Classes<'t>, list: Vec<ClassId>) -> Self {
        let runs = (0..).zip(list).map(|(code, class)| Run { codes: code..=code, class });
        Self::new(classes, runs.collect())
    }

    fn new(classes: Classes<'t>, runs: Vec<Run>) -> Self {
        let tables = classes.tables;
        let mut by_class = vec![Vec::new(); tables.classes().count()];
        for (number, run) in runs.iter().enumerate() {
            classes.parts(&run.class).iter().for_each(|part| by_class[part.index()].push(number));
        }
        let runs_of = |terminal| {
            let matched = tables.terminal_classes.get(terminal).iter().map(|&c| ClassId(c).index());
            let mut numbers: Vec<usize> =
                matched.flat_map(|c| by_class[c].iter().copied()).collect();
            numbers.sort_unstable();
            numbers.dedup();
            numbers
        };
        let by_terminal = (0..tables.terminal_classes.len()).map(runs_of).collect();
        Self { classes, runs, by_terminal }
    }

    pub(crate) fn tables(&self) -> &'t Tables<'t> {
        self.classes.tables
    }

    /// The numbers of the runs that a terminal matches.
    pub(crate) fn matching(&self, terminal: TerminalId) -> &[usize] {
        &self.by_terminal[terminal.index()]
    }

    /// Whether codes are characters or bytes, so that their order and spelling mean something.
    pub(crate) fn are_codes(&self) -> bool {
        matches!(self.tables().alphabet, AlphabetKind::Text | AlphabetKind::Bytes)
    }

    /// The member of some runs that is easiest to read.
    pub(crate) fn simplest(&self, runs: &[usize]) -> Code {
        let ranges = || runs.iter().map(|&run| &self.runs[run].codes);
        let first_within = |(low, high): (u8, u8)| {
            let (low, high) = (Code::from(low), Code::from(high));
            let overlap = ranges().find(|range| *range.start() <= high && low <= *range.end())?;
            Some(low.max(*overlap.start()))
        };
        let preferred = [(b'a', b'z'), (b'0', b'9'), (b'A', b'Z'), (b' ', b'~')];
        let readable = preferred.into_iter().filter(|_| self.are_codes()).find_map(first_within);
        readable.unwrap_or(*self.runs[runs[0]].codes.start())
    }
}

/// One spelling for each class of a grammar of words, sorted.
pub(crate) fn vocabulary<'t>(tables: &Tables<'t>) -> Vec<&'t str> {
    let mut words: Vec<&str> = tables.classes().map(|c| tables.class_texts.get(c.0)).collect();
    words.extend((0..tables.other_spellings.len()).map(|word| tables.other_spellings.get(word)));
    words.sort_unstable();
    words.dedup();
    words
}
