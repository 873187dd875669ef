//! Finds a shortest word of each symbol, for the example inputs in messages about conflicts.
//!
//! A *word* of a symbol is an input that it derives, kept as the class of each input symbol.
//!
//! This is Knuth's generalization of Dijkstra's algorithm (1977). A rule is queued once all the
//! symbols of its right side have words. The queued rule with the shortest word is taken next, and
//! gives that word to its *head*, the symbol on its left side, unless the head already has one.
//!
//! ```text
//! S -> A A | 'x' S;      At first only `A -> 'a'` is queued, and gives `A` the word "a".
//! A -> 'a' | S;          That queues `S -> A A`, which gives `S` the word "aa".
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cyk_runtime::__private::{Body, RuleId, SymbolId, Tables, to_u32};

use super::input::LrInput;

/// A word is cut off after this many symbols, as even a shortest word can be exponentially long.
/// An example with such a word may not lead to its conflict, but the parser is not affected.
const LONGEST_WORD: usize = 200;

/// A queue that gives the least length first. An entry is `(length, rule, 0)` in this file, and
/// `(length, state, 0)` or `(length, state, slot)` in `example.rs`, where a *slot* is one of an LR
/// state's sets of lookahead. The unused 0 gives all three the same type, so that rustc compiles
/// only one heap.
pub(super) type ShortestFirst = BinaryHeap<Reverse<(usize, usize, usize)>>;

/// Returns, by symbol, the classes of a shortest word, or `None` if the symbol derives no word.
pub(super) fn shortest_words(input: LrInput<'_>) -> Vec<Option<Vec<u32>>> {
    let tables = input.tables;
    let symbol_count = tables.facts.len();
    let mut rules: Vec<RuleId> = Vec::new();
    for symbol in 0..to_u32(symbol_count) {
        for rule in input.productive_rules(SymbolId(symbol)) {
            rules.push(rule);
        }
    }
    let mut words = vec![None; symbol_count];
    // By symbol: the indices of the rules that have it in their right side.
    let mut users = vec![Vec::new(); symbol_count];
    let mut queue = ShortestFirst::new();
    for (index, &rule) in rules.iter().enumerate() {
        for child in tables.body(rule).children() {
            users[child.index()].push(index);
        }
        if let Some(word) = word_of_rule(tables, rule, &words) {
            queue.push(Reverse((word.len(), index, 0)));
        }
    }
    while let Some(Reverse((_, index, _))) = queue.pop() {
        let head = tables.head(rules[index]).index();
        if words[head].is_some() {
            continue;
        }
        words[head] = word_of_rule(tables, rules[index], &words);
        for &user in &users[head] {
            if let Some(word) = word_of_rule(tables, rules[user], &words) {
                queue.push(Reverse((word.len(), user, 0)));
            }
        }
    }
    words
}

/// Returns the best of these classes to show in a message. Class 0 holds whatever the grammar does
/// not name, so any other reads better. The result is 0 only if there is no other.
pub(super) fn most_readable(classes: &[u32]) -> u32 {
    *classes.iter().find(|&&class| class != 0).unwrap_or(&0)
}

/// Joins the words of a rule's symbols, or returns `None` if one of them has no word yet.
fn word_of_rule(tables: &Tables<'_>, rule: RuleId, words: &[Option<Vec<u32>>]) -> Option<Vec<u32>> {
    let body = tables.body(rule);
    if let Body::Terminal(terminal) = body {
        return Some(vec![most_readable(tables.terminal_classes.get(terminal.0))]);
    }
    let mut word = Vec::new();
    for child in body.children() {
        word.extend_from_slice(words[child.index()].as_ref()?);
    }
    word.truncate(LONGEST_WORD);
    Some(word)
}
