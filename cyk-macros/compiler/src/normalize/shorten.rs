//! Pass 3 shortens every right side to at most two symbols, which textbooks call binarization.
//!
//! The first two symbols of a long rule are replaced with a helper, again and again. The rules of
//! one nonterminal share a helper as far as they begin alike.
//!
//! ```text
//! A -> W X Y | W X Z        A -> P Y | P Z;  P -> W X
//! ```
//!
//! Working from the left makes each helper a prefix of one nonterminal's rules. So a helper can
//! begin wherever that nonterminal can, and the second symbol of a rule is never such a helper.

use std::collections::HashMap;

use cyk_runtime::__private::Item;

use crate::bnf::{Bnf, Role};

pub(super) fn run(bnf: &mut Bnf) {
    for head in bnf.symbols() {
        let mut rules = std::mem::take(&mut bnf.rules[head.index()]);
        // This maps two items to the prefix of `head` that stands for them.
        let mut prefixes = HashMap::new();
        for items in &mut rules {
            let [first, ref middle @ .., last] = items[..] else { continue };
            let mut prefix = first;
            for &next in middle {
                let add_prefix = || bnf.add_symbol(Role::Prefix(head), vec![vec![prefix, next]]);
                prefix = Item::Symbol(*prefixes.entry((prefix, next)).or_insert_with(add_prefix));
            }
            *items = vec![prefix, last];
        }
        bnf.rules[head.index()] = rules;
    }
}
