//! The vocabulary of the tables: kinds of index, shapes of rules, and facts about symbols.

use crate::support::int::to_usize;

macro_rules! index_types {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The position in a table that this kind of index numbers.
            #[inline(always)]
            pub const fn index(self) -> usize {
                to_usize(self.0)
            }
        }
    )*};
}

index_types! {
    /// A nonterminal. The user's come first, in the order of their enum; the rest are helpers.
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

const ABSENT: u32 = u32::MAX;

impl Body {
    /// The two integers that stand for this in a table.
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

    /// The nonterminals, from the left.
    pub fn children(self) -> impl DoubleEndedIterator<Item = SymbolId> {
        let pair = match self {
            Self::Empty | Self::Terminal(_) => [None, None],
            Self::Unit(child) => [Some(child), None],
            Self::Binary(left, right) => [Some(left), Some(right)],
        };
        pair.into_iter().flatten()
    }
}

/// Something that the macro found out about a symbol. The value is a bit of `Tables::facts`.
#[derive(Clone, Copy)]
pub enum Fact {
    /// It derives the empty word.
    Nullable = 1,
    /// It derives itself.
    Cyclic = 2,
    /// It derives something longer that ends with itself.
    RightRecursive = 4,
    /// None of its words is longer than one symbol.
    Short = 8,
    /// It is a helper with none of the user's nonterminals below it, so trees need not look inside.
    OnlyTerminals = 16,
    /// It is a helper for the first few symbols of a longer rule.
    Prefix = 32,
    /// It is a helper for a repetition. Its rules are numbers of rounds, not alternatives.
    Repetition = 64,
    /// It is a helper that stands for one terminal in a longer rule.
    Wrapper = 128,
    /// It is a helper for a group that was written with several alternatives.
    Choice = 256,
    /// It is the empty helper for `!x`, which is no round of a repetition.
    Lookahead = 512,
    /// It is a prefix or a repetition that can stand for no children at all.
    Initial = 1024,
    /// It ends some rule of two symbols in the normal form, so a column may wait for it.
    Awaited = 2048,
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
    /// There are none.
    Unweighted,
    /// They add up, and less is better.
    Cost,
    /// They multiply, and more is better.
    Probability,
}
