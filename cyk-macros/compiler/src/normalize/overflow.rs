//! Finds the rule to blame when the conversion exceeds a limit.

use cyk_runtime::__private::SymbolId;

use crate::bnf::{Bnf, Role, symbols_in};
use crate::resolve::Scope;
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::{self, Limit};

pub(crate) struct Overflow {
    limit: Limit,
    /// The nonterminal that, with its helpers, has the most rules.
    culprit: Option<SymbolId>,
}

impl Overflow {
    /// For a grammar that has a nonterminal.
    pub(crate) fn diagnostic(&self, scope: &Scope<'_>) -> Diagnostic {
        let name = &scope.nonterminals[self.culprit.map_or(0, SymbolId::index)].name;
        let error = self.limit.exceeded(name.location, "in normal form, this grammar");
        let error = match self.culprit {
            Some(_) => error.note(format!("`{}` has the largest share of the rules", name.text)),
            None => error,
        };
        error.note(
            "long chains of unit rules or of optional symbols grow with the square of their length",
        )
    }
}

impl From<Limit> for Overflow {
    fn from(limit: Limit) -> Self {
        Self { limit, culprit: None }
    }
}

/// Checks `total` against the rule limit. `size` gives each symbol's share of it.
pub(super) fn check_rules(
    bnf: &Bnf,
    total: usize,
    size: &dyn Fn(SymbolId) -> usize,
) -> Result<(), Overflow> {
    limits::RULES.check(total).map_err(|limit| Overflow { limit, culprit: largest(bnf, size) })
}

fn largest(bnf: &Bnf, size: &dyn Fn(SymbolId) -> usize) -> Option<SymbolId> {
    let mut is_counted: Vec<bool> = bnf.roles.iter().map(|&role| role == Role::Named).collect();
    let mut with_helpers = |node| {
        let (mut waiting, mut total) = (vec![node], 0);
        while let Some(symbol) = waiting.pop() {
            total += size(symbol);
            let parts = bnf.rules[symbol.index()].iter().flat_map(|items| symbols_in(items));
            waiting.extend(
                parts.filter(|part| !std::mem::replace(&mut is_counted[part.index()], true)),
            );
        }
        total
    };
    let nodes = bnf.symbols().filter(|symbol| bnf.roles[symbol.index()] == Role::Named);
    nodes.min_by_key(|&node| std::cmp::Reverse(with_helpers(node))).map(|node| bnf.variant(node))
}
