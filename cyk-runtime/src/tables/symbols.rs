//! Defines the vocabulary of the tables: kinds of index, shapes of rules, and facts about symbols.

use crate::support::int::to_usize;

macro_rules! index_types {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// Returns the number as a `usize`, for indexing a table.
            #[inline(always)]
            pub const fn index(self) -> usize {
                to_usize(self.0)
            }
        }
    )*};
}

index_types! {
    /// A nonterminal. The user's come first, in the order of their enum, then their instances, and
    /// then the helpers.
    SymbolId;
    /// A rule of the shortened grammar. The user's alternatives come first.
    RuleId;
    /// A terminal as written: a character, a range, a word, a pattern.
    TerminalId;
    /// A set of input symbols that no terminal tells apart. Class 0 holds those that no terminal
    /// names.
    ClassId;
}

/// The right side of a rule of at most two symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Body {
    /// `A -> ()`
    Empty,
    /// `A -> 'a'`
    Terminal(TerminalId),
    /// `A -> B`
    Unit(SymbolId),
    /// `A -> B C`
    Binary(SymbolId, SymbolId),
}

/// Fills the places of an encoded [`Body`] that hold no symbol or terminal.
const ABSENT: u32 = u32::MAX;

impl Body {
    /// Returns the two integers that stand for this right side in `Tables::rules`.
    pub fn encode(self) -> [u32; 2] {
        match self {
            Self::Empty => [ABSENT, ABSENT],
            Self::Terminal(terminal) => [ABSENT, terminal.0],
            Self::Unit(child) => [child.0, ABSENT],
            Self::Binary(left, right) => [left.0, right.0],
        }
    }

    #[inline]
    pub(super) fn decode(pair: [u32; 2]) -> Self {
        match pair {
            [ABSENT, ABSENT] => Self::Empty,
            [ABSENT, terminal] => Self::Terminal(TerminalId(terminal)),
            [child, ABSENT] => Self::Unit(SymbolId(child)),
            [left, right] => Self::Binary(SymbolId(left), SymbolId(right)),
        }
    }

    /// Returns the nonterminals of this right side, from left to right.
    pub fn children(self) -> impl DoubleEndedIterator<Item = SymbolId> {
        let pair = match self {
            Self::Empty | Self::Terminal(_) => [None, None],
            Self::Unit(child) => [Some(child), None],
            Self::Binary(left, right) => [Some(left), Some(right)],
        };
        pair.into_iter().flatten()
    }
}

/// A property of a symbol that the macro has worked out. Its value is a bit in `Tables::facts`.
#[derive(Clone, Copy)]
pub enum Fact {
    /// The symbol derives the empty word.
    Nullable = 1,
    /// The symbol derives itself alone, in one or more steps.
    Cyclic = 2,
    /// The symbol derives something longer that ends with the symbol itself.
    RightRecursive = 4,
    /// The symbol derives no word that is longer than one input symbol.
    Short = 8,
    /// The symbol is a helper with no named symbol below it, so trees need not look inside it.
    OnlyTerminals = 16,
    /// The symbol is a helper for the first few symbols of a longer rule.
    Prefix = 32,
    /// The symbol is a helper for a repetition. Its rules differ in how often they repeat, and are
    /// not alternatives that the user wrote.
    Repetition = 64,
    /// The symbol is a helper that stands for one terminal in a longer rule.
    Wrapper = 128,
    /// The symbol is a helper for a group that was written with several alternatives.
    Choice = 256,
    /// The symbol is the helper for `!x`. It derives only the empty word, and does not count as an
    /// iteration of a repetition.
    Lookahead = 512,
    /// The symbol is a prefix or a repetition that can stand for no children at all.
    Initial = 1024,
    /// The symbol is the `C` of some rule `A -> B C` of the normal form, so a column of CYK's table
    /// may wait for it.
    Awaited = 2048,
    /// Some rule of the symbol, or of a symbol below it, has an action.
    RunsActions = 4096,
}

/// What the input is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AlphabetKind {
    /// Characters.
    Text,
    /// Bytes.
    Bytes,
    /// Whole strings.
    Words,
    /// Values of the user's type.
    Tokens,
}

/// What the weights of alternatives mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weighting {
    /// The grammar has no weights.
    Unweighted,
    /// The weights of a tree's rules are added, and the least sum is best.
    Cost,
    /// The weights of a tree's rules are multiplied, and the greatest product is best.
    Probability,
}
