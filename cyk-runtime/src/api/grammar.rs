//! The handle on a compiled grammar.

use core::fmt;
use core::marker::PhantomData;

use super::chart::Chart;
use super::forest::Forest;
use super::nonterminal::NonterminalEnum;
use super::normal_form::{Cnf, CnfSteps};
use super::recognizer::Recognizer;
use super::tree::Tree;
use crate::api::input::typed::Typed;
use crate::api::input::{Input, Sequence};
use crate::explain::error::{Error, Rejection};
use crate::explain::quotable::Quotable;
use crate::parse::Descended;
use crate::parse::parts::Wanted;
use crate::parse::tree::literals::Literals;
use crate::recognize::Needs;
use crate::recognize::setup::Setup;
use crate::support::int::to_usize;
use crate::support::limits::{Limit, Limits};
use crate::tables::{Automaton, Descent, SymbolId, Tables};

/// A grammar compiled by `grammar!`: a small handle on static tables, with `N` the enum of its
/// nonterminals.
///
/// ```
/// cyk::grammar! {
///     Sum -> Sum '+' Digit | Digit;
///     Digit -> '0'..='9';
/// }
///
/// assert!(GRAMMAR.recognize("1+2"));
/// assert!(GRAMMAR.check("1+").is_err());
/// assert_eq!(GRAMMAR.parse("1+2")?.to_string(), "(Sum (Sum (Digit '1')) '+' (Digit '2'))");
/// assert!(!GRAMMAR.starting_at(Nonterminal::Digit).recognize("1+2"));
/// # Ok::<(), cyk::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Grammar<N> {
    /// The tables that `recognize` reads. Other calls get all the tables from `N`, so that a
    /// program which only recognizes does not link the rest.
    tables: &'static Tables<'static>,
    automaton: &'static Automaton<'static>,
    start: SymbolId,
    limits: Limits,
    nonterminals: PhantomData<fn() -> N>,
}

/// The handle that the macro puts in its static.
pub const fn grammar<N>(tables: &'static Tables<'static>) -> Grammar<N> {
    let Setup { automaton, start, limits, .. } = Setup::new(tables);
    Grammar { tables, automaton, start, limits, nonterminals: PhantomData }
}

