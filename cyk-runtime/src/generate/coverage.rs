//! A small set of words that together use every usable alternative.

use alloc::vec;
use alloc::vec::Vec;

use super::letters::{Code, Letters};
use super::ordering::{Queue, sort};
use super::usable::{Form, Rule, Usable};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::to_usize;
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Body, Fact, SymbolId};

/// A word takes in further uncovered rules only while it stays this short, so that it is still
/// easy to read and quick to parse.
const COMFORTABLE_LENGTH: u64 = 40;

/// How the start symbol reaches a symbol with the least around it: as which child of which rule.
#[derive(Clone, Copy)]
struct Way {
    head: SymbolId,
    rule: Rule,
    child: usize,
}

pub(crate) fn covering_words(
    letters: &Letters<'_>,
    start: SymbolId,
    budget: &mut Budget,
) -> Result<Vec<Vec<Code>>, Limit> {
    let usable = &Usable::new(letters, start, Form::Written, budget)?;
    let (ways, order) = find_ways(usable);
    let mut cover = Cover { usable, ways, uncovered: Map::default() };
    // Of an alternative's instances, the one nearest to the start symbol is aimed at.
    let mut targets = Vec::new();
    for head in order {
        for &rule in usable.rules_of(head) {
            if cover.is_worth_covering(rule) && cover.uncovered.get(cover.written(rule)).is_none() {
                cover.uncovered.insert(cover.written(rule), 1, budget)?;
                targets.push(Way { head, rule, child: usize::MAX });
            }
        }
    }
    let mut words = Vec::new();
    // The farthest first, as their words cover the rules on the way.
    for target in targets.into_iter().rev() {
        if cover.is_uncovered(target.rule) {
            let word = cover.word_using(target, budget)?;
            words.push((word.len(), word));
        }
    }
    sort(&mut words);
    words.dedup();
    Ok(words.iter().map(|(_, word)| usable.spell(word)).collect())
}

/// By Dijkstra's algorithm. Also gives the symbols in the order reached.
fn find_ways(usable: &Usable<'_>) -> (Vec<Option<Way>>, Vec<SymbolId>) {
    let mut ways = vec![None; usable.symbol_count()];
    let mut is_reached = vec![false; usable.symbol_count()];
    let (mut order, mut offered, mut queue) = (Vec::new(), vec![None], Queue::default());
    queue.push(0, usable.start.0, 0);
    while let Some((around, head, way)) = queue.pop() {
        if core::mem::replace(&mut is_reached[to_usize(head)], true) {
            continue;
        }
        let head = SymbolId(head);
        ways[head.index()] = offered[way as usize];
        order.push(head);
        for &rule in usable.rules_of(head) {
            for (child, symbol) in rule.body.children().enumerate() {
                let beside = usable.shortest_with(rule.body) - usable.shortest(symbol);
                queue.push(around.saturating_add(beside), symbol.0, offered.len() as u64);
                offered.push(Some(Way { head, rule, child }));
            }
        }
    }
    (ways, order)
}

struct Cover<'a> {
    usable: &'a Usable<'a>,
    ways: Vec<Option<Way>>,
    /// By alternative as written: 1 until a word uses it.
    uncovered: Map<2, u32>,
}

impl Cover<'_> {
    fn written(&self, rule: Rule) -> [u32; 2] {
        let (tables, id) = (self.usable.letters.tables(), rule.origin.unwrap_or_default());
        [tables.as_written(tables.head(id)).0, tables.alternative(id) as u32]
    }

    /// A prefix is no alternative. Of a repetition, the least number of rounds, one more and the
    /// most are covered.
    fn is_worth_covering(&self, rule: Rule) -> bool {
        let (tables, id) = (self.usable.letters.tables(), rule.origin.unwrap_or_default());
        let (head, is_early) = (tables.head(id), tables.alternative(id) < 2);
        let is_extreme = is_early || id.0 + 1 == tables.first_rules[head.index() + 1];
        !tables.is(head, Fact::Prefix) && (is_extreme || !tables.is(head, Fact::Repetition))
    }

    fn is_uncovered(&self, rule: Rule) -> bool {
        self.uncovered.get(self.written(rule)) == Some(1)
    }

    /// No child of the target is on the way.
    fn word_using(&mut self, target: Way, budget: &mut Budget) -> Result<Vec<Code>, Limit> {
        let usable = self.usable;
        let mut path: Vec<Way> =
            core::iter::successors(Some(target), |way| self.ways[way.head.index()]).collect();
        let mut length = path.iter().fold(usable.shortest(usable.start), |sum, way| {
            sum.saturating_add(usable.excess(way.head, way.rule))
        });
        budget.require(u128::from(length) * size_of::<Code>() as u128)?;

        let mut word = Vec::new();
        let mut pending = vec![(usable.start, true)];
        while let Some((symbol, is_on_path)) = pending.pop() {
            budget.spend(2 * cost::QUEUE)?;
            let way = if is_on_path { path.pop() } else { None };
            let Some(rule) = way.map(|way| way.rule).or_else(|| self.choose(symbol, &mut length))
            else {
                continue;
            };
            self.uncovered.insert(self.written(rule), 0, budget)?;
            if let Body::Terminal(terminal) = rule.body {
                word.push(usable.simplest(terminal));
            }
            let from = pending.len();
            for (child, symbol) in rule.body.children().enumerate() {
                pending.insert(from, (symbol, way.is_some_and(|way| way.child == child)));
            }
        }
        budget.charge(size_of_val(&word[..]))?;
        Ok(word)
    }

    /// An uncovered rule if there is room for it, else the shortest. `None` is for the empty word,
    /// whose tree is not worth going through.
    fn choose(&self, symbol: SymbolId, length: &mut u64) -> Option<Rule> {
        let usable = self.usable;
        if let Some(&rule) = usable.rules_of(symbol).iter().find(|&&rule| self.is_uncovered(rule))
            && let longer = length.saturating_add(usable.excess(symbol, rule))
            && longer <= COMFORTABLE_LENGTH.max(*length)
        {
            *length = longer;
            return Some(rule);
        }
        (usable.shortest(symbol) > 0).then(|| usable.shortest_rule(symbol))
    }
}
