//! Runs the lints, and checks the rules for weights, parameters and values. Each has its own file.

mod cycle;
mod duplicate;
mod lowered;
mod parameters;
mod precedence;
mod reported;
mod undefined;
mod unproductive;
mod unreachable;
mod values;
mod weights;

use lowered::LoweredGrammar;

use crate::bnf::Bnf;
use crate::model::Grammar;
use crate::resolve::Scope;
use crate::support::diagnostic::Report;
use crate::support::limits;

/// Reports the mistakes in a grammar. `bnf` holds the plain rules that `lower` made of it.
pub(crate) fn validate(grammar: &Grammar, scope: &Scope<'_>, bnf: &Bnf, report: &mut Report) {
    let lowered = LoweredGrammar { grammar, scope, bnf };
    let productive = lowered.bnf.symbols_with_property(|_, item| lowered.is_productive_leaf(item));
    parameters::check(lowered, report);
    values::check(lowered, report);
    // If rules are missing because of earlier errors, these three lints would raise false alarms.
    if !lowered.grammar.is_incomplete && lowered.grammar.unread.len() <= limits::MESSAGES.max {
        let likely_uses = undefined::check(lowered, report);
        unproductive::check(lowered, &productive, report);
        if lowered.grammar.unread.is_empty() {
            unreachable::check(lowered, &likely_uses, report);
        }
    }
    duplicate::check(lowered, report);
    cycle::check(lowered, &productive, report);
    precedence::check(lowered, report);
    weights::check(lowered, report);
}
