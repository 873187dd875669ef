//! Pass 2: no terminal shares a right side with anything else.
//!
//! ```text
//! S -> 'a' S 'b'        S -> X1 S X2;  X1 -> 'a';  X2 -> 'b'
//! ```

use cyk_runtime::__private::Item;

use crate::bnf::{Bnf, Role};

pub(super) fn run(bnf: &mut Bnf) {
    let mut wrappers = vec![None; bnf.terminals.len()];
    for head in bnf.symbols() {
        let mut rules = std::mem::take(&mut bnf.rules[head.index()]);
        for item in rules.iter_mut().filter(|items| items.len() > 1).flatten() {
            if let Item::Terminal(terminal) = *item {
                let wrap = || bnf.add_symbol(Role::Wrapper, vec![vec![Item::Terminal(terminal)]]);
                *item = Item::Symbol(*wrappers[terminal.index()].get_or_insert_with(wrap));
            }
        }
        bnf.rules[head.index()] = rules;
    }
}
