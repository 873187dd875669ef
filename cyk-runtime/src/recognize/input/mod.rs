//! Turns text, bytes, words or tokens into the small integers, called classes, that the engines
//! read.

pub(crate) mod classes;
pub(crate) mod codes;
pub(crate) mod lexeme;
pub(crate) mod location;
pub(crate) mod scanner;
pub(crate) mod source;
