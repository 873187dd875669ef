//! Words for `proptest`.

use alloc::sync::Arc;
use core::fmt;

use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use rand_core::Rng;

use super::nonterminal::NonterminalEnum;
use super::sampler::Sampler;
use super::spelling::Word;
use crate::generate::sample::Dice;
use crate::generate::shrink::Shrinker;
use crate::input::Input;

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

impl<N, W: Word> WordStrategy<N, W> {
    pub(super) fn new(sampler: Sampler<N, W>) -> Self {
        Self(Arc::new(sampler))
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
        let steps = self.0.counts.draw(&mut Dice(&mut || runner.rng().next_u64()));
        Ok(WordTree { sampler: Arc::clone(&self.0), shrinker: Shrinker::new(steps) })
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
        self.sampler.generator.spell(&self.shrinker.current())
    }

    fn simplify(&mut self) -> bool {
        self.shrinker.accept(&self.sampler.counts)
    }

    fn complicate(&mut self) -> bool {
        self.shrinker.refuse(&self.sampler.counts)
    }
}
