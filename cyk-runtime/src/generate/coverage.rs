//! Makes a small set of words that together use every usable alternative.
//!
//! The method resembles Purdom's sentence generator. Dijkstra's algorithm finds, for each symbol,
//! the path from the start symbol that puts the fewest letters around it. Each alternative that is
//! still uncovered then gets a word that follows this path. Off the path, the word takes other
//! uncovered alternatives while it is short, and the shortest rules otherwise.
//!
//! ```text
//! S -> A A;   A -> 'x' | 'y' | 'z';
//! ```
//!
//! The first target is `A -> 'z'`. The path leads to the first `A`, and the second `A` takes the
//! uncovered `'x'`, which gives `zx`. Only `A -> 'y'` is left, and it gets the word `yx`.

use alloc::vec;
use alloc::vec::Vec;

use super::letters::{Code, Letters};
use super::ordering::{Queue, sort};
use super::rule::Rule;
use super::usable::{Form, UsableGrammar};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Body, Fact, SymbolId};

/// A word takes in further uncovered rules only while it stays this short, so that it is still
/// easy to read and quick to parse.
const COMFORTABLE_LENGTH: u64 = 40;

// These are the values of `Coverage::status`. They are numbers so that the map has a type that the
// crate compiles anyway.
const COVERED: u32 = 0;
const UNCOVERED: u32 = 1;

/// One rule on a path down from the start symbol.
#[derive(Clone, Copy)]
struct PathStep {
    head: SymbolId,
    rule: Rule,
    /// The index of the child where the path goes on, or `None` if the path ends with this rule.
    child: Option<usize>,
}

/// Returns words that together use every alternative that is worth covering, the shortest first.
pub(crate) fn covering_words(
    letters: &Letters<'_>,
    start: SymbolId,
    budget: &mut Budget,
) -> Result<Vec<Vec<Code>>, Limit> {
    let grammar = &UsableGrammar::new(letters, start, Form::Written, budget)?;
    let (parents, nearest_first) = find_paths(grammar);
    let mut coverage = Coverage { grammar, parents, status: Map::default() };
    // Several rules may be copies of one alternative. The copy nearest the start is the target.
    let mut targets = Vec::new();
    for head in nearest_first {
        for &rule in grammar.rules_of(head) {
            let alternative = coverage.alternative_of(rule);
            if coverage.is_worth_covering(rule) && coverage.status.get(alternative).is_none() {
                coverage.status.insert(alternative, UNCOVERED, budget)?;
                targets.push(PathStep { head, rule, child: None });
            }
        }
    }
    let mut words = Vec::new();
    // The farthest targets go first, because their words cover the rules on the way.
    while let Some(target) = targets.pop() {
        if coverage.is_uncovered(target.rule) {
            let word = coverage.word_using(target, budget)?;
            words.push((word.len(), word));
        }
    }
    sort(&mut words);
    words.dedup();
    Ok(words.iter().map(|(_, word)| grammar.spell(word)).collect())
}

/// Finds the path to each symbol that puts the fewest letters around it. Returns the last step of
/// each symbol's path, and the symbols in the order in which they were reached.
fn find_paths(grammar: &UsableGrammar<'_>) -> (Vec<Option<PathStep>>, Vec<SymbolId>) {
    let mut parents = vec![None; grammar.symbol_count()];
    let mut is_reached = vec![false; grammar.symbol_count()];
    let mut order = Vec::new();
    // An entry of the queue names its step by an index in this list. The start symbol has no step.
    let mut steps = vec![None];
    let mut queue = Queue::default();
    queue.push(0, grammar.start.0, 0);
    while let Some((letters_around, head, step)) = queue.pop() {
        let head = SymbolId(head);
        if is_reached[head.index()] {
            continue;
        }
        is_reached[head.index()] = true;
        parents[head.index()] = steps[step as usize];
        order.push(head);
        for &rule in grammar.rules_of(head) {
            for (child, symbol) in rule.body.children().enumerate() {
                let beside = grammar.shortest_with(rule.body) - grammar.shortest(symbol);
                queue.push(letters_around.saturating_add(beside), symbol.0, steps.len() as u64);
                steps.push(Some(PathStep { head, rule, child: Some(child) }));
            }
        }
    }
    (parents, order)
}

