//! Pass 4 removes the empty rules. Only the new start symbol keeps one, if it is nullable.
//!
//! As in the textbook, each rule is copied with a nullable symbol left out. No right side has more
//! than two symbols by now, so each rule gets at most two copies.
//!
//! ```text
//! A -> B C;  B -> 'b' | ()        A -> B C | C;  B -> 'b'
//! ```
//!
//! Rules that derive no word are removed too. Whatever the recognizer then expects can really
//! follow, so it notices an error at the first symbol that cannot be right.

use std::collections::HashSet;

use cyk_runtime::__private::Item;

use crate::bnf::{Bnf, Role, reachable, symbols_in};

pub(super) fn run(shortened: &Bnf) -> Bnf {
    let nullable = shortened.nullable();
    let is_nullable = |item: Item| matches!(item, Item::Symbol(symbol) if nullable[symbol.index()]);
    let mut bnf = shortened.clone();
    for rules in &mut bnf.rules {
        for items in std::mem::take(rules) {
            match items[..] {
                [] => {}
                [left, right] => {
                    rules.push(items);
                    if is_nullable(right) {
                        rules.push(vec![left]);
                    }
                    if is_nullable(left) {
                        rules.push(vec![right]);
                    }
                }
                _ => rules.push(items),
            }
        }
        drop_duplicates(rules);
    }
    bnf.drop_unproductive();
    drop_unused_helpers(&mut bnf);
    if nullable[bnf.new_start.index()] {
        bnf.rules[bnf.new_start.index()].push(Vec::new());
    }
    bnf
}

/// Keeps the first of each set of equal right sides. Each must have one or two items.
fn drop_duplicates(rules: &mut Vec<Vec<Item>>) {
    if rules.len() > 1 {
        let mut seen = HashSet::new();
        rules.retain(|items| seen.insert((items[0], items.get(1).copied())));
    }
}

/// Removes the rules of the helper symbols that no named symbol uses any more.
///
/// The recognizer tries a prefix wherever it tries the prefix's owner. An unused prefix would
/// still match, and make input that is already wrong look as if it could be completed.
fn drop_unused_helpers(bnf: &mut Bnf) {
    let mut roots = Vec::new();
    for symbol in bnf.symbols() {
        if matches!(bnf.roles[symbol.index()], Role::Named | Role::Start) {
            roots.push(symbol);
        }
    }
    let is_used = reachable(&bnf.graph(symbols_in), roots);
    for symbol in bnf.symbols() {
        if !is_used[symbol.index()] {
            bnf.rules[symbol.index()].clear();
        }
    }
}
