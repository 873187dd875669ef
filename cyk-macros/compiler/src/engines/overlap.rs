//! Finds the pairs of classes that one token may belong to at once.
//!
//! In a grammar of tokens, each Rust pattern is a class of input symbols. The automaton and the LR
//! parser take one *action* for each token, such as following an edge or reducing, so they need to
//! know where a token could ask for two. Only rustc knows what a pattern matches, so this file goes
//! by how the patterns are written: different variants or literals in the same place keep two
//! patterns apart. Every class is compared with every other, so the work is quadratic and is
//! charged to a budget of [`Steps`].
//!
//! ```text
//! class 1   [Token::Number(0)]
//! class 2   [Token::Number(_)]
//! class 3   [Token::Plus]
//! ```
//!
//! Here the only pair is (1, 2). A state may act on both of those classes only if it does the same
//! for each. Class 0 holds the tokens that match no pattern, so it overlaps nothing.

use cyk_runtime::__private::{Lists, to_u32};

use crate::model::classes::PatternTest;
use crate::rust::{Pattern, Trust};
use crate::support::steps::{OutOfSteps, Steps};

/// The pairs of classes that may overlap. There are none unless the grammar has patterns.
pub(crate) struct Overlaps {
    /// The lower class of each pair comes first. The pairs are sorted by their higher class, and
    /// then by their lower.
    pairs: Vec<(u32, u32)>,
}

impl Overlaps {
    /// Compares the classes of the `patterns`, and those of the `intersections` that `!x` has made
    /// of them. For example, `![A] [B]` makes a class of the tokens that match `B` but not `A`.
    /// `trust` says when two different names count as different variants. Each pair of `|`
    /// alternatives that is compared costs one step.
    pub(crate) fn of(
        patterns: &[Pattern],
        intersections: Lists<'_>,
        trust: Trust,
        steps: &mut Steps,
    ) -> Result<Self, OutOfSteps> {
        // A *test* requires that a token matches one pattern, or that it does not. A token is in
        // class `i + 1` if it passes all the tests of `classes[i]`.
        let mut classes = Vec::new();
        for pattern in 0..patterns.len() {
            classes.push(vec![PatternTest { pattern, must_match: true }]);
        }
        classes.append(&mut PatternTest::unpack_lists(intersections));

        // Each pair takes at least one step, so a hopeless search need not begin.
        let pair_count = classes.len().saturating_mul(classes.len().saturating_sub(1)) / 2;
        if pair_count > steps.left() {
            return Err(OutOfSteps);
        }
        let mut pairs = Vec::new();
        for (later, tests) in classes.iter().enumerate() {
            for (earlier, others) in classes[..later].iter().enumerate() {
                if may_pass_all(tests, others, patterns, trust, steps)? {
                    pairs.push((to_u32(earlier + 1), to_u32(later + 1)));
                }
            }
        }
        Ok(Self { pairs })
    }

    /// The number of pairs.
    pub(crate) fn len(&self) -> usize {
        self.pairs.len()
    }

    /// Returns the first pair for whose classes a state has two different actions. `action_for`
    /// gives the state's action for a class, or `None` if the state rejects that class.
    pub(crate) fn find_conflict<T: PartialEq>(
        &self,
        action_for: impl Fn(u32) -> Option<T>,
    ) -> Option<(u32, u32)> {
        for &(first, second) in &self.pairs {
            if let Some(first_action) = action_for(first)
                && let Some(second_action) = action_for(second)
                && first_action != second_action
            {
                return Some((first, second));
            }
        }
        None
    }

    /// Does what [`Self::find_conflict`] does, for a state whose actions are `edges`. An edge is a
    /// class and its target state, and the edges are sorted by class. The search goes through the
    /// overlapping pairs or through the pairs of edges, whichever are roughly fewer.
    pub(crate) fn find_conflict_among(&self, edges: &[(u32, u32)]) -> Option<(u32, u32)> {
        if self.pairs.len() <= edges.len().saturating_mul(edges.len()) {
            return self.find_conflict(|class| {
                let index = edges.binary_search_by_key(&class, |&(label, _)| label).ok()?;
                Some(edges[index].1)
            });
        }
        for (index, &(higher, target)) in edges.iter().enumerate() {
            for &(lower, other_target) in &edges[..index] {
                if target != other_target && self.contains(lower, higher) {
                    return Some((lower, higher));
                }
            }
        }
        None
    }

    fn contains(&self, lower: u32, higher: u32) -> bool {
        self.pairs
            .binary_search_by_key(&(higher, lower), |&(lower, higher)| (higher, lower))
            .is_ok()
    }
}

/// Whether one token may pass all of `tests` and all of `others`.
fn may_pass_all(
    tests: &[PatternTest],
    others: &[PatternTest],
    patterns: &[Pattern],
    trust: Trust,
    steps: &mut Steps,
) -> Result<bool, OutOfSteps> {
    for test in tests {
        for other in others {
            let (first, second) = (&patterns[test.pattern], &patterns[other.pattern]);
            steps.spend(first.alternative_count().saturating_mul(second.alternative_count()))?;
            let may_pass_both = if test.pattern == other.pattern {
                test.must_match == other.must_match
            } else if test.must_match && other.must_match {
                first.may_overlap(second, trust)
            } else {
                // We do not work out whether failing one pattern rules out a test of another.
                true
            };
            if !may_pass_both {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
