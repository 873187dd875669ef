//! Runs the builders of the compiled engines, each within its budget.

pub(crate) mod automaton;
pub(crate) mod lr;
mod overlap;

use cyk_runtime::__private::{OwnedAutomaton, OwnedTables, SymbolId, to_u32};

use crate::bnf::{Bnf, Role, symbols_in};
use crate::engines::overlap::Overlaps;
use crate::model::Grammar;
use crate::normalize::Stages;
use crate::resolve::Scope;
use crate::rust::Trust;
use crate::support::diagnostic::{Level, Lint, Report};
use crate::support::limits;

/// What the builders could not do.
#[derive(Default)]
pub(crate) struct Obstacles {
    /// For the start symbols and the rules of functions.
    pub(crate) automaton: Vec<(SymbolId, automaton::Obstacle)>,
    pub(crate) lr: Option<lr::Obstacle>,
    /// By symbol: the variant in whose rule it is written. There are none unless a message needs them.
    pub(crate) owners: Vec<Option<SymbolId>>,
}

/// Also returns the automaton for the other rules, which is kept apart from the tables.
pub(crate) fn add_engines(
    (grammar, scope): (&Grammar, &Scope<'_>),
    stages: &Stages,
    tables: &mut OwnedTables,
    report: &Report,
) -> (OwnedAutomaton, Obstacles) {
    #[cfg(test)]
    if crate::tests::WANTS_CYK_ALONE.get() {
        return Default::default();
    }
    let (options, bnf, view) = (&grammar.options, &stages.without_empty, tables.view());
    let mut wanted = vec![bnf.new_start];
    let functions = grammar.functions.iter().filter_map(|function| scope.find(&function.rule));
    let mut is_wanted = vec![false; scope.nonterminals.len()];
    for symbol in bnf.starts.iter().copied().chain(functions) {
        wanted.extend((!std::mem::replace(&mut is_wanted[symbol.index()], true)).then_some(symbol));
    }
    let variants = (0..to_u32(is_wanted.len())).map(SymbolId);
    let others: Vec<SymbolId> = variants.filter(|symbol| !is_wanted[symbol.index()]).collect();

    let label_of = |symbol: SymbolId| {
        let variant = view.is_named(symbol).then(|| view.nonterminal(symbol))?;
        view.labelled.binary_search(&variant.0).ok().map(to_u32)
    };
    let labels: Vec<Option<u32>> = bnf.symbols().map(label_of).collect();
    let has_promise = options.linear.is_some() || options.unambiguous.is_some();
    let trust = if has_promise { Trust::Capitals } else { Trust::AnyPath };
    let overlaps = Overlaps::of(&grammar.patterns, tables.view().pattern_intersections, trust);

    let productive = stages.shortened.productive();
    let subject = lr::Subject {
        tables: &view,
        productive: &productive,
        labels: &labels,
        overlaps: &overlaps,
    };
    let limit = if has_promise { limits::PROMISED_STEPS } else { limits::LR_STEPS };
    let explains = has_promise || report.level(Lint::Ambiguous) != Level::Allow;
    let is_large = !has_promise && stages.shortened.rule_count() > limits::LARGE_GRAMMAR.max;
    let limit = if is_large { limits::Limit { max: 0, ..limit } } else { limit };
    let parser = lr::build(subject, (&wanted, &others), limit, explains);

    let subject = automaton::Subject {
        bnf,
        terminal_classes: view.terminal_classes,
        class_count: view.class_lookahead.len(),
        labels: &labels,
        label_count: view.labelled.len(),
        overlaps: &overlaps,
    };
    let limit = match (&parser, options.linear) {
        (Err(_), Some(_)) => limits::PROMISED_STEPS,
        // Behind a lexer, the automaton is little faster than LR.
        (Ok(_), _) if view.has_lexer() => limits::SECONDARY_STEPS,
        _ if is_large => limits::SECONDARY_STEPS,
        _ => limits::AUTOMATON_STEPS,
    };
    // A small grammar that takes many steps is hopeless, and should not slow every build.
    let earned = limits::AUTOMATON_STEPS_PER_RULE.max * (stages.shortened.rule_count() + 20);
    let is_promised = limit == limits::PROMISED_STEPS;
    let limit =
        if is_promised { limit } else { limits::Limit { max: limit.max.min(earned), ..limit } };
    let ([automaton, spare], obstacles) =
        automaton::build(subject, &view, (&wanted, &others), limit);

    let owners = if options.linear.is_some() { owners(&stages.shortened) } else { Vec::new() };
    tables.automaton = automaton;
    (
        spare,
        Obstacles {
            automaton: obstacles,
            owners,
            lr: parser.map(|parser| tables.lr = parser).err(),
        },
    )
}

/// The number of symbols that have an automaton, plus the number that have an LR parser.
pub(crate) fn compiled_starts(tables: &OwnedTables) -> usize {
    let tables = tables.view();
    let starts = [tables.automaton.starts, tables.lr.starts].concat();
    let states = starts.as_chunks().0.iter().map(|&bytes| u16::from_le_bytes(bytes));
    states.filter(|&state| state != u16::MAX).count()
}

fn owners(bnf: &Bnf) -> Vec<Option<SymbolId>> {
    let is_node = |symbol: &SymbolId| bnf.roles[symbol.index()] == Role::Named;
    let mut owners: Vec<_> =
        bnf.symbols().map(|symbol| is_node(&symbol).then(|| bnf.variant(symbol))).collect();
    let mut pending: Vec<SymbolId> = bnf.symbols().filter(is_node).collect();
    while let Some(head) = pending.pop() {
        for part in bnf.rules[head.index()].iter().flat_map(|items| symbols_in(items)) {
            if owners[part.index()].is_none() {
                owners[part.index()] = owners[head.index()];
                pending.push(part);
            }
        }
    }
    owners
}
