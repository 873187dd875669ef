//! Reading input one symbol at a time.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::nonterminal::NonterminalEnum;
use crate::error::{Error, Expected, Place, Rejection, describe_classes};
use crate::input::classes::Classes;
use crate::input::symbol::Symbol;
use crate::limits::{Limit, Limits};
use crate::recognizer::engine::{ANY, Engine, Goal, State};
use crate::recognizer::run::{DeadEnd, Setup};
use crate::render::from_fn;
use crate::tables::{AlphabetKind, ClassId};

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
    engine: Engine<'static>,
    classes: Classes<'static>,
    state: State,
    place: Place,
    nonterminals: PhantomData<fn() -> N>,
}

impl<N: NonterminalEnum> Recognizer<N> {
    pub(super) fn new(setup: Setup<'static>) -> Self {
        // The first column is made whatever the limits, as there is no way yet to report them.
        let unlimited = Setup { limits: Limits::none(), ..setup }.budget();
        let mut engine = Engine::new(setup.tables, setup.start, Goal::Verdict, unlimited)
            .expect("one column fits in memory");
        engine.budget = setup.budget();
        engine.share_columns();
        Self {
            state: engine.initial(),
            engine,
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
        if self.advance(class)? {
            self.place = self.place.after(symbol.character());
            return Ok(());
        }
        let dead_end = DeadEnd {
            position: self.place.offset,
            expected: self.engine.expected(self.state),
            could_end: self.state.is_accepting,
        };
        let found = from_fn(|f| symbol.write(f)).to_string();
        Err(Error::Rejected(Rejection::new(
            self.classes.tables,
            self.place,
            Some(found),
            &dead_end,
        )))
    }

    fn advance(&mut self, class: ClassId) -> Result<bool, Limit> {
        let Some(column) = self.state.column else { return Ok(false) };
        let state = self.engine.step(column, self.classes.parts(&class), ANY)?;
        if state.is_viable() {
            self.state = state;
        }
        Ok(state.is_viable())
    }

    /// Whether the symbols so far are a word of the language.
    pub fn is_accepting(&self) -> bool {
        self.state.is_accepting
    }

    /// Exactly the symbols that [`push`](Self::push) would take next.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = Expected> + Clone + use<N> {
        let classes: Vec<ClassId> = self.engine.expected(self.state);
        describe_classes(self.classes.tables, &classes).into_iter()
    }
}

impl<N> fmt::Debug for Recognizer<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recognizer")
            .field("offset", &self.place.offset)
            .field("is_accepting", &self.state.is_accepting)
            .finish_non_exhaustive()
    }
}
