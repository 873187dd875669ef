//! A small set of words that together use every usable alternative.

use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::letters::{Code, Letters};
use super::usable::Usable;
use crate::budget::Budget;
use crate::limits::Limit;
use crate::tables::{Body, Fact, SymbolId};

/// A word takes in further uncovered rules only while it stays this short, so that it is still
/// easy to read and quick to parse.
const COMFORTABLE_LENGTH: u64 = 40;
/// Of a repetition, the least number of rounds and one more are covered.
const REPETITION_RULES: usize = 2;

/// A rule, by its head and its place among the head's usable rules.
type Rule = (SymbolId, usize);

/// How the start symbol reaches a symbol with the least around it: as which child of which rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    rule: Rule,
    child: usize,
}

pub(crate) fn covering_words(
    letters: &Letters<'_>,
    start: SymbolId,
    budget: &mut Budget,
) -> Result<Vec<Vec<Code>>, Limit> {
    let usable = Usable::as_written(letters, start);
    let (ways, order) = find_ways(&usable);
    let uncovered = order.iter().flat_map(|&head| {
        let is_repetition = letters.tables().is(head, Fact::Repetition);
        let wanted = if is_repetition { REPETITION_RULES } else { usize::MAX };
        (0..usable.rules_of(head).len().min(wanted)).map(move |place| (head, place))
    });
    // The farthest first, as their words cover the rules on the way.
    let targets: Vec<Rule> = uncovered.rev().collect();
    let mut cover =
        Cover { letters, usable: &usable, ways, uncovered: targets.iter().copied().collect() };
    let mut words = Vec::new();
    for target in targets {
        if cover.uncovered.contains(&target) {
            words.push(cover.word_using(target, budget)?);
        }
    }
    words.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    words.dedup();
    Ok(words)
}

/// By Dijkstra's algorithm. Also gives the symbols in the order reached.
fn find_ways(usable: &Usable) -> (Vec<Option<Way>>, Vec<SymbolId>) {
    let mut ways = vec![None; usable.symbol_count()];
    let mut is_reached = vec![false; usable.symbol_count()];
    let mut order = Vec::new();
    let mut queue = BinaryHeap::from([Reverse((0_u64, usable.start, None))]);
    while let Some(Reverse((around, head, way))) = queue.pop() {
        if core::mem::replace(&mut is_reached[head.index()], true) {
            continue;
        }
        ways[head.index()] = way;
        order.push(head);
        for (place, &body) in usable.rules_of(head).iter().enumerate() {
            for (child, symbol) in body.children().enumerate() {
                let beside = usable.shortest_with(body) - usable.shortest(symbol);
                let way = Way { rule: (head, place), child };
                queue.push(Reverse((around.saturating_add(beside), symbol, Some(way))));
            }
        }
    }
    (ways, order)
}

struct Cover<'a> {
    letters: &'a Letters<'a>,
    usable: &'a Usable,
    ways: Vec<Option<Way>>,
    uncovered: BTreeSet<Rule>,
}

impl Cover<'_> {
    fn word_using(&mut self, target: Rule, budget: &mut Budget) -> Result<Vec<Code>, Limit> {
        let usable = self.usable;
        // From the target up to the start symbol. No child of the target is on the way.
        let last = Way { rule: target, child: usize::MAX };
        let mut path: Vec<Way> =
            core::iter::successors(Some(last), |way| self.ways[way.rule.0.index()]).collect();
        let mut length = path.iter().fold(usable.shortest(usable.start), |sum, way| {
            sum.saturating_add(self.excess(way.rule))
        });
        budget.require(u128::from(length) * size_of::<Code>() as u128)?;

        let mut word = Vec::new();
        let mut pending = vec![(usable.start, true)];
        while let Some((symbol, is_on_path)) = pending.pop() {
            budget.spend(16)?;
            let way = if is_on_path { path.pop() } else { None };
            let Some(rule) = way.map(|way| way.rule).or_else(|| self.choose(symbol, &mut length))
            else {
                continue;
            };
            self.uncovered.remove(&rule);
            let body = usable.rules_of(symbol)[rule.1];
            if let Body::Terminal(terminal) = body {
                word.push(self.letters.simplest(self.letters.matching(terminal)));
            }
            let from = pending.len();
            let children = body.children().enumerate();
            pending.extend(
                children.map(|(child, symbol)| (symbol, way.is_some_and(|way| way.child == child))),
            );
            pending[from..].reverse();
        }
        budget.charge(size_of_val(&word[..]))?;
        Ok(word)
    }

    /// An uncovered rule if there is room for it, else the shortest. `None` is for the empty word,
    /// whose tree is not worth going through.
    fn choose(&self, symbol: SymbolId, length: &mut u64) -> Option<Rule> {
        if let Some(&rule) = self.uncovered.range((symbol, 0)..=(symbol, usize::MAX)).next()
            && length.saturating_add(self.excess(rule)) <= COMFORTABLE_LENGTH.max(*length)
        {
            *length += self.excess(rule);
            return Some(rule);
        }
        let shortest = self.usable.shortest_rule(symbol);
        let place = self.usable.rules_of(symbol).iter().position(|&body| body == shortest)?;
        (self.usable.shortest(symbol) > 0).then_some((symbol, place))
    }

    /// How much longer than the shortest this rule makes its head's word.
    fn excess(&self, (head, place): Rule) -> u64 {
        self.usable.shortest_with(self.usable.rules_of(head)[place]) - self.usable.shortest(head)
    }
}
