//! The right sides of one symbol as an automaton over items, with its prefixes as states.

use std::collections::HashMap;

use cyk_runtime::__private::{Item, SymbolId};

use super::{Bnf, Role};

/// It starts in state 0, to which no edge leads.
pub(crate) struct Paths {
    /// By state: what each edge reads, if anything, and where it leads.
    pub(crate) edges: Vec<Vec<(Option<Item>, usize)>>,
    /// Where each rule ends. Those of a repetition all end in one state, which is listed once.
    pub(crate) ends: Vec<usize>,
    /// By state. Only in the loops of `x - y` and `Until` does an edge lead to a lower rank.
    pub(crate) ranks: Vec<u32>,
}

impl Paths {
    pub(crate) fn of(bnf: &Bnf, owner: SymbolId) -> Self {
        let mut paths = Self { edges: vec![Vec::new()], ends: Vec::new(), ranks: vec![0] };
        let (mut states, mut pending) = (HashMap::new(), Vec::new());
        let rules = &bnf.rules[owner.index()];
        if let Role::Repetition(_) = bnf.roles[owner.index()] {
            let end = paths.add_state(u32::MAX);
            states.insert(owner, end);
            paths.ends.push(end);
            pending.extend(rules.iter().map(|items| (items, end)));
        } else {
            for items in rules {
                let end = paths.add_state(u32::MAX);
                paths.ends.push(end);
                pending.push((items, end));
            }
        }
        let mut next = 0;
        while let Some(&(items, end)) = pending.get(next) {
            next += 1;
            let (mut state, mut rest) = (0, &items[..]);
            if let [Item::Symbol(first), after @ ..] = rest
                && (states.contains_key(first) || bnf.owner(*first) != *first)
            {
                state = *states.entry(*first).or_insert_with(|| {
                    let state = paths.add_state(first.0);
                    pending.extend(bnf.rules[first.index()].iter().map(|items| (items, state)));
                    state
                });
                rest = after;
            }
            while let [item, _, ..] = rest {
                let after = paths.add_state(paths.ranks[state]);
                paths.edges[state].push((Some(*item), after));
                (state, rest) = (after, &rest[1..]);
            }
            paths.edges[state].push((rest.first().copied(), end));
        }
        paths
    }

    fn add_state(&mut self, rank: u32) -> usize {
        self.edges.push(Vec::new());
        self.ranks.push(rank);
        self.edges.len() - 1
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = Item> {
        self.edges.iter().flatten().filter_map(|edge| edge.0)
    }
}
