//! Reading input one symbol at a time.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::{fmt, slice};

use super::nonterminal::NonterminalEnum;
use crate::api::input::symbol::Symbol;
use crate::explain::error::{Error, Expected, Rejection, describe_classes, describe_codes};
use crate::explain::render::from_fn;
use crate::recognize::input::classes::{Classes, SURROGATES, code_ranges};
use crate::recognize::input::location::Location;
use crate::recognize::pending::Pending;
use crate::recognize::setup::Setup;
use crate::recognize::stream::Stream;
use crate::support::codes::Codes;
use crate::tables::AlphabetKind;

/// Reads one symbol at a time, and knows after each what may come next.
///
/// The grammar's [`Limits`](crate::Limits) apply to all that it reads, taken together. Clone it to
/// try out a continuation; a clone's memory is counted from there on.
///
/// With tokens it still takes characters or bytes, and keeps those of the
/// unfinished token. It refuses one at the latest when the wrong token is known, and the
/// [`Rejection`] stands at that token's start.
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
    location: Location,
    /// The lexer with the unfinished token, if the grammar has tokens.
    pending: Option<Pending<'static>>,
    nonterminals: PhantomData<fn() -> N>,
}

impl<N: NonterminalEnum> Recognizer<N> {
    pub(super) fn new(setup: Setup<'static>) -> Self {
        Self {
            stream: Stream::new(setup),
            classes: Classes::new(setup.tables),
            location: Location::start(setup.tables.alphabet == AlphabetKind::Text),
            pending: setup.tables.has_lexer().then(|| Pending::new(setup)),
            nonterminals: PhantomData,
        }
    }

    /// Reads a `char`, a `u8`, a word, or a token or a reference to one.
    ///
    /// # Errors
    ///
    /// If no word of the language goes on with this symbol, if a limit is reached, or if it meets
    /// a token with `then`. The reader is then as it was before. In a lexer so large that it
    /// exceeds the macro's "outcome ahead" budget, the refusal may come later in the same token.
    #[inline]
    pub fn push(&mut self, symbol: impl Symbol<N::Alphabet>) -> Result<(), Error> {
        let codes = Symbol::codes(slice::from_ref(&symbol));
        match (&mut self.pending, codes.and_then(|codes| codes.at(0))) {
            (Some(pending), Some((code, _))) => pending
                .push(&mut self.stream, code)
                .map_err(|refusal| Error::of_refusal(refusal, self.classes.tables))?,
            _ => {
                let class = symbol.class(&mut self.classes);
                let is_read = self.stream.push(self.classes.parts(&class));
                if !is_read.map_err(|halt| Error::of_halt(halt, self.classes.tables))? {
                    let found = from_fn(|f| symbol.write(f)).to_string();
                    return Err(self.rejection(found, character(codes)));
                }
            }
        }
        self.location = self.location.after(character(codes));
        Ok(())
    }

    /// Returns the error for a symbol that cannot follow. `found` shows the symbol, and `character`
    /// is the symbol itself if the input is text.
    #[cold]
    fn rejection(&self, found: String, character: Option<char>) -> Error {
        let expected = self.stream.continuations();
        let end = self.location.after(character).offset;
        let tables = self.classes.tables;
        Error::Rejected(Rejection::new(tables, self.location, end, Some(found), None, &expected))
    }

    /// Whether the symbols so far are a word of the language.
    pub fn is_accepting(&self) -> bool {
        self.accepts()
    }

    /// Exactly the symbols that [`push`](Self::push) would take next. With tokens too, these are
    /// characters or bytes.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = Expected> + Clone + use<N> {
        let tables = self.classes.tables;
        let Some(pending) = &self.pending else {
            return describe_classes(tables, &self.stream.continuations().classes).into_iter();
        };
        let mut would_take = pending.tester(&self.stream);
        // All characters of a class are treated alike, so each class is tried only once.
        let mut is_taken_by_class = Vec::new();
        let mut taken = Vec::new();
        for (codes, class) in code_ranges(tables) {
            let Some(code) = codes.clone().find(|code| !SURROGATES.contains(code)) else {
                continue;
            };
            if is_taken_by_class.len() <= class.index() {
                is_taken_by_class.resize(class.index() + 1, None);
            }
            if *is_taken_by_class[class.index()].get_or_insert_with(|| would_take(code)) {
                taken.push(codes);
            }
        }
        describe_codes(tables.alphabet, &mut taken.into_iter()).into_iter()
    }
}

/// The character that was pushed, if the symbol was one.
fn character(codes: Option<Codes<'_>>) -> Option<char> {
    if let Some(Codes::Chars(&[only])) = codes { Some(only) } else { None }
}

impl<N> Recognizer<N> {
    fn accepts(&self) -> bool {
        match &self.pending {
            Some(pending) => pending.is_accepting(&self.stream),
            None => self.stream.is_accepting(),
        }
    }
}

impl<N> fmt::Debug for Recognizer<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recognizer")
            .field("offset", &self.location.offset)
            .field("is_accepting", &self.accepts())
            .finish_non_exhaustive()
    }
}
