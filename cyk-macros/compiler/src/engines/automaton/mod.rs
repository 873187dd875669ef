//! Builds a deterministic automaton with a stack, which says whether an input belongs to the
//! language. It builds no tree, so it also takes many ambiguous grammars, and it only touches its
//! stack where rules nest.
//!
//! ```text
//! S -> 'a'* 'a'*;          is ambiguous, but needs only a finite automaton
//! S -> '(' S ')' | 'x';    needs the stack, to count the open brackets
//! S -> 'a' S 'a' | 'a';    is refused, as the input does not show where the nesting turns round
//! ```
//!
//! [`machines`] makes a DFA of each rule, and [`pushdown`] joins those DFAs. This file then
//! minimizes the result, and [`encode`] lays it out for the runtime. [`parts`] picks the roots of
//! the automaton by which trees are read.

mod encode;
mod input;
mod machines;
mod parts;
mod pushdown;

use cyk_runtime::__private::{Fact, Item, OwnedAutomaton, SymbolId, to_u32, to_usize};
use encode::Entry;
pub(crate) use input::{AutomatonInput, Obstacle};
use pushdown::{Pushdown, StateKind};

use crate::bnf::{Bnf, reachable_vertices};
use crate::engines::descent::Group;
use crate::engines::overlap::Overlaps;
use crate::finite::{Dfa, State, equivalent_states, incoming_edges};
use crate::support::limits;
use crate::support::steps::Steps;

/// The result of [`build`].
pub(crate) struct Automata {
    pub(crate) primary: OwnedAutomaton,
    pub(crate) secondary: OwnedAutomaton,
    /// The automaton for the parts of trees.
    pub(crate) parts: OwnedAutomaton,
    /// Each primary symbol that has no automaton, with the reason.
    pub(crate) obstacles: Vec<(SymbolId, Obstacle)>,
}

/// Builds one automaton that can begin at the `primary` symbols, within `max_steps`. Then builds
/// another for as many of the `secondary` symbols as a smaller budget allows, and a third
/// for the symbols in `parts`.
pub(crate) fn build(
    input: AutomatonInput<'_>,
    primary: &[SymbolId],
    secondary: &[SymbolId],
    parts: &[Group],
    max_steps: usize,
) -> Automata {
    let mut pushdown = Pushdown::new(input);
    let mut entries = Vec::new();
    let mut obstacles = Vec::new();
    let mut steps = Steps::new(max_steps);
    for &symbol in primary {
        match pushdown.add_root(skip_new_start(input.bnf, symbol), &mut steps) {
            Ok(state) => entries.push(Entry { symbol, state }),
            Err(obstacle) => obstacles.push((symbol, obstacle)),
        }
    }
    let primary = finish(input, &pushdown, entries, &mut obstacles);

    // After a failure, the other rules of a large grammar would only waste as much again.
    let available = if obstacles.is_empty() { max_steps } else { steps.left() };
    let mut steps = Steps::new(available.min(limits::SECONDARY_STEPS.max));
    let mut entries = Vec::new();
    for &symbol in secondary {
        if steps.left() > 0
            && let Ok(state) = pushdown.add_root(symbol, &mut steps)
        {
            entries.push(Entry { symbol, state });
        }
    }
    let secondary = finish(input, &pushdown, entries, &mut Vec::new());

    let entries = parts::add_roots(input.bnf, &mut pushdown, parts);
    let parts = finish(input, &pushdown, entries, &mut Vec::new());
    Automata { primary, secondary, parts, obstacles }
}

/// The added start symbol usually stands for just one symbol. In that case this returns the latter,
/// whose automaton then need not be copied. Otherwise it returns `symbol`.
fn skip_new_start(bnf: &Bnf, symbol: SymbolId) -> SymbolId {
    let mut rules = bnf.rules[symbol.index()].iter().filter(|items| !items.is_empty());
    match (rules.next().map(Vec::as_slice), rules.next()) {
        (Some(&[Item::Symbol(only)]), None) if symbol == bnf.new_start => only,
        _ => symbol,
    }
}

