//! The lint `cycle` finds symbols that derive themselves, so that a word has infinitely many trees.
//!
//! It builds a graph with an edge from `A` to `B` if a rule of `A` has `B`, and all the rule's
//! other items can be empty. Each strongly connected component that has a cycle is a mistake, and
//! a breadth-first search finds a shortest cycle to show.
//!
//! ```text
//! A -> B C | 'a';     gives the edge A to B, because C can be empty
//! B -> A;             gives the edge B to A
//! C -> 'c' | ();      The lint reports A => B => A.
//! ```

use std::collections::{HashMap, VecDeque};

use cyk_runtime::__private::{Components, Item, SymbolId};

use super::lowered::LoweredGrammar;
use super::reported::Reported;
use crate::bnf::Role;
use crate::model::{ExprId, ExprKind};
use crate::support::diagnostic::{Diagnostic, Lint, Report};

const CONSEQUENCE: &str = "a word that uses it has infinitely many trees";
/// A path with more names than this is shown by its two ends.
const MAX_SHOWN: usize = 12;

/// `productive` says for each symbol whether it derives any word. A cycle of symbols that derive
/// none is left to the lint `unproductive`.
pub(super) fn check(lowered: LoweredGrammar<'_>, productive: &[bool], report: &mut Report) {
    let bnf = lowered.bnf;
    let graph = bnf.whole_word_graph(&bnf.nullable());
    let mut reported_exprs = Reported::default();
    let mut reported_variants = Reported::default();
    for members in &cyclic_components(&graph) {
        if !productive[members[0].index()] {
            continue;
        }
        // A repetition such as `('a'?)*` has an edge to itself, and gets a message of its own.
        let mut blames_repetition = false;
        for symbol in members {
            if let Role::Repetition(id) = bnf.roles[symbol.index()]
                && graph[symbol.index()].contains(&symbol.0)
            {
                blames_repetition = true;
                if reported_exprs.insert(id.0) {
                    report.lint(Lint::Cycle, || repetition_of_nothing(lowered, id));
                }
            }
        }
        // Every other cycle passes through one of the user's nonterminals.
        if !blames_repetition
            && let Some(&named) = members.iter().find(|&&member| lowered.is_named(member))
            && reported_variants.insert(bnf.variant(named).index())
        {
            report.lint(Lint::Cycle, || {
                derives_itself(lowered, &shortest_cycle(&graph, named, members))
            });
        }
    }
}

/// Returns the members of each strongly connected component that has a cycle. Both the members
/// and the components are sorted.
fn cyclic_components(graph: &[Vec<u32>]) -> Vec<Vec<SymbolId>> {
    let mut cyclic = Vec::new();
    for component in Components::of(graph).iter() {
        if component.is_cyclic {
            let mut members: Vec<SymbolId> = component.nodes.iter().map(|&n| SymbolId(n)).collect();
            members.sort_unstable();
            cyclic.push(members);
        }
    }
    cyclic.sort_unstable();
    cyclic
}

/// Describes a repetition whose item can be empty.
fn repetition_of_nothing(lowered: LoweredGrammar<'_>, id: ExprId) -> Diagnostic {
    let exprs = &lowered.grammar.exprs;
    let whole = &exprs[id.0];
    let repeated = if let ExprKind::Repeat { item, .. } | ExprKind::List { item, .. } = whole.kind {
        &exprs[item.0].text
    } else {
        &whole.text
    };
    Diagnostic::new(
        whole.location,
        format!("`{}` repeats `{repeated}`, which can be empty", whole.text),
    )
    .note(CONSEQUENCE)
    .help(format!("make `{repeated}` match at least one symbol"))
}

/// Returns a shortest path from `start` back to `start`, with both ends. `members` is the sorted
/// component that holds `start`.
fn shortest_cycle(graph: &[Vec<u32>], start: SymbolId, members: &[SymbolId]) -> Vec<SymbolId> {
    let mut came_from = HashMap::new();
    let mut queue = VecDeque::from([start]);
    while !came_from.contains_key(&start)
        && let Some(symbol) = queue.pop_front()
    {
        for &next in &graph[symbol.index()] {
            let next = SymbolId(next);
            if members.binary_search(&next).is_ok() && !came_from.contains_key(&next) {
                came_from.insert(next, symbol);
                queue.push_back(next);
            }
        }
    }
    let mut path = vec![start];
    let mut current = start;
    while let Some(&previous) = came_from.get(&current)
        && previous != start
    {
        path.push(previous);
        current = previous;
    }
    path.push(start);
    path.reverse();
    path
}

/// Describes a cycle. `path` begins and ends with the same named symbol.
fn derives_itself(lowered: LoweredGrammar<'_>, path: &[SymbolId]) -> Diagnostic {
    let mut names = Vec::new();
    for &symbol in path {
        if lowered.is_named(symbol) {
            names.push(lowered.name(symbol));
        }
    }
    if names.len() > MAX_SHOWN {
        names.splice(MAX_SHOWN / 2..names.len() - MAX_SHOWN / 2, [".."]);
    }
    let is_unit_rule = |step: &[SymbolId]| {
        lowered.bnf.rules[step[0].index()].iter().any(|items| items[..] == [Item::Symbol(step[1])])
    };
    let error = Diagnostic::new(
        lowered.definition(path[0]),
        format!("`{}` derives itself: {}", names[0], names.join(" => ")),
    );
    let error = if path.windows(2).all(is_unit_rule) {
        error
    } else {
        error.note("the symbols beside these in their rules can be empty")
    };
    error
        .note(CONSEQUENCE)
        .help("remove a step of the cycle, or make it match at least one more symbol")
}
