//! An automaton over prefixes, built on demand, that knows whether a word has two trees.
//!
//! A state is an Earley column over the shortened grammar, with each item's derivations counted as
//! one or many. Items name their origins by state, not by position, so prefixes with the same
//! future are one state.

use alloc::vec;
use alloc::vec::Vec;

use super::interner::Interner;
use super::ordering::{Queue, sort};
use super::usable::{NO_WORD, Usable};
use crate::support::budget::Budget;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Body, SymbolId, TerminalId};

/// Derivations are counted up to this.
const MANY: u32 = 2;
/// What handling one item or prediction costs, in steps.
const ITEM_STEPS: usize = 16;

pub(super) type StateId = u32;

/// `[awaited, head, origin, count]`, for `head -> B awaited` where `B` began at `origin` and has
/// `count` derivations.
type Item = [u32; 4];

struct State {
    trees: u32,
    /// Each symbol that can begin here, with the fewest letters that must follow it. Ascending.
    predicted: Vec<(SymbolId, u64)>,
}

impl State {
    fn needed_after(&self, symbol: SymbolId) -> Option<u64> {
        let index = self.predicted.binary_search_by(|entry| entry.0.0.cmp(&symbol.0)).ok()?;
        Some(self.predicted[index].1)
    }
}

pub(super) struct Prefixes<'t> {
    pub(super) usable: Usable<'t>,
    /// By symbol: the heads that it can be all of, each with the derivations of its empty sibling.
    whole_in: Vec<Vec<(SymbolId, u32)>>,
    /// By symbol: the head and right child of each rule that it begins.
    left_in: Vec<Vec<(SymbolId, SymbolId)>>,
    states: Vec<State>,
    /// By state: its items in order, and then its `trees`.
    keys: Interner,
    /// For `step`: the derivations of a symbol from an origin.
    counts: Map<2, u32>,
    /// By symbol, all false between calls.
    is_predicted: Vec<bool>,
}

impl<'t> Prefixes<'t> {
    /// State 0 is that of the empty prefix.
    pub(super) fn new(usable: Usable<'t>, budget: &mut Budget) -> Result<Self, Limit> {
        let empties = empty_derivations(&usable);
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
        let (states, keys, counts) = Default::default();
        let (mut seeds, trees) = (Queue::default(), empties[usable.start.index()]);
        seeds.push(0, usable.start.0, 0);
        let mut this = Self { usable, whole_in, left_in, states, keys, counts, is_predicted };
        // No other state has the empty key.
        this.keys.number(&[], budget)?;
        this.add_state(trees, seeds, budget)?;
        Ok(this)
    }

    pub(super) fn is_ambiguous(&self, state: StateId) -> bool {
        self.states[to_usize(state)].trees == MANY
    }

