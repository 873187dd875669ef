//! The short loops over tables that the macro has made deterministic.

pub(crate) mod lexer;