impl<N: NonterminalEnum> Grammar<N> {
    /// Returns the start symbol and the limits for a call, together with all the tables.
    #[inline(always)]
    pub(crate) fn setup(&self) -> Setup<'static> {
        self.setup_with(N::all_tables(self.tables))
    }

    /// Returns the tables for reading trees from the top down.
    #[inline(always)]
    pub(crate) fn descent(&self) -> &'static Descent<'static> {
        N::descent(N::all_tables(self.tables))
    }

    #[inline(always)]
    fn setup_with(&self, tables: &'static Tables<'static>) -> Setup<'static> {
        let Self { automaton, start, limits, .. } = *self;
        Setup { tables, automaton, start, limits, static_tables: Some(tables) }
    }

    /// Whether the input is a word of the language.
    ///
    /// # Panics
    ///
    /// Past one of the [`Limits`], rather than guess. Use [`check`](Self::check) for untrusted
    /// input.
    #[must_use]
    #[track_caller]
    pub fn recognize(&self, input: impl Input<N::Alphabet>) -> bool {
        match self.setup_with(self.tables).accepts(&Typed::new(input.sequence()), N::NEEDS) {
            Ok(verdict) => verdict,
            Err(limit) => {
                panic!("`recognize` has no answer: {limit}, or use `check` to get an error")
            }
        }
    }

    /// Like [`recognize`](Self::recognize), but says where the input is wrong, and never panics.
    ///
    /// # Errors
    ///
    /// If the input is rejected, or a limit is reached.
    pub fn check(&self, input: impl Input<N::Alphabet>) -> Result<(), Error> {
        check(&self.setup(), &Typed::new(input.sequence()), N::NEEDS)
    }

    /// The whole CYK table, for rejected input too.
    ///
    /// # Errors
    ///
    /// If a limit is reached. An input is refused at once if its table would not fit the memory
    /// limit at one bit a cell.
    pub fn chart(&self, input: impl Input<N::Alphabet>) -> Result<Chart<N>, Error> {
        Ok(Chart::new(self.setup(), &Typed::new(input.sequence()))?)
    }

    /// One tree: the best if the grammar has weights, else the first.
    ///
    /// The first tree takes the earliest alternative, then the longest leftmost child, and never
    /// goes round a cycle. The same order decides between trees of equal weight.
    ///
    /// # Errors
    ///
    /// If the input is rejected, or a limit is reached.
    pub fn parse<'i, I>(&self, input: &'i I) -> Result<Tree<'i, N, I::Sequence>, Error>
    where
        I: Input<N::Alphabet> + ?Sized,
    {
        let (setup, input) = (self.setup(), Typed::new(input.sequence()));
        let (arena, score) = setup
            .parse(self.descent(), &input, N::NEEDS)
            .map_err(|cause| Error::of(cause, &setup, &input))?;
        let literals =
            if N::NEEDS.modes { Literals::of(&setup, &input)? } else { Literals::default() };
        Ok(Tree::new(setup.tables, input, arena, literals, score))
    }

    /// What the first node of each of these nonterminals matched, in the tree that
    /// [`parse`](Self::parse) gives, or `None` for one that has no node there.
    ///
    /// "First" is in preorder from the root: a node comes before its children, and those come from
    /// the left. The whole input is checked, but no tree is built.
    ///
    /// ```
    /// cyk::grammar! {
    ///     Address -> Host (':' Port)?;
    ///     Host -> ['a'..='z' | '.']+;
    ///     Port -> ['0'..='9']+;
    /// }
    ///
    /// let [host, port] = GRAMMAR.extract("example.org", [Nonterminal::Host, Nonterminal::Port])?;
    /// assert_eq!((host, port), (Some("example.org"), None));
    /// # Ok::<(), cyk::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the input is rejected, or a limit is reached.
    pub fn extract<'i, I, const K: usize>(
        &self,
        input: &'i I,
        nonterminals: [N; K],
    ) -> Result<[Option<&'i I::Sequence>; K], Error>
    where
        I: Input<N::Alphabet> + ?Sized,
    {
        let (setup, input) = (self.setup(), Typed::new(input.sequence()));
        let mut wanted = nonterminals.map(|nonterminal| Wanted::new(nonterminal.to_symbol()));
        setup
            .extract(self.descent(), &input, &mut wanted, N::NEEDS)
            .map_err(|cause| Error::of(cause, &setup, &input))?;
        Ok(wanted.map(|one| {
            let offsets = one.offsets?;
            Some(input.symbols.part(to_usize(offsets.start)..to_usize(offsets.end)))
        }))
    }

    /// All the trees, with their common parts shared.
    ///
    /// # Errors
    ///
    /// If the input is rejected, or a limit is reached.
    pub fn forest<'i, I>(&self, input: &'i I) -> Result<Forest<'i, N, I::Sequence>, Error>
    where
        I: Input<N::Alphabet> + ?Sized,
    {
        Forest::new(self.setup(), Typed::new(input.sequence()))
    }

    /// A reader that takes one symbol at a time.
    pub fn recognizer(&self) -> Recognizer<N> {
        Recognizer::new(self.setup())
    }

    /// The same grammar with another start symbol.
    #[must_use]
    pub fn starting_at(&self, start: N) -> Self {
        let tables = N::all_tables(self.tables);
        let (start, own) = (start.to_symbol(), &tables.automaton);
        // The secondary automaton is for the rules that only this method makes start symbols.
        // Nothing else uses it at run time, so a program without `starting_at` does not link it.
        let automaton =
            N::SECONDARY_AUTOMATON.filter(|_| own.start(start).is_none()).unwrap_or(own);
        Self { tables, automaton, start, ..*self }
    }

    /// The same grammar with other limits.
    #[must_use]
    pub const fn with_limits(&self, limits: Limits) -> Self {
        Self { limits, ..*self }
    }

    /// Every nonterminal, in order of first definition.
    pub fn nonterminals(
        &self,
    ) -> impl ExactSizeIterator<Item = N> + DoubleEndedIterator + Clone + use<N> {
        (0..self.tables.names.len()).map(SymbolId).map(N::from_symbol)
    }

    /// The grammar in Chomsky normal form.
    pub fn cnf(&self) -> Cnf {
        Cnf(self.setup())
    }

    /// The grammar after each of the five passes of the conversion. There are none unless it has
    /// the option `#![steps]`.
    pub fn cnf_steps(&self) -> CnfSteps {
        CnfSteps::new(self.setup().tables)
    }
}

/// Tells how the descent fares with an input. No result shows that, so tests ask here.
///
/// # Errors
///
/// If a limit is reached.
pub fn try_descent<N: NonterminalEnum>(
    grammar: Grammar<N>,
    input: impl Input<N::Alphabet>,
) -> Result<Descended, Limit> {
    grammar.setup().try_descent(grammar.descent(), &Typed::new(input.sequence()))
}

/// [`Grammar::check`], without its types.
#[inline(always)]
pub(super) fn check(setup: &Setup<'_>, source: &dyn Quotable, needs: Needs) -> Result<(), Error> {
    match setup.dead_end(source, needs)? {
        None => Ok(()),
        Some(dead_end) => Err(Error::Rejected(Rejection::of(setup, source, &dead_end))),
    }
}

impl<N> fmt::Debug for Grammar<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar")
            .field("nonterminals", &self.tables.names.len())
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
