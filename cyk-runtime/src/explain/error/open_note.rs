//! Words the note that a bracket or other construct is still open at a rejection.
//!
//! Finding the construct takes a second reading of the input, and most rejections are never printed
//! in full. So a rejection keeps a copy of the input, and works out the note when it is printed.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::misspelling::first_word;
use super::snippet::snippet;
use crate::explain::open_construct::open_construct;
use crate::explain::quotable::Quotable;
use crate::recognize::input::location::Location;
use crate::recognize::input::scanner::Symbols;
use crate::recognize::setup::Setup;
use crate::support::codes::Codes;
use crate::support::limits::Limits;
use crate::tables::AlphabetKind;

/// A rejection beyond this offset keeps no copy of the input, and has no note.
const MAX_COPY: usize = 4 << 20;
/// There is no note if finding the construct exceeds these limits.
const LIMITS: Limits = Limits::DEFAULT.max_steps(400_000_000).max_memory(256 << 20);
/// This many bytes are kept beyond the rejection, for the lexer to look at and the snippet to show.
const MARGIN: usize = 256;

/// What is needed to work out the note later.
#[derive(Clone)]
pub(super) struct OpenNote {
    setup: Setup<'static>,
    /// A copy of the input, up to a little beyond the rejection.
    input: Vec<u8>,
}

/// All notes are equal, so that they play no part when two rejections are compared.
impl PartialEq for OpenNote {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for OpenNote {}

impl OpenNote {
    /// Copies the input of a rejection at `offset`. Returns `None` if there can be no note, as when
    /// the input is neither text nor bytes, or is too long.
    pub(super) fn new(setup: &Setup<'_>, codes: Option<Codes<'_>>, offset: usize) -> Option<Self> {
        let tables = setup.static_tables?;
        let bytes = codes?.bytes()?;
        let memory = setup.limits.memory.min(LIMITS.memory);
        if tables.openings.is_empty() || offset > MAX_COPY.min(memory) {
            return None;
        }
        let kept = &bytes[..bytes.len().min(offset + MARGIN)];
        let mut input = Vec::new();
        input.try_reserve_exact(kept.len()).ok()?;
        input.extend_from_slice(kept);
        let limits = LIMITS.max_memory(memory);
        Some(Self { setup: Setup { start: setup.start, limits, ..Setup::new(tables) }, input })
    }

    /// Returns the note for the rejection at `offset`, if a construct is open there.
    pub(super) fn text(&self, offset: usize) -> Option<String> {
        // The copy may end within a character.
        let text = self.input.utf8_chunks().next()?.valid();
        let source: &dyn Quotable = match self.setup.tables.alphabet {
            AlphabetKind::Text => &Codes::Text(text),
            _ => &Codes::Bytes(&self.input),
        };
        let start = open_construct(&self.setup, source, offset).ok()??;
        let tables = self.setup.tables;
        let construct = &self.input[start..offset];
        // A construct begins with a literal, which only the default mode has.
        let first_symbol = Symbols::within(tables, source, start..offset).next()?;
        // Without a lexer a keyword is several symbols, and the note quotes all of it.
        let keyword = match source.text() {
            Some(text) if !tables.has_lexer() => first_word(&text[start..]),
            _ => "",
        };
        if keyword.len() >= construct.len() {
            // The rejection is in the keyword or just after it, so a note would add nothing.
            return None;
        }
        let opening = source.quoted(start..first_symbol.end.max(start + keyword.len()));
        let location = Location::start(source.text().is_some()).further(source, start);
        let place = location.written(tables.alphabet);
        let note = format!("note: the {opening} at {place} is still open");
        if construct.contains(&b'\n') {
            return Some(format!("{note}\n{}", snippet(source, start)));
        }
        Some(note)
    }
}
