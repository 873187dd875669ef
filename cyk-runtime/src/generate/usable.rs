//! The rules that can take part in a word, with the shortest word of each symbol.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::letters::Letters;
use crate::support::graph::Components;
use crate::support::int::narrow;
use crate::tables::{Body, Fact, SymbolId};

/// The shortest length of a symbol that has no word. Real lengths saturate just below it.
pub(crate) const NO_WORD: u64 = u64::MAX;

/// Only productive rules that the start symbol reaches are kept. A terminal that no letter matches
/// is not productive.
#[derive(Clone)]
pub(crate) struct Usable {
    pub(crate) start: SymbolId,
    rules: Vec<Vec<Body>>,
    shortest: Vec<u64>,
    shortest_rules: Vec<Body>,
}

impl Usable {
    /// The shortened grammar, whose derivations are those of the grammar as written.
    pub(crate) fn as_written(letters: &Letters<'_>, start: SymbolId) -> Self {
        let tables = letters.tables();
        let bodies = |symbol| tables.rules_of(symbol).map(|rule| tables.body(rule)).collect();
        Self::new(tables.symbols().map(bodies).collect(), start, letters)
    }

    /// The normal form, with a start symbol of its own that has the only empty rule.
    pub(crate) fn normal(letters: &Letters<'_>, start: SymbolId) -> Self {
        let tables = letters.tables();
        let mut rules = tables.normal_rules();
        let mut start_rules = rules[start.index()].clone();
        start_rules.extend(tables.is(start, Fact::Nullable).then_some(Body::Empty));
        rules.push(start_rules);
        Self::new(rules, SymbolId(narrow(tables.symbol_count())), letters)
    }

    fn new(mut all: Vec<Vec<Body>>, start: SymbolId, letters: &Letters<'_>) -> Self {
        for bodies in &mut all {
            bodies.retain(
                |body| !matches!(*body, Body::Terminal(t) if letters.matching(t).is_empty()),
            );
        }
        let mut usable = Self {
            start,
            rules: vec![Vec::new(); all.len()],
            shortest: vec![NO_WORD; all.len()],
            shortest_rules: vec![Body::Empty; all.len()],
        };
        usable.find_shortest(&all);
        let mut unexplored = vec![start];
        while let Some(head) = unexplored.pop() {
            for body in core::mem::take(&mut all[head.index()]) {
                if usable.shortest_with(body) != NO_WORD {
                    usable.rules[head.index()].push(body);
                    unexplored.extend(body.children());
                }
            }
        }
        usable
    }

    /// Knuth's generalization of Dijkstra's algorithm.
    fn find_shortest(&mut self, rules: &[Vec<Body>]) {
        let mut users = vec![Vec::new(); rules.len()];
        let mut queue = BinaryHeap::new();
        for (head, bodies) in (0..).map(SymbolId).zip(rules) {
            for (place, &body) in bodies.iter().enumerate() {
                body.children().for_each(|child| users[child.index()].push((head, place)));
                queue.push(Reverse((self.shortest_with(body), head, place)));
            }
        }
        while let Some(Reverse((length, head, place))) = queue.pop() {
            if length < self.shortest[head.index()] {
                self.shortest[head.index()] = length;
                self.shortest_rules[head.index()] = rules[head.index()][place];
                for &(user, place) in &users[head.index()] {
                    queue.push(Reverse((
                        self.shortest_with(rules[user.index()][place]),
                        user,
                        place,
                    )));
                }
            }
        }
    }

    pub(crate) fn symbol_count(&self) -> usize {
        self.rules.len()
    }

    pub(crate) fn rules_of(&self, head: SymbolId) -> &[Body] {
        &self.rules[head.index()]
    }

    pub(crate) fn rules(&self) -> impl Iterator<Item = (SymbolId, Body)> {
        let heads = (0..).map(SymbolId).zip(&self.rules);
        heads.flat_map(|(head, bodies)| bodies.iter().map(move |&body| (head, body)))
    }

    pub(crate) fn shortest(&self, symbol: SymbolId) -> u64 {
        self.shortest[symbol.index()]
    }

    /// Taking this rule for every symbol always ends, with a shortest word.
    pub(crate) fn shortest_rule(&self, symbol: SymbolId) -> Body {
        self.shortest_rules[symbol.index()]
    }

    pub(crate) fn shortest_with(&self, body: Body) -> u64 {
        let own = u64::from(matches!(body, Body::Terminal(_)));
        body.children().map(|child| self.shortest(child)).fold(own, |sum, length| {
            if sum.max(length) == NO_WORD {
                NO_WORD
            } else {
                sum.saturating_add(length).min(NO_WORD - 1)
            }
        })
    }

    /// The children that can derive all of their parent's word, each with its empty sibling.
    pub(crate) fn whole_children(
        &self,
        body: Body,
    ) -> impl Iterator<Item = (SymbolId, Option<SymbolId>)> {
        let pairs = match body {
            Body::Empty | Body::Terminal(_) => [None, None],
            Body::Unit(child) => [Some((child, None)), None],
            Body::Binary(left, right) => [Some((left, Some(right))), Some((right, Some(left)))],
        };
        pairs.into_iter().flatten().filter(|(_, other)| other.is_none_or(|o| self.shortest(o) == 0))
    }

    /// The symbols, each after those that can derive all of its word.
    pub(crate) fn same_length_order(&self) -> Components {
        let successors = |bodies: &Vec<Body>| {
            bodies
                .iter()
                .flat_map(|&body| self.whole_children(body))
                .map(|(child, _)| child.0)
                .collect()
        };
        Components::of(&self.rules.iter().map(successors).collect::<Vec<_>>())
    }
}

/// The ways to write `total` as a length from `left` plus one from `right`, given as the left
/// length. Both lists are ascending; the shorter is the one gone through.
pub(crate) fn divisions<'a>(
    left: &'a [u64],
    right: &'a [u64],
    total: u64,
) -> impl Iterator<Item = u64> + 'a {
    let by_left = left.len() <= right.len();
    let (few, many) = if by_left { (left, right) } else { (right, left) };
    let least = total.saturating_sub(many.last().copied().unwrap_or(0));
    few[few.partition_point(|&length| length < least)..]
        .iter()
        .take_while(move |&&length| length <= total)
        .filter(move |&&length| many.binary_search(&(total - length)).is_ok())
        .map(move |&length| if by_left { length } else { total - length })
}
