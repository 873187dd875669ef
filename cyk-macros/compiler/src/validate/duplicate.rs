//! The lint `duplicate` finds an alternative that is written twice in one nonterminal or group.
//!
//! Each group or repetition has been lowered to a helper symbol of its own, so equal alternatives
//! can have different plain rules. Each helper is therefore mapped to a representative, which is
//! the first helper of the same shape. This resembles value numbering in a compiler.
//!
//! ```text
//! S -> 'a'* 'b' | 'a'* 'b';     is lowered to     S -> H1 'b' | H2 'b';
//! H1 represents H2, so both alternatives are compared as H1 'b'.
//! ```

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};

use cyk_runtime::__private::{Item, SymbolId};

use super::lowered::LoweredGrammar;
use super::reported::Reported;
use crate::bnf::Role;
use crate::model::{Alternative, ExprKind, sequence_text};
use crate::support::diagnostic::{Diagnostic, Lint, Report};

pub(super) fn check(lowered: LoweredGrammar<'_>, report: &mut Report) {
    let LoweredGrammar { grammar, scope, bnf } = lowered;
    let representatives = representatives(lowered);
    let mut reported = Reported::default();
    for symbol in bnf.symbols() {
        let alternatives: Vec<&Alternative> = match bnf.roles[symbol.index()] {
            // A rule with parameters is checked as written, and its instances are skipped.
            Role::Named if bnf.variant(symbol) == symbol => {
                scope.nonterminals[symbol.index()].alternatives.clone()
            }
            Role::Group(id) if reported.insert(id.0) => match &grammar.exprs[id.0].kind {
                ExprKind::Group(alternatives) => alternatives.iter().collect(),
                _ => continue,
            },
            _ => continue,
        };
        let mut first_with_items = HashMap::new();
        for (index, items) in bnf.rules[symbol.index()].iter().enumerate() {
            let Some(alternative) = alternatives.get(index) else { break };
            let first =
                *first_with_items.entry(canonical(items, &representatives)).or_insert(index);
            if first == index {
                continue;
            }
            report.lint(Lint::Duplicate, || {
                let owner = if lowered.is_named(symbol) {
                    format!("`{}`", lowered.name(symbol))
                } else {
                    "this group".into()
                };
                let text = sequence_text(&grammar.exprs, &alternative.items);
                let on_line = match grammar.line_of(alternatives[first].location) {
                    0 => String::new(),
                    line => format!(", on line {line}"),
                };
                let message = format!("{owner} has the alternative `{text}` twice");
                Diagnostic::new(alternative.location, message)
                    .note(format!("the first is its alternative number {}{on_line}", first + 1))
                    .help("remove one: the second adds no word, only a second tree")
            });
        }
    }
}

/// Returns the items with each symbol replaced by its representative.
fn canonical(items: &[Item], representatives: &[SymbolId]) -> Vec<Item> {
    let mut items = items.to_vec();
    for item in &mut items {
        if let Item::Symbol(symbol) = item {
            *symbol = representatives[symbol.index()];
        }
    }
    items
}

/// What a helper stands for, in terms of representatives. Helpers of equal shape are the same.
#[derive(PartialEq, Eq, Hash)]
enum Shape {
    /// A group or a literal, with its right sides.
    Group(Vec<Vec<Item>>),
    /// A repetition. `repeated` is empty if no rule has an item, as for `x{0}`.
    Repetition { repeated: Vec<Item>, min: usize, max: Option<usize> },
    /// An operator with operands of its own, such as `!x` or `x - y`.
    Operation { kind: Discriminant<ExprKind>, operands: Vec<SymbolId> },
}

/// Returns the representative of each symbol. Any symbol but a helper represents itself. One pass
/// is enough, because the parts of an expression are numbered before the expression.
fn representatives(lowered: LoweredGrammar<'_>) -> Vec<SymbolId> {
    let LoweredGrammar { grammar, bnf, .. } = lowered;
    let mut representatives: Vec<SymbolId> = bnf.symbols().collect();
    let mut first_with_shape = HashMap::new();
    for symbol in bnf.symbols() {
        let rules = &bnf.rules[symbol.index()];
        let operands = bnf.operands(symbol);
        let shape = match bnf.roles[symbol.index()] {
            Role::Not(id) | Role::Repetition(id) if !operands.is_empty() => Shape::Operation {
                kind: discriminant(&grammar.exprs[id.0].kind),
                operands: operands.iter().map(|operand| representatives[operand.index()]).collect(),
            },
            Role::Group(_) | Role::Literal(_) => {
                Shape::Group(rules.iter().map(|items| canonical(items, &representatives)).collect())
            }
            Role::Repetition(id) => {
                let (ExprKind::Repeat { min, max, .. } | ExprKind::List { min, max, .. }) =
                    grammar.exprs[id.0].kind
                else {
                    continue;
                };
                // A repetition's rules end in the repeated item, except for an empty rule.
                let repeated = match rules.iter().rev().find_map(|items| items.last()) {
                    Some(&item) => canonical(&[item], &representatives),
                    None => Vec::new(),
                };
                Shape::Repetition { repeated, min, max }
            }
            _ => continue,
        };
        representatives[symbol.index()] = *first_with_shape.entry(shape).or_insert(symbol);
    }
    representatives
}
