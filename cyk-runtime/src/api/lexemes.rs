//! The pieces into which the lexer cuts an input, skipped ones included.

use core::ops::Range;
use core::{fmt, iter};

use super::grammar::Grammar;
use super::nonterminal::NonterminalEnum;
use crate::api::input::typed::Typed;
use crate::api::input::{Input, Sequence};
use crate::explain::quotable::Quotable;
use crate::recognize::input::source::Source;
use crate::recognize::lexer::{Lexer, Lexing};
use crate::support::budget::Budget;
use crate::support::limits::Limit;
use crate::tables::{Outcome, Tables};

impl<N: NonterminalEnum> Grammar<N> {
    /// Cuts the input into pieces that cover all of it: tokens, skipped text such as comments, and
    /// characters that begin no token. Only the lexer runs, so the input need not be accepted.
    ///
    /// In a grammar without tokens, each symbol is one piece.
    ///
    /// ```
    /// cyk::grammar! {
    ///     #![skip(Space, Comment)]
    ///     Sum -> Number ('+' Number)*;
    ///     #[token] Number -> ['0'..='9']+;
    ///     Space -> ' '+;
    ///     Comment -> Nested<"/*", "*/">;
    /// }
    ///
    /// let text = "12 /* a /* b */ */+?";
    /// let pieces: Vec<_> = GRAMMAR.lexemes(text).collect();
    /// assert!(pieces.iter().map(|piece| piece.input()).eq(["12", " ", "/* a /* b */ */", "+", "?"]));
    /// assert_eq!(pieces[2].nonterminal(), Some(Nonterminal::Comment));
    /// assert!(pieces[2].is_skipped() && pieces[4].is_unknown());
    /// ```
    ///
    /// # Panics
    ///
    /// The iterator panics past one of the [`Limits`](crate::Limits), as when modes are nested too
    /// deeply for the memory limit.
    pub fn lexemes<'i, I>(
        &self,
        input: &'i I,
    ) -> impl Iterator<Item = Lexeme<'i, N, I::Sequence>> + Clone + use<'i, N, I>
    where
        I: Input<N::Alphabet> + ?Sized,
    {
        let (setup, input) = (self.setup(), input.sequence());
        let mut lexing = Lexing::new(0..input.end());
        let mut budget = setup.budget();
        iter::from_fn(move || {
            let start = lexing.rest.start;
            if lexing.rest.is_empty() {
                return None;
            }
            let outcome =
                match next_piece(setup.tables, &Typed::new(input), &mut lexing, &mut budget) {
                    Ok(outcome) => outcome,
                    Err(limit) => panic!("no more lexemes can be read: {limit}"),
                };
            let rule = outcome.and_then(|outcome| setup.tables.first_rule_of(outcome));
            Some(Lexeme {
                input: input.part(start..lexing.rest.start),
                start,
                nonterminal: rule.map(N::from_symbol),
                outcome,
            })
        })
    }
}

/// Moves `lexing` past one piece, and returns the lexer's outcome for it if there is a lexer.
fn next_piece(
    tables: &Tables<'_>,
    source: &dyn Source,
    lexing: &mut Lexing,
    budget: &mut Budget,
) -> Result<Option<Outcome>, Limit> {
    let mut outcome = None;
    let mut refused_end = 0;
    if let Some(codes) = source.lexed(tables) {
        let piece = lexing.read_piece(Lexer::new(tables), codes, budget)?;
        outcome = Some(piece.outcome);
        refused_end = piece.attempt.end;
    }
    if matches!(outcome, None | Some(Outcome::None)) {
        budget.spend_linear(1)?;
        // An opening that a `then` function has refused is passed as a whole. The lexer is linear
        // only if no attempt begins within an earlier match.
        lexing.rest.start = refused_end.max(source.after(lexing.rest.start));
    }
    Ok(outcome)
}

/// One piece of an input, from [`Grammar::lexemes`]. It borrows the input `S`: `str`, or a slice.
pub struct Lexeme<'i, N, S: ?Sized = str> {
    input: &'i S,
    start: usize,
    nonterminal: Option<N>,
    /// It is `None` if the grammar has no lexer.
    outcome: Option<Outcome>,
}

impl<'i, N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> Lexeme<'i, N, S> {
    /// Where the piece lies: byte offsets in text, indices in a slice.
    pub fn span(&self) -> Range<usize> {
        self.start..self.start + self.input.end()
    }

    /// The part of the input at [`span`](Self::span).
    pub fn input(&self) -> &'i S {
        self.input
    }

    /// The token rule or skipped rule that matched, and among several that tie the one defined
    /// first. It is `None` for a literal or a class, for unknown text, and without tokens.
    pub fn nonterminal(&self) -> Option<N> {
        self.nonterminal
    }

    /// Whether a rule in `#![skip(..)]` matched, so that the other rules never see this piece.
    pub fn is_skipped(&self) -> bool {
        matches!(self.outcome, Some(Outcome::Skip(_)))
    }

    /// Whether this is no token. Such a piece is one character or byte, or an opening for which the
    /// `then` function found no end. The lexer goes on after it in the same mode.
    pub fn is_unknown(&self) -> bool {
        self.outcome == Some(Outcome::None)
    }
}

impl<N: Copy, S: ?Sized> Copy for Lexeme<'_, N, S> {}
impl<N: Copy, S: ?Sized> Clone for Lexeme<'_, N, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> fmt::Debug for Lexeme<'_, N, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(nonterminal) = self.nonterminal {
            write!(f, "{nonterminal} ")?;
        }
        <dyn Quotable>::write_span(&Typed::new(self.input), 0..self.input.end(), f)?;
        write!(f, "@{:?}", self.span())
    }
}
