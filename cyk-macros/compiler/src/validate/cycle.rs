//! The lint `cycle`: something that derives itself, so that some words have infinitely many trees.

use std::collections::{HashMap, HashSet, VecDeque};

use cyk_runtime::__private::{Components, SymbolId};

use super::{Reported, Subject};
use crate::bnf::Role;
use crate::model::{ExprId, ExprKind};
use crate::support::diagnostic::{Diagnostic, Lint, Report};

const CONSEQUENCE: &str = "a word that uses it has infinitely many trees";
/// A longer path is shown by its two ends.
const MAX_SHOWN: usize = 12;

pub(super) fn check(subject: Subject<'_>, productive: &[bool], report: &mut Report) {
    let bnf = subject.bnf;
    let graph = bnf.whole_word_graph(&bnf.nullable());
    let components = Components::of(&graph);
    let mut cycles: Vec<Vec<SymbolId>> = components
        .iter()
        .filter(|c| c.is_cyclic)
        .map(|c| c.nodes.iter().map(|&n| SymbolId(n)).collect())
        .collect();
    cycles.iter_mut().for_each(|members| members.sort_unstable());
    cycles.sort_unstable();
    let (mut reported_exprs, mut reported_variants) = (Reported::default(), Reported::default());
    for members in cycles.iter().filter(|members| productive[members[0].index()]) {
        let endless = |symbol: &SymbolId| match bnf.roles[symbol.index()] {
            Role::Repetition(id) if graph[symbol.index()].contains(&symbol.0) => Some(id),
            _ => None,
        };
        let repetitions: Vec<ExprId> = members.iter().filter_map(endless).collect();
        for &id in repetitions.iter().filter(|id| reported_exprs.is_first(id.0)) {
            report.lint(Lint::Cycle, || repetition_of_nothing(subject, id));
        }
        // Helpers alone form no cycle but a repetition's.
        if repetitions.is_empty()
            && let Some(&node) = members.iter().find(|&&member| subject.is_named(member))
            && reported_variants.is_first(bnf.variant(node).index())
        {
            report.lint(Lint::Cycle, || {
                derives_itself(subject, &shortest_cycle(&graph, node, members))
            });
        }
    }
}

fn repetition_of_nothing(subject: Subject<'_>, id: ExprId) -> Diagnostic {
    let exprs = &subject.grammar.exprs;
    let whole = &exprs[id.0];
    let round = if let ExprKind::Repeat { item, .. } | ExprKind::List { item, .. } = whole.kind {
        &exprs[item.0].text
    } else {
        &whole.text
    };
    Diagnostic::new(
        whole.location,
        format!("`{}` repeats `{round}`, which can be empty", whole.text),
    )
    .note(CONSEQUENCE)
    .help(format!("make `{round}` match at least one symbol"))
}

/// From `start`, which is one of the members, back to it.
fn shortest_cycle(graph: &[Vec<u32>], start: SymbolId, members: &[SymbolId]) -> Vec<SymbolId> {
    let inside: HashSet<_> = members.iter().copied().collect();
    let (mut came_from, mut queue) = (HashMap::new(), VecDeque::from([start]));
    while let Some(symbol) = queue.pop_front().filter(|_| !came_from.contains_key(&start)) {
        for next in graph[symbol.index()]
            .iter()
            .map(|&next| SymbolId(next))
            .filter(|next| inside.contains(next))
        {
            came_from.entry(next).or_insert_with(|| {
                queue.push_back(next);
                symbol
            });
        }
    }
    let before =
        |symbol: &SymbolId| came_from.get(symbol).copied().filter(|&before| before != start);
    let mut path: Vec<SymbolId> =
        std::iter::successors(Some(start), before).chain([start]).collect();
    path.reverse();
    path
}

fn derives_itself(subject: Subject<'_>, path: &[SymbolId]) -> Diagnostic {
    let mut names: Vec<&str> =
        path.iter().filter(|&&s| subject.is_named(s)).map(|&s| subject.name(s)).collect();
    if names.len() > MAX_SHOWN {
        names.splice(MAX_SHOWN / 2..names.len() - MAX_SHOWN / 2, [".."]);
    }
    let is_unit = |step: &[SymbolId]| {
        subject.bnf.rules[step[0].index()]
            .iter()
            .any(|items| items[..] == [cyk_runtime::__private::Item::Symbol(step[1])])
    };
    let error = Diagnostic::new(
        subject.definition(path[0]),
        format!("`{}` derives itself: {}", names[0], names.join(" => ")),
    );
    let error = if path.windows(2).all(is_unit) {
        error
    } else {
        error.note("the symbols beside these in their rules can be empty")
    };
    error
        .note(CONSEQUENCE)
        .help("remove a step of the cycle, or make it match at least one more symbol")
}
