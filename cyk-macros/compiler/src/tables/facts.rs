//! Works out the flags that the runtime needs for each symbol. `Fact` says what each flag means.

use cyk_runtime::__private::{Fact, Item, OwnedTables, RuleId, SymbolId};

use crate::bnf::{Bnf, Role, on_cycle, reachable, symbols_in};
use crate::model::{ExprKind, Grammar};
use crate::normalize::Stages;

/// Returns, for each symbol, the union of the `Fact`s that are true of it.
pub(super) fn facts(grammar: &Grammar, stages: &Stages) -> Vec<u32> {
    let Stages { shortened, normal, .. } = stages;
    let nullable = shortened.nullable();
    let cyclic = on_cycle(&shortened.whole_word_graph(&nullable));
    let right_children = normal.graph(|items| symbols_in(items).nth(1));
    let right_recursive = on_cycle(&right_children);
    let mut is_right_child = vec![false; normal.rules.len()];
    for &child in right_children.iter().flatten() {
        is_right_child[SymbolId(child).index()] = true;
    }
    let parents = parents(shortened);
    let contains_node = reachable(&parents, named_symbols(shortened));
    let initial = initial_states(shortened);

    let mut all_flags = Vec::new();
    for symbol in shortened.symbols() {
        let index = symbol.index();
        let role = shortened.roles[index];
        let facts = [
            (Fact::Nullable, nullable[index]),
            (Fact::Cyclic, cyclic[index]),
            (Fact::RightRecursive, right_recursive[index]),
            (Fact::Short, normal.rules[index].iter().all(|items| items.len() < 2)),
            (Fact::OnlyTerminals, !contains_node[index]),
            (Fact::Prefix, matches!(role, Role::Prefix(_))),
            (Fact::Repetition, matches!(role, Role::Repetition(_))),
            (Fact::Awaited, is_right_child[index]),
            (Fact::Initial, initial[index]),
            (Fact::Wrapper, role == Role::Wrapper),
            (Fact::Choice, is_choice(grammar, shortened, symbol, &parents[index])),
            (Fact::Lookahead, matches!(role, Role::Not(_))),
        ];
        let mut flags = 0;
        for (fact, is_true) in facts {
            if is_true {
                flags |= fact as u32;
            }
        }
        all_flags.push(flags);
    }
    all_flags
}

/// Stores the number of each rule's action, and marks the symbols that run any. `shortened` is the
/// grammar whose rules those are.
pub(crate) fn set_actions(tables: &mut OwnedTables, shortened: &Bnf, actions: Vec<u32>) {
    tables.actions = actions;
    if tables.actions.is_empty() {
        return;
    }
    let view = tables.view();
    let mut heads = Vec::new();
    for (rule, &action) in (0..).zip(view.actions) {
        if action != 0 {
            heads.push(view.head(RuleId(rule)));
        }
    }
    for (flags, runs_actions) in tables.facts.iter_mut().zip(reachable(&parents(shortened), heads))
    {
        if runs_actions {
            *flags |= Fact::RunsActions as u32;
        }
    }
}

/// Returns, for each symbol, the heads of the rules that use it.
fn parents(bnf: &Bnf) -> Vec<Vec<u32>> {
    let mut parents = vec![Vec::new(); bnf.rules.len()];
    for (head, items) in bnf.all_rules() {
        for child in symbols_in(items) {
            parents[child.index()].push(head.0);
        }
    }
    parents
}

fn named_symbols(bnf: &Bnf) -> Vec<SymbolId> {
    let mut named = Vec::new();
    for symbol in bnf.symbols() {
        if bnf.roles[symbol.index()] == Role::Named {
            named.push(symbol);
        }
    }
    named
}

/// Returns whether `symbol` is a group with several alternatives. A list such as `x* % s` counts,
/// as it becomes the group `() | x (s x)*`. `parents` are the heads of the rules that use `symbol`.
fn is_choice(grammar: &Grammar, bnf: &Bnf, symbol: SymbolId, parents: &[u32]) -> bool {
    let Role::Group(expr) = bnf.roles[symbol.index()] else { return false };
    match &grammar.exprs[expr.0].kind {
        ExprKind::Group(alternatives) => alternatives.len() > 1,
        ExprKind::List { min: 0, max, .. } => {
            // The inner group `(s x)` has the list's expression too, but offers no choice.
            let is_inner_group = parents.iter().any(|&parent| {
                bnf.roles[bnf.owner(SymbolId(parent)).index()] == Role::Repetition(expr)
            });
            *max != Some(0) && !is_inner_group
        }
        _ => false,
    }
}

/// Returns, for each symbol, whether it is a prefix or a repetition that can stand for no items at
/// all. It then has an empty rule, or a unit rule to a prefix that can stand for none.
fn initial_states(shortened: &Bnf) -> Vec<bool> {
    let mut unit_heads = vec![Vec::new(); shortened.rules.len()];
    let mut with_empty_rule = Vec::new();
    for (head, items) in shortened.all_rules() {
        if !matches!(shortened.roles[head.index()], Role::Prefix(_) | Role::Repetition(_)) {
            continue;
        }
        match *items {
            [] => with_empty_rule.push(head),
            [Item::Symbol(only)] if shortened.is_prefix(only) => {
                unit_heads[only.index()].push(head.0);
            }
            _ => {}
        }
    }
    reachable(&unit_heads, with_empty_rule)
}
