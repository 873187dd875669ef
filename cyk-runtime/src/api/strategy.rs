//! Words for `proptest`.

use alloc::sync::Arc;
use core::fmt;

use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rand_core::Rng;

use super::generator::Generator;
use super::grammar::Grammar;
use super::nonterminal::NonterminalEnum;
use super::sampler::{Lengths, SampleError, Sampler};
use super::spelling::{Spelled, Word, WordOf};
use crate::api::input::Input;
use crate::generate::random::dice::Dice;
use crate::generate::random::shrink::Shrinker;

impl<N: NonterminalEnum<Alphabet: Spelled>> Grammar<N> {
    /// A `proptest` strategy for the words of [`sampler`](Self::sampler).
    ///
    /// # Errors
    ///
    /// As for `sampler`.
    pub fn strategy(
        &self,
        lengths: impl Lengths,
    ) -> Result<WordStrategy<N, WordOf<N>>, SampleError> {
        self.generator().strategy(lengths)
    }
}

impl<N: NonterminalEnum, W: Word + Input<N::Alphabet>> Generator<N, W> {
    /// See [`Grammar::strategy`].
    ///
    /// # Errors
    ///
    /// If no word has such a length, or a limit is reached.
    pub fn strategy(&self, lengths: impl Lengths) -> Result<WordStrategy<N, W>, SampleError> {
        Ok(WordStrategy(Arc::new(self.sampler(lengths)?)))
    }
}

/// A `proptest` strategy for words of a grammar.
///
/// It shrinks by replacing subtrees, so every word that it tries is in the language and of a length
/// asked for.
///
/// ```
/// use proptest::test_runner::{TestError, TestRunner};
///
/// cyk::grammar! { S -> '(' S ')' S | (); }
///
/// let outcome = TestRunner::deterministic().run(&GRAMMAR.strategy(..30)?, |word| {
///     proptest::prop_assert!(!word.contains("((("));
///     Ok(())
/// });
/// assert!(matches!(outcome, Err(TestError::Fail(_, word)) if word == "((()))"));
/// # Ok::<(), cyk::SampleError>(())
/// ```
pub struct WordStrategy<N, W: Word>(Arc<Sampler<N, W>>);

impl<N: NonterminalEnum, W: Word + Input<N::Alphabet>> WordStrategy<N, W> {
    /// Draws as [`Sampler::balanced`] does.
    #[must_use]
    pub fn balanced(self) -> Self {
        Self(Arc::new(Arc::unwrap_or_clone(self.0).balanced()))
    }
}

impl<N, W: Word> Clone for WordStrategy<N, W> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<N, W: Word> fmt::Debug for WordStrategy<N, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("WordStrategy").field(&self.0).finish()
    }
}

impl<N: NonterminalEnum, W: Word + Input<N::Alphabet> + fmt::Debug> Strategy
    for WordStrategy<N, W>
{
    type Tree = WordTree<N, W>;
    type Value = W;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let derivation = self.0.words.draw(&mut Dice(&mut || runner.rng().next_u64()));
        Ok(WordTree { sampler: Arc::clone(&self.0), shrinker: Shrinker::new(derivation) })
    }
}

/// A word on its way to being shrunk.
pub struct WordTree<N, W: Word> {
    sampler: Arc<Sampler<N, W>>,
    shrinker: Shrinker,
}

impl<N: NonterminalEnum, W: Word + Input<N::Alphabet> + fmt::Debug> ValueTree for WordTree<N, W> {
    type Value = W;

    fn current(&self) -> W {
        self.sampler.spell(&self.shrinker.current())
    }

    fn simplify(&mut self) -> bool {
        self.shrinker.test_failed(&self.sampler.words)
    }

    fn complicate(&mut self) -> bool {
        self.shrinker.test_passed(&self.sampler.words)
    }
}

impl<N, W: Word> Clone for WordTree<N, W> {
    fn clone(&self) -> Self {
        Self { sampler: Arc::clone(&self.sampler), shrinker: self.shrinker.clone() }
    }
}

impl<N: NonterminalEnum, W: Word + Input<N::Alphabet> + fmt::Debug> fmt::Debug for WordTree<N, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WordTree").field("current", &self.current()).finish_non_exhaustive()
    }
}
