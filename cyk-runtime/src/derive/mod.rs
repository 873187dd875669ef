//! Reads derivations of the grammar as written out of a finished table.
//!
//! The normal form merges derivations, so nothing here uses its rules. The work is done top-down on
//! the shortened grammar, which still has every empty rule and unit rule, asking the table which
//! spans are derivable. [`first`] builds one tree that way, and [`graph`] the forest of all.

pub(crate) mod count;
mod cycles;
mod divide;
pub(crate) mod first;
pub(crate) mod graph;
pub(crate) mod inside;
pub(crate) mod ranked;
pub(crate) mod score;
pub(crate) mod splits;
pub(crate) mod stages;

pub(crate) use stages::{forest, parse};
