//! Pass 2 makes each terminal stand alone in its right side.
//!
//! A terminal in a longer rule is replaced with a *wrapper*: a helper symbol that derives just that
//! terminal. All the uses of a terminal share one wrapper.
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
        for items in &mut rules {
            if items.len() < 2 {
                continue;
            }
            for item in items {
                let Item::Terminal(terminal) = *item else { continue };
                let add_wrapper = || bnf.add_symbol(Role::Wrapper, vec![vec![*item]]);
                let wrapper = *wrappers[terminal.index()].get_or_insert_with(add_wrapper);
                *item = Item::Symbol(wrapper);
            }
        }
        bnf.rules[head.index()] = rules;
    }
}
