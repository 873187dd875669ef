//! Pass 1: one start symbol, which is on no right side.
//!
//! ```text
//! #![start(P, Q)]        X0 -> P | Q
//! ```

use cyk_runtime::__private::Item;

use crate::bnf::Bnf;

pub(super) fn run(bnf: &mut Bnf) {
    bnf.rules[bnf.new_start.index()] =
        bnf.starts.iter().map(|&start| vec![Item::Symbol(start)]).collect();
}
