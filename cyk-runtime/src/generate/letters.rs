//! The input symbols that words can be made of.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::ordering::sort;
use crate::recognize::input::classes::{Classes, SURROGATES, code_ranges};
use crate::tables::{AlphabetKind, ClassId, Tables};

/// A character or byte, an index into a list of words or tokens, or a class of the lexer's tokens.
pub(crate) type Code = u32;

/// The characters that are easiest to read, the best first.
const READABLE: [(u8, u8); 4] = [(b'a', b'z'), (b'0', b'9'), (b'A', b'Z'), (b' ', b'~')];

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
    /// Whether codes are characters or bytes, so that their order and spelling mean something.
    pub(super) are_codes: bool,
}

impl<'t> Letters<'t> {
    /// Every character or byte; the [`vocabulary`] of words; or for tokens, a letter for each
    /// class.
    pub(crate) fn standard(tables: &'t Tables<'t>) -> Self {
        let classes = Classes::new(tables);
        let list = match tables.alphabet {
            AlphabetKind::Text | AlphabetKind::Bytes => return Self::of_codes(classes),
            AlphabetKind::Words => {
                vocabulary(tables).iter().map(|word| classes.of_word(word)).collect()
            }
            AlphabetKind::Tokens => tables.classes().collect(),
        };
        Self::of_list(classes, list)
    }

    fn of_codes(classes: Classes<'t>) -> Self {
        let mut runs = Vec::new();
        for (codes, class) in code_ranges(classes.tables) {
            let (low, high) = codes.into_inner();
            for codes in
                [low..=high.min(SURROGATES.start() - 1), low.max(SURROGATES.end() + 1)..=high]
            {
                runs.extend((!codes.is_empty()).then_some(Run { codes, class }));
            }
        }
        Self { classes, runs, are_codes: true }
    }

    /// One letter for each of the given classes, which `classes` has made.
    pub(crate) fn of_list(classes: Classes<'t>, list: Vec<ClassId>) -> Self {
        let runs = (0..).zip(list).map(|(code, class)| Run { codes: code..=code, class });
        Self { classes, runs: runs.collect(), are_codes: false }
    }

    pub(crate) fn tables(&self) -> &'t Tables<'t> {
        self.classes.tables
    }

    pub(crate) fn class_of(&self, code: Code) -> ClassId {
        self.runs[self.runs.partition_point(|run| *run.codes.end() < code)].class
    }

    /// By class: the numbers of its runs, ascending.
    pub(crate) fn by_class(&self) -> Vec<Vec<usize>> {
        let mut by_class = vec![Vec::new(); self.tables().classes().count()];
        for (number, run) in self.runs.iter().enumerate() {
            // A lexer's classes of characters are none of the engines', and have no parts.
            let is_plain = self.tables().has_lexer();
            let whole = core::slice::from_ref(&run.class);
            for part in if is_plain { whole } else { self.classes.parts(&run.class) } {
                by_class.resize(by_class.len().max(part.index() + 1), Vec::new());
                by_class[part.index()].push(number);
            }
        }
        by_class
    }

    /// The member of some ascending runs that is easiest to read, after its rank among all codes.
    pub(crate) fn simplest(&self, runs: &[usize]) -> (usize, Code) {
        for (rank, (low, high)) in READABLE.into_iter().enumerate().filter(|_| self.are_codes) {
            for codes in runs.iter().map(|&run| &self.runs[run].codes) {
                if *codes.start() <= high.into() && *codes.end() >= low.into() {
                    return (rank, Code::from(low).max(*codes.start()));
                }
            }
        }
        (READABLE.len(), *self.runs[runs[0]].codes.start())
    }
}

/// One spelling for each class of a grammar of words, sorted.
pub(crate) fn vocabulary<'t>(tables: &Tables<'t>) -> Vec<&'t str> {
    let mut words: Vec<&str> = tables.classes().map(|c| tables.class_texts.get(c.0)).collect();
    words.extend((0..tables.other_spellings.len()).map(|word| tables.other_spellings.get(word)));
    sort(&mut words);
    words.dedup();
    words
}
