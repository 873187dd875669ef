//! Reads derivations of the grammar as written out of a finished table.
//!
//! The normal form merges derivations, so nothing here uses its rules. The work is done top-down on
//! the shortened grammar, which still has every empty rule and unit rule, asking the table where
//! they can be split ([`splits`]). [`graph`] gathers all the answers into a forest.
//!
//! One derivation is always read by [`walk`]. It takes its choices from [`divide`], which knows the
//! tie-break, or from [`ranked`], and tells a listener, such as the one in [`build`] that makes
//! trees.

mod allowance;
pub(crate) mod ambiguities;
pub(crate) mod build;
pub(crate) mod count;
mod cycles;
mod divide;
pub(crate) mod graph;
pub(crate) mod inside;
pub(crate) mod offsets;
mod ranked;
pub(crate) mod score;
mod skipped;
pub(crate) mod spans;
pub(crate) mod splits;
pub(crate) mod stages;
pub(crate) mod table;
pub(crate) mod walk;

pub(crate) use stages::{forest, parse};
