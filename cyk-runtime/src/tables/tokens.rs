//! The vocabulary of the lexer's tables.

use super::{ClassId, SymbolId, Tables};
use crate::support::int::to_usize;

/// The cells of a row of `Tables::lexer_rows`.
#[derive(Clone, Copy)]
pub enum Column {
    /// What wins in this state, or the row that says so for each next character.
    Outcome,
    /// For a state with runs: which of `Tables::lexer_run_stops` ends them.
    Run,
    /// The end of the input.
    End,
    /// The first byte of a character beyond ASCII.
    Leading,
    /// A later byte of such a character. It leaves the state as it is.
    Trailing,
    /// Class 0 of characters or bytes. The others follow.
    FirstClass,
}

/// What a stretch of text is to the lexer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// No token.
    #[default]
    None,
    /// A token for the engines.
    Token(ClassId),
    /// A word of this skipped rule.
    Skip(SymbolId),
    /// The beginning of a token that this one of `Tables::extenders` finishes.
    Then(u32),
}

const TOKEN: u32 = 1 << 31;
const SKIP: u32 = 5 << 29;
const THEN: u32 = 6 << 29;
const NONE: u32 = 7 << 29;

impl Outcome {
    /// Lower cells are states.
    pub const FIRST_CELL: u32 = TOKEN;
    /// Under [`Column::Leading`]: it matters which character this is.
    pub const DECODE: u32 = NONE + 1;

    /// The cell that stands for this.
    pub fn encode(self) -> u32 {
        match self {
            Self::None => NONE,
            Self::Token(class) => TOKEN + class.0,
            Self::Skip(rule) => SKIP + rule.0,
            Self::Then(number) => THEN + number,
        }
    }

    #[inline(always)]
    pub(crate) fn decode(cell: u32) -> Self {
        match cell {
            ..SKIP => Self::Token(ClassId(cell - TOKEN)),
            SKIP..THEN => Self::Skip(SymbolId(cell - SKIP)),
            THEN..NONE => Self::Then(cell - THEN),
            NONE.. => Self::None,
        }
    }
}

/// A function of `#[token(then = ..)]`.
pub type Extender<S> = fn(&S, &S) -> Option<usize>;

/// The functions of `#[token(then = ..)]`.
#[derive(Clone, Copy)]
pub enum Extenders {
    /// There are none, or the program is not compiled yet.
    Absent,
    /// For characters.
    Text(&'static [Extender<str>]),
    /// For bytes.
    Bytes(&'static [Extender<[u8]>]),
}

impl Tables<'_> {
    /// Whether the engines read tokens that a lexer cuts from the input.
    #[inline]
    pub const fn has_lexer(&self) -> bool {
        !self.lexer_rows.is_empty()
    }

    /// The classes from 1 up to this are each one kind of token alone.
    pub(crate) fn kind_count(&self) -> u32 {
        self.kind_codes.len()
    }

    /// The variant of a kind that is a token rule.
    pub(crate) fn token_rule(&self, kind: ClassId) -> Option<SymbolId> {
        self.token_rules.get(kind.index().checked_sub(1)?).copied().map(SymbolId)
    }

    /// Whether a node is one token.
    pub fn is_token_rule(&self, symbol: SymbolId) -> bool {
        self.token_rules.binary_search(&self.nonterminal(symbol).0).is_ok()
    }

    /// What a token is once its extender, if it has one, has finished it.
    pub(crate) fn finished(&self, outcome: Outcome) -> Outcome {
        match outcome {
            Outcome::Then(number) => Outcome::decode(self.extended_outcomes[to_usize(number)]),
            _ => outcome,
        }
    }

    /// By extender: the variant whose function it is.
    pub fn extended_rules(&self) -> impl Iterator<Item = SymbolId> {
        self.extended_outcomes.iter().filter_map(|&cell| self.rule_of(Outcome::decode(cell)))
    }

    /// The variant that an outcome is a word of, if it is one rule's alone.
    pub(crate) fn rule_of(&self, outcome: Outcome) -> Option<SymbolId> {
        match self.finished(outcome) {
            Outcome::Token(class) => self.token_rule(class),
            Outcome::Skip(rule) => Some(rule),
            Outcome::None | Outcome::Then(_) => None,
        }
    }
}
