//! The automaton with a stack that gives verdicts.
//!
//! [`machines`] makes a DFA of each rule, [`pushdown`] joins those, and [`encode`] lays the result
//! out for the runtime.

mod encode;
mod machines;
mod pushdown;

use cyk_runtime::__private::{
    Fact, Item, Lists, OwnedAutomaton, SymbolId, Tables, to_u32, to_usize,
};
pub(crate) use encode::little_endian;
use pushdown::Pushdown;

use crate::bnf::{Bnf, reachable};
use crate::engines::overlap::Overlaps;
use crate::finite::{Dfa, Label, State, equivalent_states, incoming_edges};
use crate::support::limits::{self, Limit};
use crate::support::steps::Steps;

/// What the automaton is made from.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    /// After pass 4: no rule is empty, unproductive or longer than two.
    pub(crate) bnf: &'a Bnf,
    pub(crate) terminal_classes: Lists<'a>,
    pub(crate) class_count: usize,
    /// By symbol: its `#[expected]` label.
    pub(crate) labels: &'a [Option<u32>],
    pub(crate) label_count: usize,
    pub(crate) overlaps: &'a Overlaps,
}

impl Subject<'_> {
    /// The classes, then the labels. Calls are numbered after these.
    fn column_count(&self) -> Label {
        to_u32(self.class_count + self.label_count)
    }
}

/// What a state of the automaton does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Reads,
    /// It reads, and the input may end here.
    Accepts,
    Pushes,
    Pops,
}

/// Why a symbol has no automaton.
#[derive(Clone, Debug)]
pub(crate) enum Obstacle {
    /// The steps ran out on this symbol.
    TooLarge(SymbolId),
    /// The input does not show how deep these symbols are nested.
    Nesting(Vec<SymbolId>),
    /// The classes of two patterns that may overlap, and that lead different ways.
    Overlap(u32, u32),
}

/// Compiles the `wanted` symbols within `limit`, and then the `others` while their own budget
/// lasts, into an automaton each. Also gives the obstacle of each wanted symbol that failed.
pub(crate) fn build(
    subject: Subject<'_>,
    tables: &Tables<'_>,
    (wanted, others): (&[SymbolId], &[SymbolId]),
    limit: Limit,
) -> ([OwnedAutomaton; 2], Vec<(SymbolId, Obstacle)>) {
    let mut pushdown = Pushdown::new(subject);
    let (mut roots, mut obstacles) = (Vec::new(), Vec::new());
    let mut steps = Steps::new(limit.max);
    for &symbol in wanted {
        match pushdown.add_root(sole_child(subject.bnf, symbol), &mut steps) {
            Ok(state) => roots.push((symbol, state)),
            Err(obstacle) => obstacles.push((symbol, obstacle)),
        }
    }
    let first = finish(&pushdown, roots, (subject, tables), &mut obstacles);

    // After a failure, the other rules of a large grammar would only waste as much again.
    let spare = limits::SECONDARY_STEPS.max.min(limit.max);
    let mut steps = Steps::new(if obstacles.is_empty() { spare } else { spare.min(steps.left()) });
    let mut add = |&symbol: &SymbolId| {
        let state = (steps.left() > 0).then(|| pushdown.add_root(symbol, &mut steps))?;
        Some((symbol, state.ok()?))
    };
    let roots = others.iter().filter_map(&mut add).collect();
    ([first, finish(&pushdown, roots, (subject, tables), &mut Vec::new())], obstacles)
}

fn finish(
    pushdown: &Pushdown<'_>,
    mut roots: Vec<(SymbolId, State)>,
    (subject, tables): (Subject<'_>, &Tables<'_>),
    obstacles: &mut Vec<(SymbolId, Obstacle)>,
) -> OwnedAutomaton {
    if roots.is_empty() {
        return OwnedAutomaton::default();
    }
    let mut dfa = pushdown.explored();
    for (_, state) in roots.iter_mut().filter(|root| tables.is(root.0, Fact::Nullable)) {
        *state = accepting_copy(&mut dfa, *state, subject.class_count);
    }
    let mut dfa = minimal(&dfa, &mut roots);
    let undecided = undecided_states(&dfa, subject.overlaps);
    if undecided.iter().any(Option::is_some) {
        let graph: Vec<Vec<u32>> =
            dfa.edges.iter().map(|edges| edges.iter().map(|edge| edge.1).collect()).collect();
        roots.retain(|&(symbol, state)| {
            let is_reached = reachable(&graph, [SymbolId(state)]);
            let pair = undecided.iter().zip(is_reached).find_map(|(pair, is)| pair.filter(|_| is));
            obstacles.extend(pair.map(|(a, b)| (symbol, Obstacle::Overlap(a, b))));
            pair.is_none()
        });
        dfa = reached(&dfa, &alone(&dfa), &mut roots);
    }
    if !encode::fits(&dfa, subject) {
        obstacles.extend(roots.drain(..).map(|(symbol, _)| (symbol, Obstacle::TooLarge(symbol))));
    }
    encode::encode(&dfa, &roots, subject, tables)
}

/// The new start symbol mostly stands for just one, whose automaton need not be copied.
fn sole_child(bnf: &Bnf, symbol: SymbolId) -> SymbolId {
    let mut rules = bnf.rules[symbol.index()].iter().filter(|items| !items.is_empty());
    match (rules.next().map(Vec::as_slice), rules.next()) {
        (Some(&[Item::Symbol(only)]), None) if symbol == bnf.new_start => only,
        _ => symbol,
    }
}

fn accepting_copy(dfa: &mut Dfa, state: State, class_count: usize) -> State {
    let copy = to_u32(dfa.edges.len());
    let copied = |&(label, to)| (label, if to_usize(label) < class_count { to } else { copy });
    dfa.edges.push(dfa.edges[to_usize(state)].iter().map(copied).collect());
    dfa.colours.push(Kind::Accepts as u32);
    copy
}

/// What the roots reach, with equivalent states merged.
fn minimal(dfa: &Dfa, roots: &mut [(SymbolId, State)]) -> Dfa {
    // What a failed root left behind goes first, as it may be far more than the rest.
    let dfa = reached(dfa, &alone(dfa), roots);
    let (incoming, steps) = (incoming_edges(&dfa), &mut Steps::new(usize::MAX));
    let blocks = equivalent_states(&dfa.colours, &incoming, steps);
    reached(&dfa, &blocks.unwrap_or_else(|_| alone(&dfa)), roots)
}

/// A block for each state.
fn alone(dfa: &Dfa) -> Vec<u32> {
    (0..to_u32(dfa.edges.len())).collect()
}

fn reached(dfa: &Dfa, blocks: &[u32], roots: &mut [(SymbolId, State)]) -> Dfa {
    let mut states: Vec<State> = roots.iter().map(|root| root.1).collect();
    let dfa = dfa.merged(blocks, &mut states);
    roots.iter_mut().zip(states).for_each(|(root, state)| root.1 = state);
    dfa
}

/// By state: two classes that one token may have, and that lead different ways from there.
fn undecided_states(dfa: &Dfa, overlaps: &Overlaps) -> Vec<Option<(u32, u32)>> {
    let of_state = |(edges, &colour): (&Vec<(Label, State)>, &u32)| {
        overlaps.find(|class| {
            let found = edges.binary_search_by_key(&class, |edge| edge.0).ok();
            found.filter(|_| colour < Kind::Pushes as u32).map(|index| edges[index].1)
        })
    };
    dfa.edges.iter().zip(&dfa.colours).map(of_state).collect()
}
