//! Defines how the lexer's tables are encoded, and reads the tables that describe tokens.
//!
//! A *kind* is one sort of token, such as a token rule or a literal. An *extender* is the user's
//! function in `#[token(then = ..)]`, which finds the end of a token whose beginning the lexer has
//! matched.

use super::{ClassId, SymbolId, Tables};
use crate::support::int::{to_u32, to_usize};

/// The index of a cell within a state's row of `Tables::lexer_rows`.
#[derive(Clone, Copy)]
pub enum Column {
    /// Holds what the text matches if it ends in this state. If that depends on the next character,
    /// the cell holds the index of a row that has the outcome for each.
    Outcome,
    /// Holds the state's row in `Tables::lexer_run_stops`, if some bytes lead back to the state.
    Run,
    /// Is read at the end of the input.
    End,
    /// Is read for the first byte of a character beyond ASCII.
    Leading,
    /// Is read for the later bytes of such a character, and leaves the state as it is.
    Trailing,
    /// Is read for class 0 of characters or bytes. The cells of the other classes follow.
    FirstClass,
}

/// What the lexer makes of a stretch of text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// The text is no token.
    #[default]
    None,
    /// The text is a token of this class, which goes to the engine.
    Token(ClassId),
    /// The text matches this skipped rule, and is dropped.
    Skip(SymbolId),
    /// The text begins a token, and the extender with this index finds its end.
    Then(u32),
    /// The state is the one of `Tables::traps` with this index. What the text matches, if anything,
    /// is the outcome of the state in which the DFA goes on.
    Trap(u32),
}

/// Stands in place of a state of the lexer where there is none.
pub const NO_STATE: u32 = u32::MAX;
/// The number of the mode in which the lexer begins.
pub const DEFAULT_MODE: u32 = 0;

/// What a token does to the lexer's stack of modes.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Switch {
    /// Whether it first takes the mode on top off the stack.
    pub pops: bool,
    /// The mode that it then puts on the stack, if any.
    pub pushes: Option<u32>,
}

impl Switch {
    /// Returns the number that stands for this in `Tables::switches`.
    pub fn encode(self) -> u32 {
        2 * self.pushes.map_or(0, |mode| mode + 1) + u32::from(self.pops)
    }

    fn decode(number: u32) -> Self {
        Self { pops: number % 2 == 1, pushes: (number / 2).checked_sub(1) }
    }
}

// The top bits of a cell say which variant of `Outcome` it is, and the other bits hold the
// variant's number. A cell without the top bit is a state.
const TOKEN: u32 = 1 << 31;
const SKIP: u32 = 5 << 29;
const THEN: u32 = 6 << 29;
const TRAP: u32 = 13 << 28;
const NONE: u32 = 7 << 29;

impl Outcome {
    /// The least cell that encodes an outcome. All lower cells are states.
    pub const FIRST_CELL: u32 = TOKEN;
    /// A cell under [`Column::Leading`] which says that the character must be decoded, as the state
    /// does not treat all characters beyond ASCII alike.
    pub const DECODE: u32 = NONE + 1;

    /// Returns the cell that stands for this outcome.
    pub fn encode(self) -> u32 {
        match self {
            Self::None => NONE,
            Self::Token(class) => TOKEN + class.0,
            Self::Skip(rule) => SKIP + rule.0,
            Self::Then(number) => THEN + number,
            Self::Trap(index) => TRAP + index,
        }
    }

    /// Returns the outcome in a cell, which must be at least `FIRST_CELL`.
    #[inline(always)]
    pub fn decode(cell: u32) -> Self {
        match cell {
            ..SKIP => Self::Token(ClassId(cell - TOKEN)),
            SKIP..THEN => Self::Skip(SymbolId(cell - SKIP)),
            THEN..TRAP => Self::Then(cell - THEN),
            TRAP..NONE => Self::Trap(cell - TRAP),
            NONE.. => Self::None,
        }
    }
}

/// A function of `#[token(then = ..)]`. It gets the matched beginning of a token and the rest of
/// the input. It returns how many more bytes belong to the token, or `None` if there is no token.
pub type Extender<S> = fn(&S, &S) -> Option<usize>;

