//! Turns precedence levels and `!x` into plain rules, so that no engine has to know of either.
//!
//! Both are conditions on where a symbol's alternatives may be used. Both are expressed by making
//! *restricted instances*: copies of the symbol that keep only the derivations allowed in one
//! context. Each use of the symbol is then replaced with the instance that fits there.
//!
//! An instance has at most one rule for each alternative of its symbol, in the same order. Each
//! tree of the grammar as written is therefore exactly one tree of instances, so counts of trees
//! and the choice among them do not change.

mod lookahead;
mod precedence;
mod presumptions;

use crate::bnf::Bnf;
use crate::model::Grammar;
use crate::resolve::Scope;
use crate::rust::Trust;
use crate::support::diagnostic::Report;
pub(crate) use precedence::Fixity;
pub(crate) use presumptions::{Presumption, presumptions};

/// Removes the rules of each template, that is, each nonterminal with parameters. Only the lints
/// needed them, as parsing uses the template's instances.
///
/// From here on, the unrestricted nodes keep their numbers.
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

/// Expands precedence and then `!x`. Returns `None` if the report has any error afterwards.
///
/// `trust` says which token patterns `!x` may assume to match different tokens.
pub(crate) fn expand(
    bnf: &mut Bnf,
    grammar: &Grammar,
    scope: &Scope<'_>,
    trust: Trust,
    report: &mut Report,
) -> Option<()> {
    report.recover(precedence::expand(bnf, scope))?;
    // Every instance and every `!x` has an origin, so a grammar without origins is finished.
    if !bnf.origins.is_empty() {
        lookahead::expand(bnf, grammar, scope, trust, report)?;
        // No later stage reads the operands, so `renumber` may drop their symbols.
        for origin in bnf.origins.iter_mut().flatten() {
            origin.operands.clear();
        }
        bnf.renumber();
    }
    report.errors.is_empty().then_some(())
}
