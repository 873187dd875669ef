//! Finite automata, and the automaton with a stack that gives verdicts.

mod dfa;
mod minimize;
mod nfa;

pub(crate) use dfa::Dfa;
pub(crate) use nfa::Nfa;

/// A state's number.
pub(crate) type State = u32;
/// What an edge reads: a class, or whatever else its builder numbers after the classes.
pub(crate) type Label = u32;
