//! Finite automata, for the lexer, for `x - y` and `Until<x>`, and for the engines.
//!
//! A user of this module builds an [`Nfa`] and calls [`Nfa::determinize`] for its minimal [`Dfa`].
//! An automaton with `!x` in it starts as a [`LookaheadNfa`], which is first resolved to an `Nfa`.
//!
//! The macro runs unoptimised, where each step of an iterator and each index into a `Vec` is a
//! chain of calls. So the innermost loops here use `while`, slices and `as` on purpose.

mod dfa;
mod edges;
mod inclusion;
mod lookahead;
mod minimize;
mod nfa;
mod subsets;

pub(crate) use dfa::{Dfa, incoming_edges};
pub(crate) use edges::{Label, State, group_by_label};
pub(crate) use lookahead::{Charge, Edge, Ending, LookaheadNfa};
pub(crate) use minimize::equivalent_states;
pub(crate) use nfa::Nfa;
