//! The lint `unreachable`: a nonterminal that no start symbol uses.

use cyk_runtime::__private::SymbolId;

use super::Subject;
use crate::bnf::{reachable, symbols_in};
use crate::diagnostic::{Diagnostic, Lint, Report, listed};
use crate::model::Notation;

/// `meant` has further edges, so that a typo does not make its target unreachable as well.
pub(super) fn check(subject: Subject<'_>, meant: &[(SymbolId, SymbolId)], report: &mut Report) {
    let Subject { grammar, scope, bnf } = subject;
    let options = &grammar.options;
    if options.starts.iter().chain(&options.file_start).any(|name| scope.find(name).is_none()) {
        return;
    }
    let mut graph = bnf.graph(symbols_in);
    meant.iter().for_each(|(from, to)| graph[from.index()].push(to.0));
    // An RFC has many entry points, and the user has not said which are wanted.
    let named = || bnf.symbols().zip(&scope.nonterminals);
    let entries = named().filter(|(_, nonterminal)| match nonterminal.name.notation {
        Notation::Macro => false,
        Notation::Abnf | Notation::Nltk => options.starts.is_empty(),
        Notation::AbnfCore => true,
    });
    let named_rules = grammar
        .functions
        .iter()
        .map(|function| &function.rule)
        .chain(&options.skips)
        .filter_map(|name| scope.find(name));
    let is_reached = reachable(
        &graph,
        entries.map(|(symbol, _)| symbol).chain(bnf.starts.iter().copied()).chain(named_rules),
    );
    for (symbol, nonterminal) in named().filter(|(symbol, _)| !is_reached[symbol.index()]) {
        report.lint(Lint::Unreachable, || {
            let starts = listed(bnf.starts.iter().map(|&start| subject.name(start)), "or");
            let identifiers = bnf
                .starts
                .iter()
                .chain([&symbol])
                .map(|s| &*scope.nonterminals[s.index()].identifier);
            let option = format!("#![start({})]", identifiers.collect::<Vec<_>>().join(", "));
            Diagnostic::new(
                nonterminal.name.location,
                format!(
                    "`{}` cannot be reached from the start symbol {starts}",
                    subject.name(symbol)
                ),
            )
            .help(format!("use it in a rule, remove it, or make it a start symbol with `{option}`"))
        });
    }
}
