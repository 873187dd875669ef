//! Reading input one symbol at a time.

use alloc::string::ToString;

use core::fmt;
use core::marker::PhantomData;

use super::nonterminal::NonterminalEnum;
use crate::engine::Stream;
use crate::error::{Error, Expected, Place, Rejection, describe_classes};
use crate::input::classes::Classes;
use crate::input::symbol::Symbol;
use crate::render::from_fn;
use crate::setup::Setup;
use crate::tables::AlphabetKind;

/// Reads one symbol at a time, and knows after each what may come next.
///
/// The grammar's [`Limits`] apply to all that it reads, taken together. Clone it to try out a
/// continuation; a clone's memory is counted from there on.
///
/// ```
/// cyk::grammar! { Flag -> "yes" | "no"; }
///
/// let mut reader = GRAMMAR.recognizer();
/// reader.push('n')?;
/// assert!(reader.push('x').is_err());
/// assert_eq!(reader.expected().next().unwrap().to_string(), "'o'");
/// reader.push('o')?;
/// assert!(reader.is_accepting());
/// # Ok::<(), cyk::Error>(())
/// ```
#[derive(Clone)]
pub struct Recognizer<N> {
    stream: Stream<'static>,
    classes: Classes<'static>,

    place: Place,
    nonterminals: PhantomData<fn() -> N>,
}

impl<N: NonterminalEnum> Recognizer<N> {
    pub(super) fn new(setup: Setup<'static>) -> Self {
        Self {
            stream: Stream::new(setup),
            classes: Classes::new(setup.tables),
            place: Place::start(setup.tables.alphabet == AlphabetKind::Text),
            nonterminals: PhantomData,
        }
    }

    /// Reads a `char`, a `u8`, a word, or a token or a reference to one.
    ///
    /// # Errors
    ///
    /// If no word of the language goes on with this symbol, or a limit is reached. The reader is
    /// then as it was before.
    pub fn push(&mut self, symbol: impl Symbol<N::Alphabet>) -> Result<(), Error> {
        let class = symbol.class(&mut self.classes);
        if self.stream.push(self.classes.parts(&class))? {
            self.place = self.place.after(symbol.character());
            return Ok(());
        }
        let found = from_fn(|f| symbol.write(f)).to_string();
        Err(Error::Rejected(Rejection::new(
            self.classes.tables,
            self.place,
            Some(found),
            &self.stream.continuations(),
        )))
    }

    /// Whether the symbols so far are a word of the language.
    pub fn is_accepting(&self) -> bool {
        self.stream.is_accepting()
    }

    /// Exactly the symbols that [`push`](Self::push) would take next.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = Expected> + Clone + use<N> {
        let classes = self.stream.continuations().classes;
        describe_classes(self.classes.tables, &classes).into_iter()
    }
}

impl<N> fmt::Debug for Recognizer<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recognizer")
            .field("offset", &self.place.offset)
            .field("is_accepting", &self.stream.is_accepting())
            .finish_non_exhaustive()
    }
}
