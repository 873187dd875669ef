//! What the runtime needs to know of each symbol. `Fact` says what each means.

use cyk_runtime::__private::{Fact, Item, SymbolId};

use crate::bnf::{Bnf, Role, on_cycle, reachable, symbols_in};
use crate::model::{ExprKind, Grammar};
use crate::normalize::Stages;

pub(super) fn facts(grammar: &Grammar, Stages { shortened, normal, .. }: &Stages) -> Vec<u32> {
    let nullable = shortened.nullable();
    let cyclic = on_cycle(&shortened.whole_word_graph(&nullable));
    let right_children = normal.graph(|items| symbols_in(items).nth(1));
    let right_recursive = on_cycle(&right_children);
    let awaited =
        reachable(&right_children, right_children.iter().flatten().copied().map(SymbolId));

    let mut parents = vec![Vec::new(); shortened.rules.len()];
    for (head, items) in shortened.all_rules() {
        symbols_in(items).for_each(|child| parents[child.index()].push(head.0));
    }
    let named = shortened.symbols().filter(|symbol| shortened.roles[symbol.index()] == Role::Named);
    let holds_named = reachable(&parents, named);

    let is_choice = |symbol: SymbolId| {
        let Role::Group(id) = shortened.roles[symbol.index()] else { return false };
        // A round of a list is a group with the list's expression too.
        let is_round = |&parent: &u32| {
            shortened.roles[shortened.owner(SymbolId(parent)).index()] == Role::Repetition(id)
        };
        match &grammar.exprs[id.0].kind {
            ExprKind::Group(alternatives) => alternatives.len() > 1,
            ExprKind::List { min: 0, max, .. } => {
                *max != Some(0) && !parents[symbol.index()].iter().any(is_round)
            }
            _ => false,
        }
    };

    let initial = initial_states(shortened);

    let facts_of = |symbol: SymbolId| {
        let (index, role) = (symbol.index(), shortened.roles[symbol.index()]);
        let facts = [
            (Fact::Nullable, nullable[index]),
            (Fact::Cyclic, cyclic[index]),
            (Fact::RightRecursive, right_recursive[index]),
            (Fact::Short, normal.rules[index].iter().all(|items: &Vec<Item>| items.len() < 2)),
            (Fact::OnlyTerminals, !holds_named[index]),
            (Fact::Prefix, matches!(role, Role::Prefix(_))),
            (Fact::Repetition, matches!(role, Role::Repetition(_))),
            (Fact::Awaited, awaited[index]),
            (Fact::Initial, initial[index]),
            (Fact::Wrapper, role == Role::Wrapper),
            (Fact::Choice, is_choice(symbol)),
            (Fact::Lookahead, matches!(role, Role::Not(_))),
        ];
        facts.into_iter().filter(|(_, holds)| *holds).fold(0, |bits, (fact, _)| bits | fact as u32)
    };
    shortened.symbols().map(facts_of).collect()
}

/// By symbol: whether it is a state of a right side that an empty rule and unit rules lead to.
fn initial_states(shortened: &Bnf) -> Vec<bool> {
    let is_state = |symbol: SymbolId| {
        matches!(shortened.roles[symbol.index()], Role::Prefix(_) | Role::Repetition(_))
    };
    let mut unit_heads = vec![Vec::new(); shortened.rules.len()];
    let mut with_empty_rule = Vec::new();
    for (head, items) in shortened.all_rules().filter(|&(head, _)| is_state(head)) {
        match *items {
            [] => with_empty_rule.push(head),
            [Item::Symbol(only)] if shortened.owner(only) != only => {
                unit_heads[only.index()].push(head.0)
            }
            _ => {}
        }
    }
    reachable(&unit_heads, with_empty_rule)
}
