//! The lints, and the rules for weights, parameters and values.

mod cycle;
mod duplicate;
mod parameters;
mod precedence;
mod undefined;
mod unproductive;
mod unreachable;
mod values;
mod weights;

use cyk_runtime::__private::{Item, SymbolId};

use crate::bnf::{Bnf, Role};
use crate::model::Grammar;
use crate::resolve::{Nonterminal, Scope};
use crate::support::diagnostic::{Location, Report};
use crate::support::limits;

/// A grammar at every stage so far.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) scope: &'a Scope<'a>,
    pub(crate) bnf: &'a Bnf,
}

pub(crate) fn validate(subject: Subject<'_>, report: &mut Report) {
    let productive = subject.bnf.closure(|_, item| subject.is_given(item));
    parameters::check(subject, report);
    values::check(subject, report);
    // With rules missing, these three would only guess.
    if !subject.grammar.is_incomplete && subject.grammar.unread.len() <= limits::MESSAGES.max {
        let meant = undefined::check(subject, report);
        unproductive::check(subject, &productive, report);
        if subject.grammar.unread.is_empty() {
            unreachable::check(subject, &meant, report);
        }
    }
    duplicate::check(subject, report);
    cycle::check(subject, &productive, report);
    precedence::check(subject, report);
    weights::check(subject, report);
}

impl<'a> Subject<'a> {
    /// Whether an item is productive without more ado. What is unknown has been reported already.
    fn is_given(self, item: Item) -> bool {
        match item {
            Item::Terminal(terminal) => self.bnf.can_match(terminal),
            Item::Symbol(symbol) => matches!(self.bnf.roles[symbol.index()], Role::Unknown(_)),
        }
    }

    /// Whether text that could not be read may have been a rule for this name.
    fn is_in_doubt(self, name: &str) -> bool {
        self.grammar.unread.iter().flatten().any(|unread| unread.text.eq_ignore_ascii_case(name))
    }

    fn is_named(self, symbol: SymbolId) -> bool {
        self.bnf.roles[symbol.index()] == Role::Named
    }

    /// Of a node.
    fn nonterminal(self, symbol: SymbolId) -> &'a Nonterminal<'a> {
        &self.scope.nonterminals[self.bnf.variant(symbol).index()]
    }

    /// Of a node.
    fn name(self, symbol: SymbolId) -> &'a str {
        &self.nonterminal(symbol).name.text
    }

    /// Of a node.
    fn definition(self, symbol: SymbolId) -> Location {
        self.nonterminal(symbol).name.location
    }
}

/// A rule with parameters is lowered many times, but each place in it is reported once.
#[derive(Default)]
struct Reported(Vec<bool>);

impl Reported {
    /// `place` is the index of an expression, or of a variant.
    fn is_first(&mut self, place: usize) -> bool {
        self.0.resize(self.0.len().max(place + 1), false);
        !std::mem::replace(&mut self.0[place], true)
    }
}
