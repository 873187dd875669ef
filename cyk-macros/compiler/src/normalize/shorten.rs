//! Pass 3: no right side has more than two symbols.
//!
//! ```text
//! A -> W X Y | W X Z        A -> P Y | P Z;  P -> W X
//! ```
//!
//! Shortening from the left makes each helper a prefix of one nonterminal's rules, so it can begin
//! wherever that one can, and no right child is ever a prefix.

use std::collections::HashMap;

use cyk_runtime::__private::Item;

use crate::bnf::{Bnf, Role};

pub(super) fn run(bnf: &mut Bnf) {
    for head in bnf.symbols() {
        let mut rules = std::mem::take(&mut bnf.rules[head.index()]);
        let mut prefixes = HashMap::new();
        for items in &mut rules {
            let [first, ref middle @ .., last] = items[..] else { continue };
            let prefix = middle.iter().fold(first, |shorter, &next| {
                let extend =
                    || Item::Symbol(bnf.add_symbol(Role::Prefix(head), vec![vec![shorter, next]]));
                *prefixes.entry((shorter, next)).or_insert_with(extend)
            });
            *items = vec![prefix, last];
        }
        bnf.rules[head.index()] = rules;
    }
}
