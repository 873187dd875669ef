//! Turns text, bytes, words or tokens into the small integers, called classes, that the engines
//! read.

pub(crate) mod classes;
pub(crate) mod location;
pub(crate) mod scanned;
pub(crate) mod scanner;
pub(crate) mod source;
