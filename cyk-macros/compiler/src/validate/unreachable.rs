//! The lint `unreachable` finds nonterminals that no start symbol, function or skip uses.

use cyk_runtime::__private::SymbolId;

use super::lowered::LoweredGrammar;
use super::undefined::LikelyUse;
use crate::bnf::reachable;
use crate::model::Notation;
use crate::support::diagnostic::{Diagnostic, Lint, Report, listed};

/// `likely_uses` count as uses, so that a typo does not make its target unreachable as well.
pub(super) fn check(lowered: LoweredGrammar<'_>, likely_uses: &[LikelyUse], report: &mut Report) {
    let bnf = lowered.bnf;
    let Some(roots) = roots(lowered) else { return };
    let mut graph = bnf.mentions();
    // Using an instance of a rule with parameters uses that rule.
    for symbol in bnf.symbols() {
        let variant = bnf.variant(symbol);
        if variant != symbol {
            graph[symbol.index()].push(variant.0);
        }
    }
    for LikelyUse { unknown, nonterminal } in likely_uses {
        graph[unknown.index()].push(nonterminal.0);
    }
    let is_reached = reachable(&graph, roots);
    for symbol in bnf.symbols().take(lowered.scope.nonterminals.len()) {
        if !is_reached[symbol.index()] {
            report.lint(Lint::Unreachable, || describe(lowered, symbol));
        }
    }
}

/// Returns the symbols that count as used from outside the grammar. Returns `None` if one of them
/// is undefined, or a start symbol lacks its arguments: other checks report that.
fn roots(lowered: LoweredGrammar<'_>) -> Option<Vec<SymbolId>> {
    let LoweredGrammar { grammar, scope, bnf } = lowered;
    let options = &grammar.options;
    if options.starts.iter().chain(&options.file_start).any(|name| scope.find(name).is_none())
        || bnf.starts.iter().any(|&start| !lowered.nonterminal(start).parameters().is_empty())
    {
        return None;
    }
    let mut roots = bnf.starts.clone();
    for function in &grammar.functions {
        roots.push(scope.find(&function.rule)?);
    }
    for name in &options.skips {
        roots.push(scope.find(name)?);
    }
    for (symbol, nonterminal) in bnf.symbols().zip(&scope.nonterminals) {
        let is_root = match nonterminal.name.notation {
            Notation::Macro => false,
            // A file has many entry points. Without `#![start(..)]`, any of them may be wanted.
            Notation::Abnf | Notation::Nltk => options.starts.is_empty(),
            Notation::AbnfCore => true,
        };
        if is_root {
            roots.push(symbol);
        }
    }
    Some(roots)
}

/// Returns the message for an unreachable nonterminal.
fn describe(lowered: LoweredGrammar<'_>, symbol: SymbolId) -> Diagnostic {
    let LoweredGrammar { scope, bnf, .. } = lowered;
    let nonterminal = &scope.nonterminals[symbol.index()];
    let help = if nonterminal.parameters().is_empty() {
        let mut identifiers = Vec::new();
        for start in &bnf.starts {
            identifiers.push(scope.nonterminals[start.index()].identifier.as_str());
        }
        identifiers.push(&nonterminal.identifier);
        let option = format!("#![start({})]", identifiers.join(", "));
        format!("use it in a rule, remove it, or make it a start symbol with `{option}`")
    } else {
        "use it in a rule, or remove it".into()
    };
    let name = lowered.name(symbol);
    let starts = listed(bnf.starts.iter().map(|&start| lowered.name(start)), "or");
    let message = format!("`{name}` cannot be reached from the start symbol {starts}");
    Diagnostic::new(nonterminal.name.location, message).help(help)
}
