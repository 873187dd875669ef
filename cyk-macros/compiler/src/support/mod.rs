//! Small tools that every stage uses, and that know nothing about grammars.

pub(crate) mod diagnostic;
pub(crate) mod interner;
pub(crate) mod limits;
pub(crate) mod spelling;
pub(crate) mod steps;
