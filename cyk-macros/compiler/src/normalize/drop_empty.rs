//! Pass 4: only the start symbol has an empty rule.
//!
//! ```text
//! A -> B C;  B -> 'b' | ()        A -> B C | C;  B -> 'b'
//! ```
//!
//! What can derive no word goes too, so that whatever the recognizer waits for can really come.

use std::collections::HashSet;

use cyk_runtime::__private::Item;

use crate::bnf::{Bnf, Role, reachable, symbols_in};

pub(super) fn run(shortened: &Bnf) -> Bnf {
    let nullable = shortened.nullable();
    let is_nullable = |item: Item| matches!(item, Item::Symbol(symbol) if nullable[symbol.index()]);
    let mut bnf = shortened.clone();
    for rules in &mut bnf.rules {
        for items in std::mem::take(rules) {
            let shorter = match items[..] {
                [] => continue,
                [left, right] => {
                    [is_nullable(right).then_some(left), is_nullable(left).then_some(right)]
                }
                _ => [None, None],
            };
            rules.push(items);
            rules.extend(shorter.into_iter().flatten().map(|only| vec![only]));
        }
        if rules.len() > 1 {
            let mut seen = HashSet::new();
            rules.retain(|items| seen.insert((items[0], items.get(1).copied())));
        }
    }
    bnf.drop_unproductive();
    drop_unused_helpers(&mut bnf);
    if nullable[bnf.new_start.index()] {
        bnf.rules[bnf.new_start.index()].push(Vec::new());
    }
    bnf
}

/// A prefix is predicted along with its owner, so one that leads nowhere would keep hope alive.
fn drop_unused_helpers(bnf: &mut Bnf) {
    let roots = bnf
        .symbols()
        .filter(|symbol| matches!(bnf.roles[symbol.index()], Role::Named | Role::Start));
    let is_used = reachable(&bnf.graph(symbols_in), roots);
    bnf.rules
        .iter_mut()
        .zip(is_used)
        .filter(|(_, is_used)| !is_used)
        .for_each(|(rules, _)| rules.clear());
}
