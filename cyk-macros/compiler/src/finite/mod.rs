//! Finite automata, for the lexer, for `x - y` and `Until<x>`, and for the engines.

mod dfa;
mod edges;
mod inclusion;
mod minimize;
mod nfa;

pub(crate) use dfa::Dfa;
pub(crate) use edges::{Label, State, group_by_label};
pub(crate) use minimize::{equivalent_states, incoming_edges};
pub(crate) use nfa::Nfa;
