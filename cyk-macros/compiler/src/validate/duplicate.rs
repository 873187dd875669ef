//! The lint `duplicate`: an alternative written twice in one nonterminal or group.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};

use cyk_runtime::__private::{Item, SymbolId};

use super::{Reported, Subject};
use crate::bnf::Role;
use crate::model::{Alternative, ExprKind, sequence_text};
use crate::support::diagnostic::{Diagnostic, Lint, Report};

pub(super) fn check(subject: Subject<'_>, report: &mut Report) {
    let Subject { grammar, scope, bnf } = subject;
    let (twins, mut reported) = (first_twins(subject), Reported::default());
    for (symbol, role) in bnf.symbols().zip(&bnf.roles) {
        let (alternatives, whose): (Vec<&Alternative>, _) = match role {
            // A rule with parameters is judged as written, which is how it is lowered first.
            Role::Named if bnf.variant(symbol) == symbol => (
                scope.nonterminals[symbol.index()].alternatives.clone(),
                Some(subject.name(symbol)),
            ),
            Role::Group(id) if reported.is_first(id.0) => match &grammar.exprs[id.0].kind {
                ExprKind::Group(alternatives) => (alternatives.iter().collect(), None),
                _ => continue,
            },
            _ => continue,
        };
        let mut seen = HashMap::new();
        for (place, (items, alternative)) in
            bnf.rules[symbol.index()].iter().zip(&alternatives).enumerate()
        {
            let first = *seen.entry(with_twins(items, &twins)).or_insert(place);
            if first != place {
                report.lint(Lint::Duplicate, || {
                    let whose = whose.map_or("this group".into(), |name| format!("`{name}`"));
                    let text = sequence_text(&grammar.exprs, &alternative.items);
                    let on_line = match grammar.line_of(alternatives[first].location) {
                        0 => String::new(),
                        line => format!(", on line {line}"),
                    };
                    Diagnostic::new(
                        alternative.location,
                        format!("{whose} has the alternative `{text}` twice"),
                    )
                    .note(format!("the first is its alternative number {}{on_line}", first + 1))
                    .help("remove one: the second adds no word, only a second tree")
                });
            }
        }
    }
}

fn with_twins(items: &[Item], twins: &[SymbolId]) -> Vec<Item> {
    items
        .iter()
        .map(|&item| if let Item::Symbol(s) = item { Item::Symbol(twins[s.index()]) } else { item })
        .collect()
}

/// What makes two helpers the same.
#[derive(PartialEq, Eq, Hash)]
enum Shape {
    Group(Vec<Vec<Item>>),
    Repetition { round: Vec<Item>, min: usize, max: Option<usize> },
    Operation { kind: Discriminant<ExprKind>, operands: Vec<SymbolId> },
}

/// By symbol: the first that was written the same. Parts are numbered before what holds them.
fn first_twins(Subject { grammar, bnf, .. }: Subject<'_>) -> Vec<SymbolId> {
    let mut twins: Vec<SymbolId> = bnf.symbols().collect();
    let mut seen = HashMap::new();
    for symbol in bnf.symbols() {
        let (rules, operands) = (&bnf.rules[symbol.index()], bnf.operands(symbol));
        let shape = match bnf.roles[symbol.index()] {
            Role::Not(id) | Role::Repetition(id) if !operands.is_empty() => Shape::Operation {
                kind: discriminant(&grammar.exprs[id.0].kind),
                operands: operands.iter().map(|operand| twins[operand.index()]).collect(),
            },
            Role::Group(_) | Role::Literal(_) => {
                Shape::Group(rules.iter().map(|items| with_twins(items, &twins)).collect())
            }
            Role::Repetition(id) => {
                let (ExprKind::Repeat { min, max, .. } | ExprKind::List { min, max, .. }) =
                    grammar.exprs[id.0].kind
                else {
                    continue;
                };
                let round: Vec<Item> =
                    rules.iter().flatten().next_back().copied().into_iter().collect();
                Shape::Repetition { round: with_twins(&round, &twins), min, max }
            }
            _ => continue,
        };
        twins[symbol.index()] = *seen.entry(shape).or_insert(symbol);
    }
    twins
}
