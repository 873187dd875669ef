//! The lint `unreachable`: a nonterminal that no start symbol uses.

use cyk_runtime::__private::SymbolId;

use super::Subject;
use crate::bnf::reachable;
use crate::model::Notation;
use crate::support::diagnostic::{Diagnostic, Lint, Report, listed};

/// `meant` has further edges, so that a typo does not make its target unreachable as well.
pub(super) fn check(subject: Subject<'_>, meant: &[(SymbolId, SymbolId)], report: &mut Report) {
    let Subject { grammar, scope, bnf } = subject;
    let options = &grammar.options;
    let named_rules = || grammar.functions.iter().map(|f| &f.rule).chain(&options.skips);
    let starts = options.starts.iter().chain(&options.file_start);
    let is_template = |&start: &SymbolId| !subject.nonterminal(start).parameters().is_empty();
    if starts.chain(named_rules()).any(|name| scope.find(name).is_none())
        || bnf.starts.iter().any(is_template)
    {
        return;
    }
    let mut graph = bnf.mentions();
    for instance in bnf.symbols().filter(|&symbol| bnf.variant(symbol) != symbol) {
        graph[instance.index()].push(bnf.variant(instance).0);
    }
    meant.iter().for_each(|(from, to)| graph[from.index()].push(to.0));
    // An RFC has many entry points, and the user has not said which are wanted.
    let named = || bnf.symbols().zip(&scope.nonterminals);
    let entries = named().filter(|(_, nonterminal)| match nonterminal.name.notation {
        Notation::Macro => false,
        Notation::Abnf | Notation::Nltk => options.starts.is_empty(),
        Notation::AbnfCore => true,
    });
    let named_rules = named_rules().filter_map(|name| scope.find(name));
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
            let help = match nonterminal.parameters() {
                [] => format!(
                    "use it in a rule, remove it, or make it a start symbol with `{option}`"
                ),
                _ => "use it in a rule, or remove it".into(),
            };
            Diagnostic::new(
                nonterminal.name.location,
                format!(
                    "`{}` cannot be reached from the start symbol {starts}",
                    subject.name(symbol)
                ),
            )
            .help(help)
        });
    }
}
