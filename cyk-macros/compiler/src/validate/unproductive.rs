//! The lint `unproductive` finds nonterminals that derive no word at all.
//!
//! One missing base case can make many nonterminals unproductive, so only the root causes are
//! reported. The unproductive symbols are grouped into strongly connected components by which uses
//! which. A root cause stays unproductive even if every symbol outside its component is mended.
//!
//! ```text
//! S -> A 'x';     S is unproductive, but mending A would mend it.
//! A -> 'a' B;     A and B need each other, so they are reported together.
//! B -> 'b' A;
//! ```

use cyk_runtime::__private::{Components, Item, SymbolId};

use super::lowered::LoweredGrammar;
use super::reported::Reported;
use crate::bnf::{reachable, symbols_in};
use crate::support::diagnostic::{Diagnostic, Lint, Report, listed};

/// `productive` says for each symbol whether it derives any word.
pub(super) fn check(lowered: LoweredGrammar<'_>, productive: &[bool], report: &mut Report) {
    let bnf = lowered.bnf;
    let graph = bnf.graph(|items| symbols_in(items).filter(|symbol| !productive[symbol.index()]));
    let is_language_empty = bnf.starts.iter().all(|start| !productive[start.index()]);
    let blocks_start = reachable(&graph, bnf.starts.iter().copied());
    let mut reported = Reported::default();
    for mut cause in root_causes(lowered, productive, &graph) {
        cause.retain(|&symbol| reported.insert(bnf.variant(symbol).index()));
        if cause.is_empty()
            || cause.iter().any(|&symbol| lowered.may_have_unread_rule(lowered.name(symbol)))
        {
            continue;
        }
        report.lint(Lint::Unproductive, || {
            let error = describe(lowered, &cause);
            if is_language_empty && blocks_start[cause[0].index()] {
                error.note("because of this, the language is empty: every input would be rejected")
            } else {
                error
            }
        });
    }
}

/// Returns the root causes in order, each as the named symbols that one message is about. `graph`
/// lists for each symbol the unproductive symbols in its rules.
fn root_causes(
    lowered: LoweredGrammar<'_>,
    productive: &[bool],
    graph: &[Vec<u32>],
) -> Vec<Vec<SymbolId>> {
    let components = Components::of(graph);
    let mut component_of = vec![0; graph.len()];
    for (number, component) in components.iter().enumerate() {
        for &node in component.nodes {
            component_of[SymbolId(node).index()] = number;
        }
    }
    let is_productive_if_others_are = lowered.bnf.symbols_with_property(|head, item| match item {
        Item::Symbol(symbol) => {
            productive[symbol.index()] || component_of[symbol.index()] != component_of[head.index()]
        }
        Item::Terminal(_) => lowered.is_productive_leaf(item),
    });

    let mut causes = Vec::new();
    for component in components.iter() {
        let mut culprits = Vec::new();
        for &node in component.nodes {
            let symbol = SymbolId(node);
            if lowered.is_named(symbol) && !is_productive_if_others_are[symbol.index()] {
                culprits.push(symbol);
            }
        }
        culprits.sort_unstable();
        // A symbol that needs itself is a more precise cause than its whole component.
        let mut has_precise_cause = false;
        for &symbol in &culprits {
            if needs_itself(lowered, symbol) {
                causes.push(vec![symbol]);
                has_precise_cause = true;
            }
        }
        if !has_precise_cause && !culprits.is_empty() {
            causes.push(culprits);
        }
    }
    causes.sort_unstable();
    causes
}

/// Returns whether every rule of the symbol has that same symbol on its right side.
fn needs_itself(lowered: LoweredGrammar<'_>, symbol: SymbolId) -> bool {
    lowered.bnf.rules[symbol.index()].iter().all(|items| items.contains(&Item::Symbol(symbol)))
}

/// Returns the message for one root cause.
fn describe(lowered: LoweredGrammar<'_>, cause: &[SymbolId]) -> Diagnostic {
    let names = listed(cause.iter().map(|&symbol| lowered.name(symbol)), "and");
    let location = lowered.definition(cause[0]);
    let is_impossible =
        |item: &Item| matches!(item, Item::Terminal(_)) && !lowered.is_productive_leaf(*item);
    if cause.len() > 1 {
        Diagnostic::new(
            location,
            format!("{names} can never finish: each of their alternatives needs one of them again"),
        )
        .help("give one of them a base case: an alternative that uses none of them")
    } else if lowered.bnf.rules[cause[0].index()]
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
