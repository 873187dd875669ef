//! An automaton over prefixes, built on demand, that knows whether a word has two trees.
//!
//! A state is an Earley column over the shortened grammar, with each item's derivations counted as
//! one or many. Items name their origins by state, not by position, so prefixes with the same
//! future are one state.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::usable::{NO_WORD, Usable};
use crate::budget::Budget;
use crate::limits::Limit;
use crate::tables::{Body, SymbolId, TerminalId};

/// Derivations are counted up to this.
const MANY: u8 = 2;
/// What handling one item or prediction costs, in steps.
const ITEM_STEPS: usize = 16;

pub(super) type StateId = usize;

/// `head -> B awaited`, where `B` began at `origin` and has this many derivations.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    awaited: SymbolId,
    head: SymbolId,
    origin: StateId,
    count: u8,
}

struct State {
    items: Vec<Item>,
    trees: u8,
    /// Each symbol that can begin here, with the fewest letters that must follow it. Ascending.
    predicted: Vec<(SymbolId, u64)>,
}

impl State {
    fn needed_after(&self, symbol: SymbolId) -> Option<u64> {
        let index = self.predicted.binary_search_by(|entry| entry.0.0.cmp(&symbol.0)).ok()?;
        Some(self.predicted[index].1)
    }
}

pub(super) struct Prefixes<'a> {
    usable: &'a Usable,
    /// By symbol: the heads that it can be all of, each with the derivations of its empty sibling.
    whole_in: Vec<Vec<(SymbolId, u8)>>,
    /// By symbol: the head and right child of each rule that it begins.
    left_in: Vec<Vec<(SymbolId, SymbolId)>>,
    states: Vec<State>,
    ids: BTreeMap<(Vec<Item>, u8), StateId>,
    /// By symbol, all false between calls.
    is_predicted: Vec<bool>,
}

impl<'a> Prefixes<'a> {
    /// State 0 is that of the empty prefix.
    pub(super) fn new(usable: &'a Usable, budget: &mut Budget) -> Result<Self, Limit> {
        let empties = empty_derivations(usable);
        let mut whole_in = vec![Vec::new(); usable.symbol_count()];
        let mut left_in = vec![Vec::new(); usable.symbol_count()];
        for (head, body) in usable.rules() {
            for (child, sibling) in usable.whole_children(body) {
                whole_in[child.index()].push((head, sibling.map_or(1, |s| empties[s.index()])));
            }
            if let Body::Binary(left, right) = body {
                left_in[left.index()].push((head, right));
            }
        }
        let is_predicted = vec![false; usable.symbol_count()];
        let mut prefixes = Self {
            usable,
            whole_in,
            left_in,
            states: Vec::new(),
            ids: BTreeMap::new(),
            is_predicted,
        };
        let predicted = prefixes.predict(vec![(0, usable.start)], budget)?;
        prefixes.states.push(State {
            items: Vec::new(),
            trees: empties[usable.start.index()],
            predicted,
        });
        Ok(prefixes)
    }

    pub(super) fn is_ambiguous(&self, state: StateId) -> bool {
        self.states[state].trees == MANY
    }

    /// The terminals that can come next, each with its head and the fewest letters after it.
    pub(super) fn terminals(
        &self,
        state: StateId,
    ) -> impl Iterator<Item = (TerminalId, SymbolId, u64)> {
        self.states[state].predicted.iter().flat_map(|&(head, after)| {
            self.usable.rules_of(head).iter().filter_map(move |body| match *body {
                Body::Terminal(terminal) => Some((terminal, head, after)),
                _ => None,
            })
        })
    }

