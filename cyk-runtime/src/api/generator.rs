//! Test inputs from a grammar.

use alloc::vec::Vec;
use core::{fmt, iter};

use super::grammar::Grammar;
use super::nonterminal::NonterminalEnum;
use super::spelling::{Spelled, Word, WordOf};
use crate::api::input::Input;
use crate::api::input::symbol::Symbol;
use crate::explain::error::Error;
use crate::generate::ambiguity::{Ambiguity, find_ambiguity};
use crate::generate::coverage::covering_words;
use crate::generate::letters::{Code, Letters};
use crate::generate::words::Words;
use crate::recognize::input::classes::Classes;

impl<N: NonterminalEnum> Grammar<N> {
    /// Generates inputs from these symbols alone. A grammar of tokens needs this, as it cannot make
    /// a value that matches a pattern.
    ///
    /// ```
    /// #[derive(Clone, Debug, PartialEq)]
    /// enum Token { Number(u8), Plus }
    ///
    /// cyk::grammar! {
    ///     #![terminals(Token)]
    ///     Sum -> [Token::Number(_)] ([Token::Plus] [Token::Number(_)])*;
    /// }
    ///
    /// # fn main() {
    /// let second = GRAMMAR.with_tokens([Token::Number(7), Token::Plus]).words().nth(1);
    /// assert_eq!(second, Some(vec![Token::Number(7), Token::Plus, Token::Number(7)]));
    /// # }
    /// ```
    pub fn with_tokens<T>(&self, examples: impl IntoIterator<Item = T>) -> Generator<N, Vec<T>>
    where
        T: Symbol<N::Alphabet> + Clone,
    {
        let spelled: Vec<T> = examples.into_iter().collect();
        let mut classes = Classes::new(self.setup().tables);
        let list = spelled.iter().map(|token| token.class(&mut classes)).collect();
        Generator { grammar: *self, letters: Letters::of_list(classes, list), spelled }
    }
}

/// Test inputs are `String`s for text, `Vec<u8>`s for bytes and `Vec<&str>`s for words. For tokens,
/// call these on [`with_tokens`](Self::with_tokens).
///
/// In a grammar with `#[token]` or `#![skip(..)]`, a word is a sequence of tokens, and lengths
/// count those. Each is spelled so that it reads back as itself, with a skip between two that would
/// join. Tokens with `then` are left out, and a `Nested` is at most two deep. A word is also left
/// out if some part of it leaves more than a few of the lexer's modes open, so `words` may end
/// early.
impl<N: NonterminalEnum<Alphabet: Spelled>> Grammar<N> {
    pub(super) fn generator(&self) -> Generator<N, WordOf<N>> {
        let tables = self.setup().tables;
        Generator {
            grammar: *self,
            letters: Letters::standard(tables),
            spelled: N::Alphabet::letters(tables),
        }
    }

    /// Each word of the language once, lazily: shortest first, then in the order of the symbols. It
    /// ends if the language is finite.
    ///
    /// ```
    /// cyk::grammar! { S -> S '(' S ')' | (); }
    ///
    /// assert!(GRAMMAR.words().take(4).eq(["", "()", "(())", "()()"]));
    /// ```
    ///
    /// # Panics
    ///
    /// The iterator panics if finding one word exceeds the [`Limits`](crate::Limits).
    pub fn words(&self) -> impl Iterator<Item = WordOf<N>> + Clone + use<N> {
        self.generator().words()
    }

    /// A small set of short words that together use every alternative that some word can use, those
    /// of groups included, and each repetition the least number of times, once more, and the most.
    ///
    /// ```
    /// cyk::grammar! { Answer -> ("yes" | "no") '!'?; }
    ///
    /// assert_eq!(GRAMMAR.covering_words()?.len(), 2);
    /// # Ok::<(), cyk::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn covering_words(&self) -> Result<Vec<WordOf<N>>, Error> {
        self.generator().covering_words()
    }

    /// Searches the words of at most `up_to` symbols for a shortest with two trees, as
    /// `#![unambiguous(..)]` does during compilation.
    pub fn find_ambiguity(&self, up_to: usize) -> Ambiguity<WordOf<N>> {
        self.generator().find_ambiguity(up_to)
    }
}

/// A grammar with example tokens, from [`Grammar::with_tokens`]. It generates inputs `W`.
///
/// A pattern that no example matches is never used.
pub struct Generator<N, W: Word> {
    pub(super) grammar: Grammar<N>,
    pub(super) letters: Letters<'static>,
    /// By code: the symbol that it stands for.
    spelled: Vec<W::Letter>,
}

impl<N: NonterminalEnum, W: Word + Input<N::Alphabet>> Generator<N, W> {
    pub(super) fn spell(&self, codes: &[Code]) -> W {
        W::spell(codes, &self.spelled)
    }

    /// See [`Grammar::words`].
    pub fn words(&self) -> impl Iterator<Item = W> + Clone + use<N, W> {
        let (setup, spelled) = (self.grammar.setup(), self.spelled.clone());
        let mut words = Words::new(&self.letters, setup.start, setup.budget());
        iter::from_fn(move || {
            match words.as_mut().map_err(|limit| *limit).and_then(Words::next_word) {
                Ok(word) => Some(W::spell(&word?, &spelled)),
                Err(limit) => panic!("no more words can be listed: {limit}"),
            }
        })
    }

    /// See [`Grammar::covering_words`].
    ///
    /// # Errors
    ///
    /// If a limit is reached.
    pub fn covering_words(&self) -> Result<Vec<W>, Error> {
        let setup = self.grammar.setup();
        let words = covering_words(&self.letters, setup.start, &mut setup.budget())?;
        Ok(words.iter().map(|word| self.spell(word)).collect())
    }

    /// See [`Grammar::find_ambiguity`]. Unlike the search during compilation, this one sees where
    /// patterns overlap on the examples.
    pub fn find_ambiguity(&self, up_to: usize) -> Ambiguity<W> {
        let setup = self.grammar.setup();
        find_ambiguity(&self.letters, setup.start, up_to, &mut setup.budget())
            .map(|word| self.spell(&word))
    }
}

impl<N: Copy, W: Word> Clone for Generator<N, W> {
    fn clone(&self) -> Self {
        Self { grammar: self.grammar, letters: self.letters.clone(), spelled: self.spelled.clone() }
    }
}

impl<N, W: Word> fmt::Debug for Generator<N, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Generator").field("grammar", &self.grammar).finish_non_exhaustive()
    }
}
