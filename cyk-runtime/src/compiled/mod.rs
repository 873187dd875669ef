//! Short loops over tables that the macro has worked out. Each takes linear time.
//!
//! The property tests that hold them to CYK's answers are in `cyk-compiler/src/tests/engines.rs`.

pub(crate) mod automaton;
pub(crate) mod lexer;
pub(crate) mod lr;
pub(crate) mod lr_stream;
pub(crate) mod lr_tree;
mod overlay;

use crate::error::Error;
use crate::limits::Limit;
use crate::tables::{ClassId, Tables};

/// Why a compiled engine has no answer.
pub(crate) enum Halt {
    Limit(Limit),
    /// One token matches both of these patterns, which the macro took to be apart.
    Overlap([ClassId; 2]),
}

impl Halt {
    /// For a call that cannot begin again on CYK.
    pub(crate) fn into_error(self, tables: &Tables<'_>) -> Error {
        match self {
            Self::Limit(limit) => Error::Limit(limit),
            Self::Overlap(classes) => {
                Error::PatternsOverlap(classes.map(|class| tables.class_texts.get(class.0).into()))
            }
        }
    }
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// A table of 16-bit numbers.
#[derive(Clone, Copy)]
pub(crate) struct Pairs<'t>(&'t [[u8; 2]]);

impl<'t> Pairs<'t> {
    #[inline(always)]
    pub(crate) const fn of(bytes: &'t [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline(always)]
    pub(crate) const fn at(self, index: usize) -> u16 {
        u16::from_le_bytes(self.0[index])
    }

    /// `None` past the end, and for the greatest number, which stands for nothing.
    #[inline(always)]
    pub(crate) const fn get(self, index: usize) -> Option<u16> {
        if index < self.0.len() && self.at(index) != u16::MAX { Some(self.at(index)) } else { None }
    }
}

/// For a token that matches several patterns: the one that a state acts on, if there is one.
#[inline(never)]
fn acted_on(parts: &[ClassId], action: &dyn Fn(ClassId) -> u16) -> Result<ClassId, Halt> {
    let mut live = parts.iter().copied().filter(|&part| action(part) != u16::MAX);
    let first = live.next().unwrap_or(parts[0]);
    match live.find(|&other| action(other) != action(first)) {
        Some(other) => Err(Halt::Overlap([first, other])),
        None => Ok(first),
    }
}
