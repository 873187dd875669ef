//! CYK over the normal form, filled one column at a time from the left.
//!
//! Column `j` stands between input symbols `j - 1` and `j`. For each rule `A -> B C` it holds the
//! set of starts `i` where `B` derives `i..j`. When `C` turns out to derive `j..k`, that set is
//! ORed into the starts of `A` for column `k`, 64 splits at a time. [`step`] does that.
//!
//! Three things keep the table sparse. The first two follow Graham, Harrison and Ruzzo (1980).
//!
//! - **Prediction.** A start counts for `A` only if `A` can begin there, given what that column
//!   waits for. So the first empty column is the place of the error.
//! - **Lookahead.** `A` is completed only if the next symbol can follow it, and `C` is awaited only
//!   if it can begin with that symbol.
//! - **Tail calls** make right recursion linear. See [`tails`].
//!
//! Where it is dense all the same, [`unions`] saves a factor of 64. [`verdict`] and [`stream`] keep
//! only the columns that [`sweep`] finds in use.
//! Trees need the whole table, which `parse/derive/spans.rs` keeps.
//!
//! The tests are in the macro crate, which can compile grammars at run time: see `recognition.rs`
//! and `trees.rs` in `cyk-macros/compiler/src/tests/`.

pub(crate) mod agenda;
pub(crate) mod columns;
pub(crate) mod engine;
pub(crate) mod packed;
pub(crate) mod step;
mod stream;
mod sweep;
mod tails;
mod unions;
mod verdict;

pub(crate) use stream::Stream;
pub(crate) use verdict::{accepts, dead_end};
