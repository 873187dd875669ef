//! The note on the construct that a rejection lies in. It is worked out only when it is printed.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::hints::first_word;
use super::snippet::snippet;
use crate::explain::quotable::Quotable;
use crate::explain::unfinished::open_construct;
use crate::recognize::input::codes::Codes;
use crate::recognize::input::location::Location;
use crate::recognize::input::scanner::Symbols;
use crate::recognize::setup::Setup;
use crate::support::limits::Limits;
use crate::tables::AlphabetKind;

/// A rejection beyond this offset keeps no copy of the input, and has no note.
const MAX_COPY: usize = 4 << 20;
/// Nor is there one if it takes more than this.
const LIMITS: Limits = Limits::DEFAULT.max_steps(400_000_000).max_memory(256 << 20);
/// The bytes that are kept beyond the rejection, for the lexer to look at and the snippet to show.
const MARGIN: usize = 256;

#[derive(Clone)]
pub(super) struct Context {
    setup: Setup<'static>,
    input: Vec<u8>,
}

/// A context adds nothing to what two rejections say.
impl PartialEq for Context {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Context {}

impl Context {
    pub(super) fn new(setup: &Setup<'_>, codes: Option<Codes<'_>>, offset: usize) -> Option<Self> {
        let (tables, bytes) = (setup.static_tables?, codes?.bytes()?);
        let (memory, mut input) = (setup.limits.memory.min(LIMITS.memory), Vec::new());
        let kept = &bytes[..bytes.len().min(offset + MARGIN)];
        if tables.openings.is_empty() || offset > MAX_COPY.min(memory) {
            return None;
        }
        input.try_reserve_exact(kept.len()).ok()?;
        input.extend_from_slice(kept);
        Some(Self {
            setup: Setup {
                start: setup.start,
                limits: LIMITS.max_memory(memory),
                ..Setup::new(tables)
            },
            input,
        })
    }

    pub(super) fn note(&self, offset: usize) -> Option<String> {
        // The copy may end within a character.
        let text = self.input.utf8_chunks().next()?.valid();
        let source: &dyn Quotable = match self.setup.tables.alphabet {
            AlphabetKind::Text => &Codes::Text(text),
            _ => &Codes::Bytes(&self.input),
        };
        let start = open_construct(&self.setup, source, offset).ok()??;
        let (tables, between) = (self.setup.tables, &self.input[start..offset]);
        let first = Symbols::within(tables, source, start..offset).next()?;
        let word = source
            .text()
            .filter(|_| !tables.has_lexer())
            .map_or("", |text| first_word(&text[start..]));
        if word.len() >= between.len() {
            return None;
        }
        let opening = source.quoted(start..first.end.max(start + word.len()));
        let place = Location::start(source.text().is_some())
            .further(source, start)
            .written(tables.alphabet);
        let note = format!("note: the {opening} at {place} is still open");
        Some(if between.contains(&b'\n') {
            format!("{note}\n{}", snippet(source, start))
        } else {
            note
        })
    }
}
