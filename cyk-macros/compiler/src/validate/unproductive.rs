//! The lint `unproductive`: a nonterminal that derives no word at all.

use cyk_runtime::__private::{Components, Item, SymbolId};

use super::{Reported, Subject};
use crate::bnf::{reachable, symbols_in};
use crate::support::diagnostic::{Diagnostic, Lint, Report, listed};

pub(super) fn check(subject: Subject<'_>, productive: &[bool], report: &mut Report) {
    let bnf = subject.bnf;
    let graph = bnf.graph(|items| symbols_in(items).filter(|symbol| !productive[symbol.index()]));
    let components = Components::of(&graph);
    let mut component_of = vec![0; graph.len()];
    for (number, component) in components.iter().enumerate() {
        component.nodes.iter().for_each(|&node| component_of[SymbolId(node).index()] = number);
    }
    // A root cause would be unproductive even if everything outside its own cycle were mended.
    let mendable = bnf.closure(|head, item| match item {
        Item::Symbol(symbol) => {
            productive[symbol.index()] || component_of[symbol.index()] != component_of[head.index()]
        }
        Item::Terminal(_) => subject.is_given(item),
    });
    let is_language_empty = bnf.starts.iter().all(|start| !productive[start.index()]);
    let blocks_start = reachable(&graph, bnf.starts.iter().copied());

    let mut causes: Vec<Vec<SymbolId>> = Vec::new();
    for component in components.iter() {
        let members = component.nodes.iter().map(|&node| SymbolId(node));
        let mut stuck: Vec<_> =
            members.filter(|&s| subject.is_named(s) && !mendable[s.index()]).collect();
        stuck.sort_unstable();
        let alone: Vec<_> = stuck
            .iter()
            .filter(|&&symbol| needs_itself(subject, symbol))
            .map(|&s| vec![s])
            .collect();
        causes.extend(if alone.is_empty() && !stuck.is_empty() { vec![stuck] } else { alone });
    }
    causes.sort_unstable();
    let mut reported = Reported::default();
    causes.retain_mut(|cause| {
        cause.retain(|&symbol| reported.is_first(bnf.variant(symbol).index()));
        !cause.is_empty()
    });
    for cause in causes
        .iter()
        .filter(|cause| !cause.iter().any(|&symbol| subject.is_in_doubt(subject.name(symbol))))
    {
        report.lint(Lint::Unproductive, || {
            let error = describe(subject, cause);
            match is_language_empty && blocks_start[cause[0].index()] {
                true => error
                    .note("because of this, the language is empty: every input would be rejected"),
                false => error,
            }
        });
    }
}

fn needs_itself(subject: Subject<'_>, symbol: SymbolId) -> bool {
    subject.bnf.rules[symbol.index()].iter().all(|items| items.contains(&Item::Symbol(symbol)))
}

fn describe(subject: Subject<'_>, cause: &[SymbolId]) -> Diagnostic {
    let (names, location) =
        (listed(cause.iter().map(|&s| subject.name(s)), "and"), subject.definition(cause[0]));
    let is_impossible = |item: &Item| matches!(item, Item::Terminal(_)) && !subject.is_given(*item);
    if cause.len() > 1 {
        Diagnostic::new(
            location,
            format!("{names} can never finish: each of their alternatives needs one of them again"),
        )
        .help("give one of them a base case: an alternative that uses none of them")
    } else if subject.bnf.rules[cause[0].index()]
        .iter()
        .all(|items| items.iter().any(is_impossible))
    {
        Diagnostic::new(
            location,
            format!("{names} can never match: it needs a surrogate, which is not a character"),
        )
    } else {
        Diagnostic::new(
            location,
            format!("{names} can never finish: each of its alternatives needs {names} again"),
        )
        .help(format!("add a base case: an alternative without {names}, such as `| ()`"))
    }
}
