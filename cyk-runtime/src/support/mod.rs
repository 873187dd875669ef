//! Small general tools that know nothing about grammars.

pub(crate) mod graph;
pub(crate) mod int;
pub(crate) mod map;
pub(crate) mod wide;
