//! Finds the nonterminal to blame when the conversion to normal form exceeds a limit.

use cyk_runtime::__private::SymbolId;

use crate::bnf::{Bnf, Role, symbols_in};
use crate::resolve::Scope;
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::{self, Limit};

/// The error for a grammar whose normal form or tables are too large.
pub(crate) struct Overflow {
    limit: Limit,
    /// If there are too many rules, the nonterminal that has the most, counting its helpers.
    culprit: Option<SymbolId>,
}

impl Overflow {
    /// Returns the message for the user. It points at the culprit, or else at the first
    /// nonterminal, so the grammar must have one.
    pub(crate) fn diagnostic(&self, scope: &Scope<'_>) -> Diagnostic {
        let name = &scope.nonterminals[self.culprit.map_or(0, SymbolId::index)].name;
        let mut error = self.limit.exceeded(name.location, "in normal form, this grammar");
        if self.culprit.is_some() {
            error = error.note(format!("`{}` has the largest share of the rules", name.text));
        }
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

/// Checks `total` against the limit on rules. `share` returns how many of them a symbol has.
pub(super) fn check_rules(
    bnf: &Bnf,
    total: usize,
    share: &dyn Fn(SymbolId) -> usize,
) -> Result<(), Overflow> {
    limits::RULES.check(total).map_err(|limit| Overflow { limit, culprit: largest(bnf, share) })
}

/// Returns the user's nonterminal for the first named symbol with the largest share, counting the
/// helpers below it. A helper that several symbols use counts only for the first.
fn largest(bnf: &Bnf, share: &dyn Fn(SymbolId) -> usize) -> Option<SymbolId> {
    let mut is_counted = vec![false; bnf.rules.len()];
    let mut largest = None;
    let mut largest_total = 0;
    for node in bnf.symbols() {
        if bnf.roles[node.index()] != Role::Named {
            continue;
        }
        let mut total = 0;
        let mut pending = vec![node];
        while let Some(symbol) = pending.pop() {
            total += share(symbol);
            for items in &bnf.rules[symbol.index()] {
                for used in symbols_in(items) {
                    if bnf.roles[used.index()] != Role::Named && !is_counted[used.index()] {
                        is_counted[used.index()] = true;
                        pending.push(used);
                    }
                }
            }
        }
        if largest.is_none() || total > largest_total {
            largest = Some(bnf.variant(node));
            largest_total = total;
        }
    }
    largest
}
