//! All the trees of an input.

use alloc::string::{String, ToString};
use core::{fmt, iter};

use super::ambiguous::{AmbiguousNode, ForestView};
use super::nonterminal::NonterminalEnum;
use super::tree::Tree;
use crate::api::input::Sequence;
use crate::api::input::typed::Typed;
use crate::explain::error::Error;
use crate::explain::render::{dot, from_fn};
use crate::parse::derive;
use crate::parse::derive::ambiguities::Ambiguities;
use crate::parse::derive::count::Count;
use crate::parse::derive::graph::ROOT;
use crate::parse::derive::scored::{Listing, Scored};
use crate::parse::derive::stages::Totals;
use crate::parse::tree::literals::Literals;
use crate::recognize::setup::Setup;
use crate::support::float::BigFloat;
use crate::support::int::to_usize;

/// Every tree of an input, with common parts shared, so that they can be counted and ranked
/// without being listed.
///
/// Two derivations are different if they differ in any alternative, group choice, repetition count
/// or split; a class is one choice. As groups and repetitions have no nodes, two of them can give
/// equal [`Tree`]s.
///
/// ```
/// cyk::grammar! {
///     #![weights(cost)]
///     S -> S S @ 1 | "aa" @ 3 | 'a';
/// }
///
/// let forest = GRAMMAR.forest("aaa")?;
/// assert_eq!(forest.count(), cyk::Count::Finite(4));
/// assert!(forest.ranked().map(|tree| tree.weight()).eq([2.0, 2.0, 4.0, 4.0]));
/// # Ok::<(), cyk::Error>(())
/// ```
pub struct Forest<'i, N: NonterminalEnum, S: ?Sized = str> {
    setup: Setup<'static>,
    input: Typed<'i, N::Alphabet, S>,
    scored: Scored,
    totals: Totals,
    literals: Literals,
}

impl<'i, N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized> Forest<'i, N, S> {
    pub(super) fn new(
        setup: Setup<'static>,
        input: Typed<'i, N::Alphabet, S>,
    ) -> Result<Self, Error> {
        let (scored, totals) =
            derive::forest(&setup, &input).map_err(|cause| Error::of(cause, &setup, &input))?;
        Ok(Self { setup, input, scored, totals, literals: Literals::of(&setup, &input)? })
    }

    /// The number of trees.
    pub fn count(&self) -> Count {
        self.totals.count
    }

    /// The number of trees however large, or `None` if it is infinite.
    ///
    /// # Panics
    ///
    /// If the arithmetic alone exceeds the [`Limits`](crate::Limits), which takes a count of
    /// millions of digits or a long and ambiguous input.
    #[cfg(feature = "bigint")]
    pub fn count_exact(&self) -> Option<num_bigint::BigUint> {
        use crate::parse::derive::count::count_exact;

        match self.count() {
            Count::Finite(count) => Some(count.into()),
            Count::Infinite => None,
            Count::Overflow => match count_exact(&self.scored.graph, &mut self.setup.budget()) {
                Ok(count) => Some(count),
                Err(limit) => panic!("`count_exact` has no answer: {limit}"),
            },
        }
    }

    /// Whether there is more than one tree.
    pub fn is_ambiguous(&self) -> bool {
        self.scored.graph.is_ambiguous()
    }

    /// The outermost nodes at which the trees differ, from left to right. Above and between them,
    /// all trees are the same.
    ///
    /// ```
    /// cyk::grammar! { S -> (E ';')*; E -> E '-' E | 'x'; }
    ///
    /// let forest = GRAMMAR.forest("x-x-x;x-x;x-x-x-x;")?;
    /// assert!(forest.ambiguities().map(|place| place.span()).eq([0..5, 10..17]));
    /// # Ok::<(), cyk::Error>(())
    /// ```
    pub fn ambiguities(&self) -> impl Iterator<Item = AmbiguousNode<N>> + Clone {
        let (tables, scored) = (self.setup.tables, &self.scored);
        Ambiguities::new(tables, &scored.graph, &scored.best).map(move |(span, readings)| {
            AmbiguousNode::new(&ForestView { tables, source: &self.input, scored }, span, &readings)
        })
    }

    /// The tree that [`Grammar::parse`](crate::Grammar::parse) gives.
    pub fn best(&self) -> Tree<'i, N, S> {
        let root_score = self.scored.best[to_usize(ROOT)].score;
        Tree::new(
            self.setup.tables,
            self.input,
            self.scored.best_tree.clone(),
            self.literals.clone(),
            root_score,
        )
    }

    /// Every tree, lazily, beginning with [`best`](Self::best). It is endless if the count is
    /// infinite.
    ///
    /// # Panics
    ///
    /// As [`ranked`](Self::ranked) does.
    pub fn trees(&self) -> impl Iterator<Item = Tree<'i, N, S>> + Clone {
        self.ranked()
    }

    /// Every tree, lazily, from the best weight to the worst.
    ///
    /// # Panics
    ///
    /// The iterator keeps a few hundred bytes for each tree that it has given, and panics when they
    /// exceed the memory limit.
    pub fn ranked(&self) -> impl Iterator<Item = Tree<'i, N, S>> + Clone {
        let mut listing = Listing::new(&self.setup, &self.scored);
        iter::from_fn(move || match listing.next_tree() {
            Ok(Some((arena, score))) => {
                Some(Tree::new(self.setup.tables, self.input, arena, self.literals.clone(), score))
            }
            Ok(None) => None,
            Err(limit) => panic!("no more trees can be listed: {limit}"),
        })
    }

    /// The natural logarithm of the input's probability, summed over all its trees, if the grammar
    /// has probabilities.
    pub fn log_probability(&self) -> Option<f64> {
        self.totals.probability.map(BigFloat::ln)
    }

    /// The forest in Graphviz's DOT language.
    ///
    /// A box is a nonterminal with its span. Where there are several ways to derive something, each
    /// has a small orange circle. A grey dot is a shared part of a longer right side.
    pub fn dot(&self) -> String {
        from_fn(|f| dot::forest(self.setup.tables, &self.input, &self.scored, f)).to_string()
    }
}

impl<N: NonterminalEnum, S: ?Sized> Clone for Forest<'_, N, S> {
    fn clone(&self) -> Self {
        Self { scored: self.scored.clone(), literals: self.literals.clone(), ..*self }
    }
}

impl<N: NonterminalEnum, S: ?Sized> fmt::Debug for Forest<'_, N, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Forest").field("count", &self.totals.count).finish_non_exhaustive()
    }
}