    /// The terminals that can come next, each with its head and the fewest letters after it.
    pub(super) fn terminals(
        &self,
        state: StateId,
    ) -> impl Iterator<Item = (TerminalId, SymbolId, u64)> {
        self.states[to_usize(state)].predicted.iter().flat_map(|&(head, after)| {
            self.usable.rules_of(head).iter().filter_map(move |rule| match rule.body {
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
        self.counts.clear();
        let mut ended = Vec::new();
        let mut news: Vec<_> = heads.iter().map(|&head| (head, from, 1)).collect();
        while let Some((symbol, origin, more)) = news.pop() {
            let count = self.counts.entry([symbol.0, origin], 0, budget)?;
            ended.extend((*count == 0).then_some((symbol, origin)));
            let gain = (MANY - *count).min(more);
            *count += gain;
            if gain == 0 {
                continue;
            }
            let items: &[Item] = self.keys.lists[to_usize(origin)].as_chunks().0;
            let waiting = &items[items.partition_point(|item| item[0] < symbol.0)..];
            let (before, parents) = (news.len(), &self.whole_in[symbol.index()]);
            for &[_, head, origin, count] in waiting.iter().take_while(|item| item[0] == symbol.0) {
                news.push((SymbolId(head), origin, gain * count));
            }
            for &(head, ways) in parents {
                let after = self.states[to_usize(origin)].needed_after(head);
                news.extend(after.map(|_| (head, origin, gain * ways)));
            }
            budget.spend(ITEM_STEPS * (1 + parents.len() + news.len() - before))?;
        }

        let (mut items, mut seeds) = (Vec::<Item>::new(), Queue::default());
        let count_of = |symbol: SymbolId, origin| self.counts.get([symbol.0, origin]).unwrap_or(0);
        for (symbol, origin) in ended {
            budget.spend(ITEM_STEPS * self.left_in[symbol.index()].len())?;
            for &(head, awaited) in &self.left_in[symbol.index()] {
                if let Some(after) = self.states[to_usize(origin)].needed_after(head) {
                    items.push([awaited.0, head.0, origin, count_of(symbol, origin)]);
                    seeds.push(after, awaited.0, 0);
                }
            }
        }
        sort(&mut items);
        budget.spend(ITEM_STEPS * 8)?;
        let trees = count_of(self.usable.start, 0);
        let state = self.keys.number(&[items.as_flattened(), &[trees]].concat(), budget)?;
        if state == to_u32(self.states.len()) {
            self.add_state(trees, seeds, budget)?;
        }
        Ok(state)
    }

    /// Predicts the left corners of the symbols in the queue, by Dijkstra's algorithm. The state is
    /// added even if the budget ends, so that another search can go on with this automaton.
    fn add_state(
        &mut self,
        trees: u32,
        mut queue: Queue,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let usable = &self.usable;
        let (mut predicted, mut rules_seen) = (Vec::new(), 0);
        while let Some((after, head, _)) = queue.pop() {
            if core::mem::replace(&mut self.is_predicted[to_usize(head)], true) {
                continue;
            }
            predicted.push((SymbolId(head), after));
            for rule in usable.rules_of(SymbolId(head)) {
                rules_seen += 1;
                match rule.body {
                    Body::Unit(child) => queue.push(after, child.0, 0),
                    Body::Binary(left, right) => {
                        queue.push(after.saturating_add(usable.shortest(right)), left.0, 0);
                        if usable.shortest(left) == 0 {
                            queue.push(after, right.0, 0);
                        }
                    }
                    Body::Empty | Body::Terminal(_) => {}
                }
            }
        }
        predicted.iter().for_each(|(symbol, _)| self.is_predicted[symbol.index()] = false);
        sort(&mut predicted);
        let bytes = 2 * size_of::<State>() + size_of_val(&predicted[..]);
        self.states.push(State { trees, predicted });
        budget.charge(bytes)?;
        budget.spend(ITEM_STEPS * 2 * rules_seen)
    }

    /// The fewest letters, but at least one, that make a word of this prefix.
    pub(super) fn distance_to_word(&self, state: StateId) -> u64 {
        self.terminals(state).map(|(_, _, after)| after.saturating_add(1)).min().unwrap_or(NO_WORD)
    }
}

/// By symbol: how many derivations the empty word has.
fn empty_derivations(usable: &Usable<'_>) -> Vec<u32> {
    let mut counts = vec![0; usable.symbol_count()];
    for component in usable.same_length_order().iter() {
        for symbol in
            component.nodes.iter().map(|&node| SymbolId(node)).filter(|&s| usable.shortest(s) == 0)
        {
            let bodies = usable.rules_of(symbol).iter().map(|rule| rule.body);
            let empty_rules = bodies.filter(|&body| usable.shortest_with(body) == 0);
            let ways = empty_rules
                .map(|body| body.children().map(|child| counts[child.index()]).product::<u32>());
            counts[symbol.index()] =
                if component.is_cyclic { MANY } else { ways.fold(0, |sum, n| MANY.min(sum + n)) };
        }
    }
    counts
}
