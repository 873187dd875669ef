//! Turns precedence and `!x` into plain rules, by way of restricted instances.

use crate::bnf::Bnf;
use crate::diagnostic::Report;
use crate::model::Grammar;
use crate::resolve::Scope;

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

/// Gives `None` if it has reported an error.
pub(crate) fn expand(bnf: &mut Bnf, _: &Grammar, _: &Scope<'_>, _: &mut Report) -> Option<()> {
    if !bnf.origins.is_empty() {
        bnf.renumber();
    }
    Some(())
}
