//! Views the right sides of one symbol as a finite automaton whose edges read items.
//!
//! A repetition, and a symbol with prefixes (helpers for the first few items of its rules), are
//! written as left-linear rules. This is the textbook conversion of such rules to an automaton:
//! each prefix becomes a state. A caller can then walk any symbol from left to right.
//!
//! ```text
//! A -> 'a' B | ()         0 --'a'--> 3 --B--> 1,   0 --nothing--> 2      ends: 1, 2
//! R -> () | R 'x'         0 --nothing--> 1,   1 --'x'--> 1               ends: 1
//! ```
//!
//! The second line assumes that `R` is a repetition. Other recursion stays an ordinary item.

use std::collections::HashMap;

use cyk_runtime::__private::{Item, SymbolId};

use super::{Bnf, Role};

/// The rank of a state where rules end, which sorts after all others.
const END_RANK: u32 = u32::MAX;

/// The automaton for one symbol. It starts in state 0, to which no edge leads.
pub(crate) struct Paths {
    /// The edges that leave each state. An edge is the item that it reads, if any, and its target.
    pub(crate) edges: Vec<Vec<(Option<Item>, usize)>>,
    /// The state where each rule ends. The rules of a repetition share one, which is listed once.
    pub(crate) ends: Vec<usize>,
    /// A number for each state, by which the states can be sorted from left to right. Only in the
    /// loops of `x - y` and `Until` does an edge lead to a lower rank.
    pub(crate) ranks: Vec<u32>,
}

impl Paths {
    /// Builds the automaton for the rules of `owner` and of its prefixes.
    pub(crate) fn of(bnf: &Bnf, owner: SymbolId) -> Self {
        let mut paths = Self { edges: vec![Vec::new()], ends: Vec::new(), ranks: vec![0] };
        // This holds the state of each prefix seen so far, and of the owner if it is a repetition.
        let mut states = HashMap::new();
        // This is a queue of right sides, each with the state in which it ends.
        let mut pending = Vec::new();
        let rules = &bnf.rules[owner.index()];
        if let Role::Repetition(_) = bnf.roles[owner.index()] {
            let end = paths.add_state(END_RANK);
            states.insert(owner, end);
            paths.ends.push(end);
            for items in rules {
                pending.push((items, end));
            }
        } else {
            for items in rules {
                let end = paths.add_state(END_RANK);
                paths.ends.push(end);
                pending.push((items, end));
            }
        }

        let mut next = 0;
        while let Some(&(items, end)) = pending.get(next) {
            next += 1;
            let [Item::Symbol(first), rest @ ..] = &items[..] else {
                paths.add_path(0, items, end);
                continue;
            };
            if let Some(&state) = states.get(first) {
                paths.add_path(state, rest, end);
            } else if bnf.is_prefix(*first) {
                // Prefixes are numbered from left to right, so the number serves as the rank.
                let state = paths.add_state(first.0);
                states.insert(*first, state);
                for prefix_items in &bnf.rules[first.index()] {
                    pending.push((prefix_items, state));
                }
                paths.add_path(state, rest, end);
            } else {
                paths.add_path(0, items, end);
            }
        }
        paths
    }

    fn add_state(&mut self, rank: u32) -> usize {
        self.edges.push(Vec::new());
        self.ranks.push(rank);
        self.edges.len() - 1
    }

    /// Adds a chain of edges that reads `items` on the way from `start` to `end`.
    fn add_path(&mut self, start: usize, items: &[Item], end: usize) {
        let Some((&last, others)) = items.split_last() else {
            self.edges[start].push((None, end));
            return;
        };
        let mut state = start;
        for &item in others {
            let after = self.add_state(self.ranks[start]);
            self.edges[state].push((Some(item), after));
            state = after;
        }
        self.edges[state].push((Some(last), end));
    }

    /// Returns the item of every edge that reads one.
    pub(crate) fn items(&self) -> impl Iterator<Item = Item> {
        self.edges.iter().flatten().filter_map(|&(item, _)| item)
    }
}
