//! Holds the finished tables to what the options promise of them.

mod ambiguity;
mod conflict;
mod examples;
mod linear;

use cyk_runtime::__private::{SymbolId, Tables};
use cyk_runtime::Limits;

use crate::engines::Obstacles;
use crate::model::{Grammar, sequence_text};
use crate::resolve::Scope;
use crate::support::diagnostic::{Location, Report};
use crate::support::limits::Limit;

#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) scope: &'a Scope<'a>,
    pub(crate) tables: &'a Tables<'a>,
    pub(crate) obstacles: &'a Obstacles,
}

pub(crate) fn check(subject: Subject<'_>, report: &mut Report) {
    examples::check(subject, report);
    ambiguity::check(subject, report);
    linear::check(subject, report);
}

impl Subject<'_> {
    /// An alternative of a variant: its rule in backticks, and its place.
    fn alternative(self, (variant, number): (SymbolId, usize)) -> (String, Location) {
        let nonterminal = &self.scope.nonterminals[variant.index()];
        let alternative = nonterminal.alternatives[number];
        let text = sequence_text(&self.grammar.exprs, &alternative.items);
        (format!("`{} -> {text}`", nonterminal.name.text), alternative.location)
    }
}

fn engine_limits(steps: Limit) -> Limits {
    Limits::default().max_steps(steps.max as u64)
}
