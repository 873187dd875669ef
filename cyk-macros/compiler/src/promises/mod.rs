//! Checks the *promises* among a grammar's options against its finished tables. These are the
//! examples of `#![accepts(..)]` and `#![rejects(..)]`, `#![unambiguous]` and `#![linear]`. A
//! broken promise is a compile error.

mod ambiguity;
mod built;
mod conflict;
mod examples;
mod linear;

pub(crate) use built::BuiltGrammar;

use crate::support::diagnostic::Report;

/// Reports each broken promise, and runs the lint `ambiguous`.
pub(crate) fn check(built: BuiltGrammar<'_>, report: &mut Report) {
    examples::check(built, report);
    ambiguity::check(built, report);
    linear::check(built, report);
}
