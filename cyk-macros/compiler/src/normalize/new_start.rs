//! Pass 1 gives the grammar a single start symbol, which is on no right side.
//!
//! That symbol can later keep an empty rule without making any other rule nullable.
//!
//! ```text
//! #![start(P, Q)]        X0 -> P | Q
//! ```

use cyk_runtime::__private::Item;

use crate::bnf::Bnf;

pub(super) fn run(bnf: &mut Bnf) {
    let mut rules = Vec::new();
    for &start in &bnf.starts {
        rules.push(vec![Item::Symbol(start)]);
    }
    bnf.rules[bnf.new_start.index()] = rules;
}