/// Minimizes and encodes what the `entries` reach. An entry that has to be left out is added to
/// `obstacles`.
fn finish(
    input: AutomatonInput<'_>,
    pushdown: &Pushdown<'_>,
    mut entries: Vec<Entry>,
    obstacles: &mut Vec<(SymbolId, Obstacle)>,
) -> OwnedAutomaton {
    if entries.is_empty() {
        return OwnedAutomaton::default();
    }
    let mut dfa = pushdown.to_dfa();
    // The grammar has lost its empty rules, so the empty word is put back here.
    for entry in &mut entries {
        if input.tables.is(entry.symbol, Fact::Nullable) {
            entry.state = add_accepting_copy(&mut dfa, entry.state, input.class_count);
        }
    }
    let dfa = minimized(&dfa, &mut entries);
    let dfa = without_overlaps(dfa, input.overlaps, &mut entries, obstacles);
    if let Err(limit) = encode::check_size(input, &dfa) {
        for entry in &entries {
            obstacles.push((entry.symbol, Obstacle::TooLarge(entry.symbol, limit)));
        }
        return OwnedAutomaton::default();
    }
    encode::encode(input, &dfa, &entries)
}

/// Adds a state that reads as `state` does, but in which the input may also end.
fn add_accepting_copy(dfa: &mut Dfa, state: State, class_count: usize) -> State {
    let copy = to_u32(dfa.edges.len());
    let mut edges = dfa.edges[to_usize(state)].clone();
    for (label, to) in &mut edges {
        // The edge of an `#[expected]` label leads back to its own state.
        if to_usize(*label) >= class_count {
            *to = copy;
        }
    }
    dfa.edges.push(edges);
    dfa.colours.push(StateKind::Accepts as u32);
    copy
}

/// Returns what the entries reach, with equivalent states merged. The entries are renumbered.
fn minimized(dfa: &Dfa, entries: &mut [Entry]) -> Dfa {
    // Unreachable states are dropped first, as a failed root may have left very many behind.
    let dfa = reachable_part(dfa, entries);
    match equivalent_states(&dfa.colours, &incoming_edges(&dfa), &mut Steps::new(usize::MAX)) {
        Ok(blocks) => merge_blocks(&dfa, &blocks, entries),
        Err(_) => dfa,
    }
}

/// Returns what the entries reach. The entries are renumbered.
fn reachable_part(dfa: &Dfa, entries: &mut [Entry]) -> Dfa {
    let block_for_each_state: Vec<u32> = (0..to_u32(dfa.edges.len())).collect();
    merge_blocks(dfa, &block_for_each_state, entries)
}

/// Makes one state of each block of states that the entries reach. The entries are renumbered.
fn merge_blocks(dfa: &Dfa, blocks: &[u32], entries: &mut [Entry]) -> Dfa {
    let mut states = Vec::new();
    for entry in &*entries {
        states.push(entry.state);
    }
    let merged = dfa.merged(blocks, &mut states);
    for (index, entry) in entries.iter_mut().enumerate() {
        entry.state = states[index];
    }
    merged
}

/// Drops each entry that reaches a state from which one token could lead two ways, as it matches
/// two patterns. Returns what the other entries reach.
fn without_overlaps(
    dfa: Dfa,
    overlaps: &Overlaps,
    entries: &mut Vec<Entry>,
    obstacles: &mut Vec<(SymbolId, Obstacle)>,
) -> Dfa {
    // These are the states in question, each with the classes of the two patterns.
    let mut conflicts = Vec::new();
    for (state, edges) in dfa.edges.iter().enumerate() {
        if StateKind::reads_input(dfa.colours[state])
            && let Some(classes) = overlaps.find_conflict_among(edges)
        {
            conflicts.push((state, classes));
        }
    }
    if conflicts.is_empty() {
        return dfa;
    }
    let mut successors: Vec<Vec<State>> = Vec::new();
    for edges in &dfa.edges {
        successors.push(edges.iter().map(|&(_, to)| to).collect());
    }
    for entry in std::mem::take(entries) {
        let is_reached = reachable_vertices(&successors, vec![entry.state]);
        match conflicts.iter().find(|&&(state, _)| is_reached[state]) {
            Some(&(_, (first, second))) => {
                obstacles.push((entry.symbol, Obstacle::Overlap(first, second)));
            }
            None => entries.push(entry),
        }
    }
    reachable_part(&dfa, entries)
}
