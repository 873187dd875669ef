//! What `!x` has to take on trust about the names in token patterns.
//!
//! In `![Add] [Token::Plus]`, the restriction vanishes if `Add` and `Plus` are different variants.
//! But `Add` may be another name for `Token::Plus`, and only rustc knows.

use std::collections::BTreeSet;

use crate::bnf::{Bnf, Role};
use crate::model::{Grammar, Terminal};
use crate::rust::Trust;

/// That no token matches both a forbidden pattern and any of these others. Each is an index into
/// `Grammar::patterns`.
#[derive(PartialEq, Eq)]
pub(crate) struct Presumption {
    pub(crate) forbidden: usize,
    pub(crate) others: Vec<usize>,
}

/// Lists what `!x` presumes from names alone, if it is expanded with this much trust.
pub(crate) fn presumptions(bnf: &Bnf, grammar: &Grammar, trust: Trust) -> Vec<Presumption> {
    let patterns = &grammar.patterns;
    let mut found = Vec::new();
    for forbidden in forbidden_patterns(bnf, grammar) {
        let is_presumed = |&other: &usize| {
            patterns[forbidden].excludes(&patterns[other], trust)
                && !patterns[forbidden].excludes(&patterns[other], Trust::Nothing)
        };
        let others: Vec<usize> = (0..patterns.len()).filter(is_presumed).collect();
        if !others.is_empty() {
            found.push(Presumption { forbidden, others });
        }
    }
    found
}

fn forbidden_patterns(bnf: &Bnf, grammar: &Grammar) -> BTreeSet<usize> {
    let mut forbidden = BTreeSet::new();
    if grammar.patterns.is_empty() {
        return forbidden;
    }
    for not in bnf.symbols().filter(|symbol| matches!(bnf.roles[symbol.index()], Role::Not(_))) {
        // A `!x` with a mistake is reported when it is expanded.
        for terminal in bnf.forbidden(not, grammar).unwrap_or_default() {
            if let Terminal::Pattern(index) = bnf.terminals[terminal.index()] {
                forbidden.insert(index);
            }
        }
    }
    forbidden
}