/// All of a grammar's `#[token(then = ..)]` functions.
#[derive(Clone, Copy)]
pub enum Extenders {
    /// The grammar has none, or the macro is still running and so cannot call them.
    Absent,
    /// The functions of a grammar that reads text.
    Text(&'static [Extender<str>]),
    /// The functions of a grammar that reads bytes.
    Bytes(&'static [Extender<[u8]>]),
}

impl Tables<'_> {
    /// Returns whether the engines read tokens that a lexer cuts from the input.
    #[inline]
    pub const fn has_lexer(&self) -> bool {
        !self.lexer_rows.is_empty()
    }

    /// Returns the number of kinds. The classes from 1 up to this number each stand for one kind.
    pub(crate) fn kind_count(&self) -> u32 {
        self.kind_codes.len()
    }

    /// Returns the variant of a kind, or `None` if the kind is no token rule.
    pub(crate) fn token_rule(&self, kind: ClassId) -> Option<SymbolId> {
        self.token_rules.get(kind.index().checked_sub(1)?).copied().map(SymbolId)
    }

    /// Returns whether a named symbol is a token rule, so that each of its nodes is one token.
    pub fn is_token_rule(&self, symbol: SymbolId) -> bool {
        self.token_rules.binary_search(&self.nonterminal(symbol).0).is_ok()
    }

    /// Returns what an `Outcome::Then` becomes if its extender succeeds. Any other outcome is
    /// returned as it is.
    #[cfg_attr(not(debug_assertions), inline)]
    pub(crate) fn finished(&self, outcome: Outcome) -> Outcome {
        match outcome {
            Outcome::Then(number) => Outcome::decode(self.extended_outcomes[to_usize(number)]),
            _ => outcome,
        }
    }

    /// Returns the variant that each extender belongs to, in the order of the extenders.
    pub fn extended_rules(&self) -> impl Iterator<Item = SymbolId> {
        self.extended_outcomes.iter().filter_map(|&cell| self.rule_of(Outcome::decode(cell)))
    }

    /// Returns the token rule or skipped rule that an outcome matches, or `None` if the outcome
    /// does not belong to exactly one rule.
    pub(crate) fn rule_of(&self, outcome: Outcome) -> Option<SymbolId> {
        match self.finished(outcome) {
            Outcome::Token(class) => self.token_rule(class),
            Outcome::Skip(rule) => Some(rule),
            Outcome::None | Outcome::Then(_) | Outcome::Trap(_) => None,
        }
    }

    /// Like [`Self::rule_of`], but among token rules that tie it returns the first.
    pub(crate) fn first_rule_of(&self, outcome: Outcome) -> Option<SymbolId> {
        if let Outcome::Token(class) = outcome
            && let Some(tie) = class.0.checked_sub(self.kind_count() + 1)
        {
            return self.token_rule(ClassId(self.first_of_ties[to_usize(tie)]));
        }
        self.rule_of(outcome)
    }

    /// Returns whether some token pushes a mode.
    #[inline]
    pub(crate) const fn has_modes(&self) -> bool {
        !self.mode_starts.is_empty()
    }

    /// Returns the number of modes, which include the default one.
    pub(crate) fn mode_count(&self) -> u32 {
        to_u32(self.mode_starts.len().max(1))
    }

    /// Returns what a token with this outcome does to the stack of modes.
    pub(crate) fn switch(&self, outcome: Outcome) -> Switch {
        let switches: &[[u32; 2]] = self.switches.as_chunks().0;
        match switches.binary_search_by_key(&outcome.encode(), |&[cell, _]| cell) {
            Ok(index) => Switch::decode(switches[index][1]),
            Err(_) => Switch::default(),
        }
    }

    /// Returns whether some skipped rule changes the mode.
    pub(crate) fn has_switching_skip(&self) -> bool {
        self.switches
            .iter()
            .step_by(2)
            .any(|&cell| matches!(Outcome::decode(cell), Outcome::Skip(_)))
    }
}
