//! Holds the limits, the budget that enforces them, and small tools that know nothing of grammars.

pub(crate) mod budget;
pub(crate) mod codes;
pub(crate) mod cost;
pub(crate) mod float;
pub(crate) mod graph;
pub(crate) mod int;
pub(crate) mod limits;
pub(crate) mod map;
