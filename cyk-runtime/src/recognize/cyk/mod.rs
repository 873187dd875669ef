//! Runs the Cocke-Younger-Kasami algorithm (CYK), which takes every context-free grammar and needs
//! at most cubic time.
//!
//! CYK works on the Chomsky normal form, whose rules are `A -> B C` and `A -> 'a'`. It finds out
//! which symbols derive which spans of the input. This version fills its table from left to right,
//! one *column* at a time, much as Earley's algorithm does. Column `j` stands between the input
//! symbols `j - 1` and `j`.
//!
//! For each rule `A -> B C`, column `j` holds the set of *starts* `i` for which `B` derives `i..j`.
//! The column is said to *await* `C`. When `C` turns out to derive `j..k`, then `A` derives `i..k`
//! for all those starts. The sets are bit sets, stored in *blocks* of 64 columns, so one OR handles
//! 64 starts. Here are `S -> A T`, `T -> B C`, `A -> 'a'`, `B -> 'b'` and `C -> 'c'` on the input
//! `abc`:
//!
//! ```text
//! column   after   symbols that end here, with starts   what the column awaits
//! 0                                                     S, as the start symbol
//! 1        a       A {0}                                T, to finish S from {0}
//! 2        b       B {1}                                C, to finish T from {1}
//! 3        c       C {2}, so T {1}, so S {0}            nothing
//! ```
//!
//! `S` derives `0..3`, so the input is accepted. [`engine`] drives this, and [`step`] has the inner
//! loops.
//!
//! Three things keep the table sparse. The first two follow Graham, Harrison and Ruzzo (1980).
//!
//! - **Prediction.** A start counts for `A` only if `A` can begin something that the start's column
//!   awaits. So the first column with nothing in it shows where the input goes wrong.
//! - **Lookahead.** `A` is finished only if the next input symbol can follow `A`, and `C` is
//!   awaited only if it can begin with that symbol.
//! - **Tail calls** make right recursion linear. See [`tails`].
//!
//! Where the table is dense all the same, [`unions`] saves up to another factor of 64. [`verdict`]
//! and [`stream`] keep only the columns that [`sweep`] finds in use. Trees need all that was found,
//! which `parse/derive/spans.rs` stores in the form of [`packed`].
//!
//! The tests are in the compiler crate, which can compile grammars at run time: see
//! `recognition.rs` and `trees.rs` in `cyk-macros/compiler/src/tests/`.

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

pub(crate) use stream::CykStream;
pub(crate) use verdict::{accepts, dead_end};
