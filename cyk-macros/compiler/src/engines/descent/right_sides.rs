//! Turns each alternative of a symbol into a deterministic automaton whose edges read items.
//!
//! Most alternatives are plain sequences. Repetitions have loops or several final states, and `!x`
//! and `x - y` leave prefixes with several rules, which give states with several edges.
//!
//! ```text
//! S -> 'a' B       0 --'a'--> 1 --B--> 2          final: 2
//! B+               0 --B--> 1 --B--> 1            final: 1
//! B{1,2}           0 --B--> 1 --B--> 2            final: 1, 2
//! ```

use std::collections::HashMap;

use cyk_runtime::__private::{Fact, Item, RuleId, SymbolId, Tables, to_u32, to_usize};

use crate::bnf::{Bnf, Paths, Role, on_cycle};
use crate::finite::Nfa;
use crate::support::steps::{OutOfSteps, Steps};

/// The tag of the state in which an alternative ends.
const FINAL: u32 = 1;

/// The automaton of one alternative, or of all the rules of a repetition. It starts in state 0, and
/// each of its states leads to a final one.
#[derive(Clone)]
pub(super) struct RightSide {
    pub(super) rule: RuleId,
    pub(super) states: Vec<State>,
}

impl RightSide {
    pub(super) fn can_have_several_items(&self) -> bool {
        self.states[0].edges.iter().any(|&(_, target)| !self.states[target].edges.is_empty())
    }
}

#[derive(Clone)]
pub(super) struct State {
    /// The item and the target of each edge.
    pub(super) edges: Vec<(Item, usize)>,
    pub(super) is_final: bool,
}

/// Whether an item derives the empty word.
pub(super) fn is_nullable(tables: &Tables<'_>, item: Item) -> bool {
    matches!(item, Item::Symbol(symbol) if tables.is(symbol, Fact::Nullable))
}

/// Returns the right sides of a symbol in the order written, or `None` if it is not divisible.
pub(super) fn of(
    bnf: &Bnf,
    tables: &Tables<'_>,
    symbol: SymbolId,
    steps: &mut Steps,
) -> Option<Vec<RightSide>> {
    // The first tree of such a symbol depends on its ancestors, which only CYK keeps track of.
    if tables.is_named(symbol) && tables.is(symbol, Fact::Cyclic) {
        return None;
    }
    let is_repetition = tables.is(symbol, Fact::Repetition);
    let mut paths = None;
    let mut sides = Vec::new();
    for (index, rule) in tables.rules_of(symbol).enumerate() {
        if !is_repetition && let Some(items) = sequence(bnf, &bnf.rules[symbol.index()][index]) {
            steps.spend(4 * items.len()).ok()?;
            sides.push(RightSide { rule, states: states_of_sequence(&items) });
            continue;
        }
        let paths = paths.get_or_insert_with(|| Paths::of(bnf, symbol));
        let states = determinize(bnf, paths, paths.ends[index], steps).ok()?;
        if has_empty_cycle(tables, &states) {
            return None;
        }
        // An alternative that matches nothing has one state, from which no way leads.
        if states[0].is_final || !states[0].edges.is_empty() {
            sides.push(RightSide { rule, states });
        }
        if is_repetition {
            break;
        }
    }
    Some(sides)
}

/// Replaces a helper that only stands for one terminal by that terminal.
fn unwrapped(bnf: &Bnf, item: Item) -> Item {
    match item {
        Item::Symbol(symbol) if bnf.roles[symbol.index()] == Role::Wrapper => {
            bnf.rules[symbol.index()][0][0]
        }
        _ => item,
    }
}

/// Returns a right side with its prefixes written out, unless one of them offers a choice.
fn sequence<'b>(bnf: &'b Bnf, mut items: &'b [Item]) -> Option<Vec<Item>> {
    let mut reversed = Vec::new();
    // Prefixes without a choice can only form a loop if they match nothing, but that must end too.
    for _ in 0..bnf.rules.len() {
        match items {
            [Item::Symbol(first), rest @ ..] if bnf.is_prefix(*first) => {
                let [only] = &bnf.rules[first.index()][..] else { return None };
                reversed.extend(rest.iter().rev());
                items = only;
            }
            _ => {
                reversed.extend(items.iter().rev());
                return Some(reversed.iter().rev().map(|&item| unwrapped(bnf, item)).collect());
            }
        }
    }
    None
}

fn states_of_sequence(items: &[Item]) -> Vec<State> {
    let mut states = Vec::new();
    for (index, &item) in items.iter().enumerate() {
        states.push(State { edges: vec![(item, index + 1)], is_final: false });
    }
    states.push(State { edges: Vec::new(), is_final: true });
    states
}

/// Returns the minimal automaton for the ways through `paths` that stop at the state `end`.
fn determinize(
    bnf: &Bnf,
    paths: &Paths,
    end: usize,
    steps: &mut Steps,
) -> Result<Vec<State>, OutOfSteps> {
    let mut nfa = Nfa::default();
    for _ in &paths.edges {
        nfa.add_state();
    }
    nfa.set_tag(to_u32(end), FINAL);
    // The label of an item is its index in `items`.
    let mut items = Vec::new();
    let mut labels = HashMap::new();
    for (from, edges) in (0..).zip(&paths.edges) {
        steps.spend(1 + edges.len())?;
        for &(item, to) in edges {
            let Some(item) = item else {
                nfa.add_empty_edge(from, to_u32(to));
                continue;
            };
            let item = unwrapped(bnf, item);
            let label = *labels.entry(item).or_insert(items.len());
            if label == items.len() {
                items.push(item);
            }
            nfa.add_edge(from, to_u32(label), to_u32(to));
        }
    }
    let dfa = nfa.determinize(0, &mut |_| FINAL, steps)?;
    let mut states = Vec::new();
    for (labelled, &colour) in dfa.edges.iter().zip(&dfa.colours) {
        let mut edges = Vec::new();
        for &(label, to) in labelled {
            edges.push((items[to_usize(label)], to_usize(to)));
        }
        states.push(State { edges, is_final: colour == FINAL });
    }
    Ok(states)
}

/// Whether empty matches can lead from a state through others and back. The runtime only knows not
/// to take an empty match that leads straight back.
fn has_empty_cycle(tables: &Tables<'_>, states: &[State]) -> bool {
    let mut graph = vec![Vec::new(); states.len()];
    for (from, state) in states.iter().enumerate() {
        for &(item, to) in &state.edges {
            if to != from && is_nullable(tables, item) {
                graph[from].push(to_u32(to));
            }
        }
    }
    on_cycle(&graph).contains(&true)
}
