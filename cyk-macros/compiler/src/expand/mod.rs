//! Turns precedence and `!x` into plain rules, by way of restricted instances.
//!
//! An instance has at most one rule for each alternative of its symbol, in the same order. Each
//! tree of the grammar as written is one tree of instances, so counts and choices stay exact.

mod demands;
mod lookahead;
mod precedence;
mod presumptions;
mod restrictions;
mod tidy;

use cyk_runtime::__private::SymbolId;

use crate::bnf::Bnf;
use crate::model::Grammar;
use crate::resolve::Scope;
use crate::rust::Trust;
use crate::support::diagnostic::Report;
pub(crate) use precedence::Fixity;
pub(crate) use presumptions::{Presumption, presumptions};

/// Takes their rules from the variants of rules with parameters, which only the lints needed. From
/// here on, the unrestricted nodes keep their numbers.
pub(crate) fn drop_templates(bnf: &mut Bnf, scope: &Scope<'_>) {
    let mut has_templates = false;
    for (rules, nonterminal) in bnf.rules.iter_mut().zip(&scope.nonterminals) {
        if !nonterminal.parameters().is_empty() {
            has_templates = true;
            rules.clear();
        }
    }
    if has_templates {
        bnf.renumber();
    }
}

/// Gives `None` if it has reported an error. `trust` says which token patterns `!x` takes to differ.
pub(crate) fn expand(
    bnf: &mut Bnf,
    grammar: &Grammar,
    scope: &Scope<'_>,
    trust: Trust,
    report: &mut Report,
) -> Option<()> {
    report.recover(precedence::expand(bnf, scope))?;
    if !bnf.origins.is_empty() {
        lookahead::expand(bnf, grammar, scope, trust, report)?;
        bnf.origins.iter_mut().flatten().for_each(|origin| origin.operands.clear());
        bnf.renumber();
    }
    report.errors.is_empty().then_some(())
}

/// A restricted instance, without rules so far.
fn add_instance(bnf: &mut Bnf, symbol: SymbolId) -> SymbolId {
    let instance = bnf.add_symbol(bnf.roles[symbol.index()], Vec::new());
    bnf.origin_mut(instance).restricts = Some(bnf.unrestricted(symbol));
    instance
}
