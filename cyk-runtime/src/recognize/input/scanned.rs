//! Defines the form in which the scanner and the lexer hand input symbols to an engine.

use crate::tables::ClassId;

/// One input symbol or token: its class, and the offsets `start..end` that it covers.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scanned {
    pub(crate) class: ClassId,
    pub(crate) start: usize,
    pub(crate) end: usize,
}