    /// The state after a letter that each of `heads` derives.
    pub(super) fn step(
        &mut self,
        from: StateId,
        heads: &[SymbolId],
        budget: &mut Budget,
    ) -> Result<StateId, Limit> {
        let mut counts: BTreeMap<(SymbolId, StateId), u8> = BTreeMap::new();
        let mut news: Vec<_> = heads.iter().map(|&head| (head, from, 1)).collect();
        while let Some((symbol, origin, more)) = news.pop() {
            let count = counts.entry((symbol, origin)).or_insert(0);
            let gain = (MANY - *count).min(more);
            *count += gain;
            if gain == 0 {
                continue;
            }
            let (state, parents) = (&self.states[origin], &self.whole_in[symbol.index()]);
            let waiting =
                &state.items[state.items.partition_point(|item| item.awaited.0 < symbol.0)..];
            let before = news.len();
            for item in waiting.iter().take_while(|item| item.awaited.0 == symbol.0) {
                news.push((item.head, item.origin, gain * item.count));
            }
            for &(head, ways) in parents {
                news.extend(state.needed_after(head).map(|_| (head, origin, gain * ways)));
            }
            budget.spend(ITEM_STEPS * (1 + parents.len() + news.len() - before))?;
        }

        let mut items = Vec::new();
        for (&(symbol, origin), &count) in &counts {
            budget.spend(ITEM_STEPS * self.left_in[symbol.index()].len())?;
            for &(head, awaited) in &self.left_in[symbol.index()] {
                items.extend(self.states[origin].needed_after(head).map(|_| Item {
                    awaited,
                    head,
                    origin,
                    count,
                }));
            }
        }
        items.sort_unstable();
        self.intern(items, counts.get(&(self.usable.start, 0)).copied().unwrap_or(0), budget)
    }

    fn intern(
        &mut self,
        items: Vec<Item>,
        trees: u8,
        budget: &mut Budget,
    ) -> Result<StateId, Limit> {
        let key = (items, trees);
        budget.spend(ITEM_STEPS * 8)?;
        if let Some(&known) = self.ids.get(&key) {
            return Ok(known);
        }
        let seed =
            |item: &Item| Some((self.states[item.origin].needed_after(item.head)?, item.awaited));
        let predicted = self.predict(key.0.iter().filter_map(seed).collect(), budget)?;
        budget.charge(
            4 * size_of::<State>() + 2 * size_of_val(&key.0[..]) + size_of_val(&predicted[..]),
        )?;
        self.states.push(State { items: key.0.clone(), trees, predicted });
        self.ids.insert(key, self.states.len() - 1);
        Ok(self.states.len() - 1)
    }

    /// The left corners of the seeds, by Dijkstra's algorithm.
    fn predict(
        &mut self,
        seeds: Vec<(u64, SymbolId)>,
        budget: &mut Budget,
    ) -> Result<Vec<(SymbolId, u64)>, Limit> {
        let usable = self.usable;
        let mut queue: BinaryHeap<_> = seeds.into_iter().map(Reverse).collect();
        let (mut predicted, mut rules_seen) = (Vec::new(), 0);
        while let Some(Reverse((after, head))) = queue.pop() {
            if core::mem::replace(&mut self.is_predicted[head.index()], true) {
                continue;
            }
            predicted.push((head, after));
            rules_seen += usable.rules_of(head).len();
            for &body in usable.rules_of(head) {
                match body {
                    Body::Unit(child) => queue.push(Reverse((after, child))),
                    Body::Binary(left, right) => {
                        queue.push(Reverse((after.saturating_add(usable.shortest(right)), left)));
                        queue.extend(
                            (usable.shortest(left) == 0).then_some(Reverse((after, right))),
                        );
                    }
                    Body::Empty | Body::Terminal(_) => {}
                }
            }
        }
        predicted.iter().for_each(|(symbol, _)| self.is_predicted[symbol.index()] = false);
        predicted.sort_unstable_by_key(|entry| entry.0.0);
        budget.spend(ITEM_STEPS * 2 * rules_seen)?;
        Ok(predicted)
    }

    /// The fewest letters, but at least one, that make a word of this prefix.
    pub(super) fn distance_to_word(&self, state: StateId) -> u64 {
        self.terminals(state).map(|(_, _, after)| after.saturating_add(1)).min().unwrap_or(NO_WORD)
    }
}

/// By symbol: how many derivations the empty word has.
fn empty_derivations(usable: &Usable) -> Vec<u8> {
    let mut counts = vec![0; usable.symbol_count()];
    for component in usable.same_length_order().iter() {
        for symbol in
            component.nodes.iter().map(|&node| SymbolId(node)).filter(|&s| usable.shortest(s) == 0)
        {
            let empty_rules =
                usable.rules_of(symbol).iter().filter(|&&body| usable.shortest_with(body) == 0);
            let ways = empty_rules
                .map(|body| body.children().map(|child| counts[child.index()]).product::<u8>());
            counts[symbol.index()] =
                if component.is_cyclic { MANY } else { ways.fold(0, |sum, n| MANY.min(sum + n)) };
        }
    }
    counts
}
