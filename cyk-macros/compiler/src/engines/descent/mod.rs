//! Builds the tables with which the runtime reads a tree from the top down, where there is no LR
//! parser. The runtime's `parse/descent/` explains the method, and its `Descent` the tables.
//!
//! The runtime asks where a match of a symbol can end, so as many symbols as possible get an
//! automaton. What it does with a symbol then depends on two things:
//!
//! | The symbol | Its ends come from | Its children come from |
//! |---|---|---|
//! | has an automaton | the automaton | its right sides |
//! | has none | the ends of its items | its right sides |
//! | has none, and nests within itself | CYK | CYK |
//! | is the user's, and can derive just itself | the automaton, or else CYK | CYK |
//!
//! A symbol whose children come from its right sides is *divisible*. [`right_sides`] turns those
//! into small automata, [`rows`] works out what the first input symbol tells about each item, and
//! [`encode`] lays it all out.

mod encode;
mod right_sides;
mod rows;

use cyk_runtime::__private::{
    Components, Descent, Item, OwnedAutomaton, OwnedDescent, SymbolId, Tables, to_u32, to_usize,
};
use right_sides::RightSide;

use crate::bnf::{Bnf, Role, reachable, symbols_in};
use crate::normalize::Stages;
use crate::support::limits;
use crate::support::steps::Steps;

/// Returns the symbols that need an automaton, in groups that use one another. Each group comes
/// after those that it uses, and those that the `primary` symbols use come first.
pub(super) fn symbols_in_order(bnf: &Bnf, primary: &[SymbolId], roots: &[SymbolId]) -> Vec<Group> {
    let graph = bnf.graph(symbols_in);
    let is_needed = reachable(&graph, roots.iter().copied());
    let is_primary = reachable(&graph, primary.iter().copied());
    let mut groups = Vec::new();
    for component in Components::of(&graph).iter() {
        if !is_needed[to_usize(component.nodes[0])] {
            continue;
        }
        let mut group = Group::default();
        for &member in component.nodes {
            group.members.push(SymbolId(member));
            group.used.extend_from_slice(&graph[to_usize(member)]);
        }
        group.members.sort_unstable();
        groups.push(group);
    }
    groups.sort_by_key(|group| !is_primary[group.members[0].index()]);
    groups
}

/// Symbols that all use one another, or else one symbol.
#[derive(Default)]
pub(crate) struct Group {
    /// The symbols, the user's first. Prefixes and wrappers are among them.
    pub(super) members: Vec<SymbolId>,
    /// The numbers of the symbols in the members' rules.
    pub(super) used: Vec<u32>,
}

/// Whether a symbol can be an item of a right side, and not only a piece of one.
pub(super) fn is_item(bnf: &Bnf, symbol: SymbolId) -> bool {
    !matches!(bnf.roles[symbol.index()], Role::Prefix(_) | Role::Wrapper)
}

/// Builds the tables for the symbols in `groups`, given their automaton. Returns `None` if the
/// tables would be too large.
pub(super) fn build(
    stages: &Stages,
    tables: &Tables<'_>,
    groups: &[Group],
    automaton: OwnedAutomaton,
) -> Option<OwnedDescent> {
    let bnf = &stages.shortened;
    let mut symbols: Vec<SymbolId> = Vec::new();
    for group in groups {
        symbols.extend(group.members.iter().filter(|&&symbol| is_item(bnf, symbol)));
    }
    let mut steps = Steps::new(limits::SECONDARY_STEPS.max);
    let mut right_sides = vec![None; bnf.rules.len()];
    for &symbol in &symbols {
        right_sides[symbol.index()] = right_sides::of(bnf, tables, symbol, &mut steps);
    }
    leave_nesting_to_cyk(&mut right_sides, &automaton);
    let rows = rows::Rows::of(stages, tables, &symbols, &right_sides)?;
    let descent = encode::encode(tables, &right_sides, rows)?;
    Some(OwnedDescent { automaton, share: share_per_byte(bnf.rule_count()), ..descent })
}

/// Returns the work that the descent may do for each byte before CYK takes over. At worst that is
/// wasted, so it is kept near CYK's own time, which grows with the grammar.
fn share_per_byte(rule_count: usize) -> u32 {
    const RULES_PER_UNIT: usize = 4;
    to_u32(rule_count / RULES_PER_UNIT).clamp(128, 1024)
}

/// Takes away the right sides of the symbols that have no automaton and nest within themselves.
/// Working out their ends from their items would be a general parser, and CYK is a better one.
/// Recursion at the end of a rule is only a loop, and does not count.
fn leave_nesting_to_cyk(right_sides: &mut [Option<Vec<RightSide>>], automaton: &OwnedAutomaton) {
    let automaton = automaton.view();
    // These are the graphs of all uses by symbols without an automaton, and of those among them
    // after which a rule may go on.
    let mut uses = vec![Vec::new(); right_sides.len()];
    let mut inner_uses = uses.clone();
    for (number, sides) in (0..).zip(&*right_sides) {
        if automaton.start(SymbolId(number)).is_some() {
            continue;
        }
        for side in sides.iter().flatten() {
            for &(item, target) in side.states.iter().flat_map(|state| &state.edges) {
                let Item::Symbol(used) = item else { continue };
                uses[to_usize(number)].push(used.0);
                if !side.states[target].edges.is_empty() {
                    inner_uses[to_usize(number)].push(used.0);
                }
            }
        }
    }
    let components = Components::of(&uses);
    let mut component_of = vec![None; uses.len()];
    for (index, component) in components.iter().enumerate() {
        let mut inner = Vec::new();
        for &member in component.nodes {
            component_of[to_usize(member)] = Some(index);
            inner.extend_from_slice(&inner_uses[to_usize(member)]);
        }
        if inner.iter().any(|&used| component_of[to_usize(used)] == Some(index)) {
            for &member in component.nodes {
                right_sides[to_usize(member)] = None;
            }
        }
    }
}

/// Returns `Descent::variants_below`.
pub(super) fn variants_below(bnf: &Bnf) -> Vec<u64> {
    let graph = bnf.graph(symbols_in);
    let mut below = vec![0_u128; graph.len()];
    for component in Components::of(&graph).iter() {
        let mut set = 0;
        for &member in component.nodes {
            for &child in &graph[to_usize(member)] {
                set |= below[to_usize(child)];
                if bnf.roles[to_usize(child)] == Role::Named {
                    set |= Descent::variant_bit(bnf.variant(SymbolId(child)));
                }
            }
        }
        for &member in component.nodes {
            below[to_usize(member)] = set;
        }
    }
    let mut halves = Vec::with_capacity(2 * below.len());
    for set in below {
        halves.push(set as u64);
        halves.push((set >> u64::BITS) as u64);
    }
    halves
}
