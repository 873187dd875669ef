//! Turns the grammar as written into plain rules, whose right sides are just sequences of symbols.
//!
//! Groups, repetitions and lists become helper symbols that add no ambiguity, and each use of a
//! rule with parameters becomes an instance of that rule. `!x` is only set apart as a symbol, which
//! later stages give its meaning.
//!
//! ```text
//! (a | b)   G -> a | b
//! x*        R -> () | R x
//! x{2,}     R -> x x | R x
//! x{1,4}    R -> x | x x | P2 x | P3 x;  P2 -> x x;  P3 -> P2 x
//! x* % s    G -> () | x (s x)*
//! x+ %% s   G -> x (s x)* s?
//! !x        N -> ()
//! ```
//!
//! Repetitions grow to the left, which the recognizer reads in constant work for each round.

// The files:
//
//   expressions   the rules for each form of expression
//   instances     the instances of rules with parameters
//   growth        the check that there are finitely many instances
//   regular       the rules for `x - y` and `Until<x>`, which come from automata
//   languages     those automata
//   faults        the mistakes that can be made with `x - y` and `Until<x>`

mod expressions;
mod faults;
mod growth;
mod instances;
mod languages;
mod regular;

use cyk_runtime::__private::{SymbolId, to_u32};

use crate::bnf::{Bnf, Role};
use crate::model::Grammar;
use crate::resolve::Scope;
use crate::support::diagnostic::Report;
use expressions::Lowering;

/// Returns a grammar with the user's nonterminals and the new start symbol, but no rules. Lowering
/// starts from it, and it stands in for a grammar with errors.
pub(crate) fn outline(scope: &Scope<'_>) -> Bnf {
    let count = scope.nonterminals.len();
    let mut roles = vec![Role::Named; count];
    roles.push(Role::Start);
    let new_start = SymbolId(to_u32(count));
    Bnf {
        roles,
        rules: vec![Vec::new(); count + 1],
        origins: Vec::new(),
        terminals: Vec::new(),
        starts: Vec::new(),
        new_start,
    }
}

/// Returns the plain rules, or `None` after reporting that the grammar is too large.
///
/// Each nonterminal, instance and group gets one rule for each of its alternatives, in order. A
/// rule with parameters is also lowered as it stands, for the lints. There each parameter is an
/// unknown symbol.
pub(crate) fn lower(grammar: &Grammar, scope: &Scope<'_>, report: &mut Report) -> Option<Bnf> {
    let mut lowering = Lowering::new(grammar, scope, outline(scope), report);
    report.recover(lowering.lower_nodes())?;
    lowering.lower_operations(report);
    lowering.bnf.starts = starts(grammar, scope);
    Some(lowering.bnf)
}

/// Returns the start symbols without repeats: those of `#![start(..)]`, or else the one that an
/// imported file names, or else the first nonterminal.
fn starts(grammar: &Grammar, scope: &Scope<'_>) -> Vec<SymbolId> {
    let options = &grammar.options;
    let names =
        if options.starts.is_empty() { options.file_start.as_slice() } else { &options.starts };
    if names.is_empty() && !scope.nonterminals.is_empty() {
        return vec![SymbolId(0)];
    }
    let mut starts = Vec::new();
    let mut is_listed = vec![false; scope.nonterminals.len()];
    for name in names {
        if let Some(symbol) = scope.find(name)
            && !is_listed[symbol.index()]
        {
            is_listed[symbol.index()] = true;
            starts.push(symbol);
        }
    }
    starts
}
