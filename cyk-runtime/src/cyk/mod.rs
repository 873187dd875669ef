//! CYK over the normal form, filled one column at a time from the left.
//!
//! Column `j` stands between input symbols `j - 1` and `j`. For each rule `A -> B C` it holds the
//! set of starts `i` where `B` derives `i..j`. When `C` turns out to derive `j..k`, that set is
//! ORed into the starts of `A` for column `k`, 64 splits at a time. [`step`] does that.
//!
//! Two filters, after Graham, Harrison and Ruzzo (1980), keep the table sparse:
//!
//! - **Prediction.** A start counts for `A` only if `A` can begin there, given what that column
//!   waits for. So the first empty column is the place of the error.
//! - **Lookahead.** `A` is completed only if the next symbol can follow it, and `C` is awaited only
//!   if it can begin with that symbol.
//!
//! The other files are shortcuts, each for one kind of input: [`sharing`] for repetitive input,
//! [`shapes`] and [`sweep`] for varied nesting, [`tails`] for right recursion, [`unions`] for dense tables and
//! [`short`] for a few symbols.

mod agenda;
mod columns;
pub(crate) mod engine;
pub(crate) mod run;
mod shapes;
mod sharing;
mod short;
pub(crate) mod spans;
mod step;
mod stream;
mod sweep;
mod tails;
pub(crate) mod trace;
mod unions;

pub(crate) use stream::Stream;