/// Makes words, and records which alternatives they have used.
struct Coverage<'a> {
    grammar: &'a UsableGrammar<'a>,
    /// For each symbol, the last step of the path to it. The start symbol has none.
    parents: Vec<Option<PathStep>>,
    /// Maps an alternative as written to `COVERED` or `UNCOVERED`.
    status: Map<2, u32>,
}

impl Coverage<'_> {
    /// Returns the symbol and the number of the alternative, as written, that a rule comes from.
    fn alternative_of(&self, rule: Rule) -> [u32; 2] {
        let tables = self.grammar.letters.tables();
        let id = rule.origin.unwrap_or_default();
        [tables.as_written(tables.head(id)).0, tables.alternative(id) as u32]
    }

    /// Returns whether some word should use the rule. The helpers that shorten long rules are no
    /// alternatives of the user's. A repetition has a rule for each number of rounds, and only the
    /// least number, one more and the greatest are covered.
    fn is_worth_covering(&self, rule: Rule) -> bool {
        let tables = self.grammar.letters.tables();
        let id = rule.origin.unwrap_or_default();
        let head = tables.head(id);
        let is_last = id.0 + 1 == tables.first_rules[head.index() + 1];
        let is_extreme = tables.alternative(id) < 2 || is_last;
        !tables.is(head, Fact::Prefix) && (is_extreme || !tables.is(head, Fact::Repetition))
    }

    fn is_uncovered(&self, rule: Rule) -> bool {
        self.status.get(self.alternative_of(rule)) == Some(UNCOVERED)
    }

    /// Derives a word that uses the target's rule, and marks every rule that it uses as covered.
    fn word_using(&mut self, target: PathStep, budget: &mut Budget) -> Result<Vec<Code>, Limit> {
        let grammar = self.grammar;
        // The path is listed from the target upwards, so the derivation pops its steps in order.
        let mut path = Vec::new();
        let mut length = grammar.shortest(grammar.start);
        let mut next = Some(target);
        while let Some(step) = next {
            path.push(step);
            length = length.saturating_add(grammar.excess(step.head, step.rule));
            next = self.parents[step.head.index()];
        }
        budget.require(u128::from(length) * size_of::<Code>() as u128)?;

        let mut word = Vec::new();
        let mut pending = vec![(grammar.start, true)];
        while let Some((symbol, is_on_path)) = pending.pop() {
            budget.spend(2 * cost::QUEUE)?;
            let (rule, child_on_path) = if is_on_path && let Some(step) = path.pop() {
                (step.rule, step.child)
            } else if let Some(rule) = self.choose_rule(symbol, &mut length) {
                (rule, None)
            } else {
                continue;
            };
            self.status.insert(self.alternative_of(rule), COVERED, budget)?;
            match rule.body {
                Body::Empty => {}
                Body::Terminal(terminal) => word.push(grammar.simplest(terminal)),
                Body::Unit(child) => pending.push((child, child_on_path == Some(0))),
                Body::Binary(left, right) => {
                    pending.push((right, child_on_path == Some(1)));
                    pending.push((left, child_on_path == Some(0)));
                }
            }
        }
        budget.charge(size_of_val(&word[..]))?;
        Ok(word)
    }

    /// Chooses the first uncovered rule if the word has room for it, and then updates the word's
    /// `length`. Otherwise it chooses the shortest rule, or `None` if the symbol can be left empty.
    fn choose_rule(&self, symbol: SymbolId, length: &mut u64) -> Option<Rule> {
        let grammar = self.grammar;
        if let Some(&rule) = grammar.rules_of(symbol).iter().find(|&&rule| self.is_uncovered(rule))
        {
            let longer = length.saturating_add(grammar.excess(symbol, rule));
            if longer <= COMFORTABLE_LENGTH.max(*length) {
                *length = longer;
                return Some(rule);
            }
        }
        if grammar.shortest(symbol) == 0 { None } else { Some(grammar.shortest_rule(symbol)) }
    }
}
