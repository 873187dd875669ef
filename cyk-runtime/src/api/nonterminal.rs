//! What the runtime knows of the enum that the macro writes.

use core::fmt;
use core::hash::Hash;

use crate::recognize::Needs;
use crate::tables::{Automaton, Descent, SymbolId, Tables};

/// The enum of a grammar's nonterminals.
///
/// The macro implements this, and it is not for implementing by hand. It needs naming only in code
/// that is generic over grammars: see [`alphabet`](crate::alphabet).
pub trait NonterminalEnum:
    Copy + Ord + Hash + fmt::Debug + fmt::Display + Send + Sync + 'static
{
    /// The kind of terminal: one of the types in [`alphabet`](crate::alphabet).
    type Alphabet;

    #[doc(hidden)]
    const TABLES: &'static Tables<'static>;
    #[doc(hidden)]
    const SECONDARY_AUTOMATON: Option<&'static Automaton<'static>> = None;
    #[doc(hidden)]
    const DESCENT: &'static Descent<'static> = &Descent::EMPTY;
    #[doc(hidden)]
    const NEEDS: Needs = Needs::of(Self::TABLES, Self::SECONDARY_AUTOMATON, Self::DESCENT);
    /// Returns all the tables, given those that a `Grammar` holds. Only tests override this, as
    /// their tables are not constants.
    #[doc(hidden)]
    #[inline(always)]
    fn all_tables(_of_handle: &'static Tables<'static>) -> &'static Tables<'static> {
        Self::TABLES
    }
    /// Returns the tables of the descent that go with `tables`. Only tests override this too.
    #[doc(hidden)]
    #[inline(always)]
    fn descent(_tables: &'static Tables<'static>) -> &'static Descent<'static> {
        Self::DESCENT
    }
    #[doc(hidden)]
    fn from_symbol(symbol: SymbolId) -> Self;
    #[doc(hidden)]
    fn to_symbol(self) -> SymbolId;
}

/// The error from parsing a name that is not one of the grammar's nonterminals.
///
/// ```
/// cyk::grammar! { Word -> ['a'..='z']+; }
///
/// assert_eq!("Word".parse(), Ok(Nonterminal::Word));
/// assert!("Verb".parse::<Nonterminal>().is_err());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownNonterminal(alloc::string::String);

impl fmt::Display for UnknownNonterminal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the grammar has no nonterminal named {:?}", self.0)
    }
}

impl core::error::Error for UnknownNonterminal {}

/// The body of the enum's `Display`.
pub fn write_name<N: NonterminalEnum>(nonterminal: N, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.pad(N::TABLES.names.get(nonterminal.to_symbol().0))
}

/// The body of the enum's `Debug`.
pub fn write_variant<N: NonterminalEnum>(
    nonterminal: N,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    f.write_str(N::TABLES.identifier(nonterminal.to_symbol()))
}

/// The body of the enum's `FromStr`.
pub fn parse_name<N: NonterminalEnum>(name: &str) -> Result<N, UnknownNonterminal> {
    let Tables { names, caseless_names, .. } = N::TABLES;
    let name = name.strip_prefix("r#").unwrap_or(name);
    let mut caseless = caseless_names.iter().copied();
    (0..names.len())
        .find(|&symbol| names.get(symbol) == name)
        .or_else(|| caseless.find(|&symbol| names.get(symbol).eq_ignore_ascii_case(name)))
        .map(|symbol| N::from_symbol(SymbolId(symbol)))
        .ok_or_else(|| UnknownNonterminal(name.into()))
}
