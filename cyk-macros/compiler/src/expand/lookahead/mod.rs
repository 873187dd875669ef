//! Turns the negative lookahead `!x` into plain rules, that is, ordinary context-free ones.
//!
//! `!x` reads nothing, and requires that the next input symbol is not an `x`. That symbol may be
//! read by quite another rule, so the condition has to be carried from rule to rule. A plain
//! grammar can carry it only in its nonterminals, and so we make copies of them.
//!
//! The method is our own. It resembles the Bar-Hillel construction, which intersects a grammar
//! with a finite automaton by copying each nonterminal for each pair of states at its two ends.
//!
//! # Terms
//!
//! - A *symbol* is a user's nonterminal or a *helper*, which the compiler adds, as for a group or a
//!   repetition. Its *word* is the input that it matches. An *input symbol* is one unit of the
//!   input, such as a character or a token.
//! - A *restriction* is a set of input symbols that some `!x` forbids.
//! - An *instance* is a copy of a nonterminal for one answer to two questions: which restrictions
//!   forbid the first input symbol of its word (unless the word is empty), and which forbid the
//!   input symbol that follows its word. The input decides the answers, so only one of the
//!   instances that a rule offers can match at a given position, and no ambiguity is added.
//!   Where no `!x` looks at its first input symbol, an instance leaves the first question open.
//! - A *prefix* is a helper symbol for the first few items of a rule. Where a rule has a choice of
//!   instances, a prefix gets one rule for each. So the user's alternative stays one rule, and
//!   keeps its number.
//!
//! The original symbol serves as the *unrestricted* instance, which may begin with anything and is
//! followed by nothing forbidden. No restriction forbids the end of the input, so that instance is
//! the one with which a parse starts.
//!
//! # Example
//!
//! ```text
//! S -> A ['a' | 'b'];
//! A -> 'x' !'a' | 'y';
//! ```
//!
//! The `!'a'` can stand at the end of `A`. So `A` gets an instance `A1` for use before an `'a'`,
//! and `A1` lacks the first alternative. In `S`, the class `['a' | 'b']` is divided between `A` and
//! `A1`. `P`, `P0` and `P1` are prefixes:
//!
//! ```text
//! S  -> P;
//! P  -> P0 'b' | P1 'a';   P0 -> A;   P1 -> A1;
//! A  -> 'x' N | 'y';
//! A1 -> 'y';
//! N  -> ();                what remains of !'a'
//! ```
//!
//! # Steps
//!
//! 1. `restrictions` collects the restrictions, and can divide a terminal by them.
//! 2. `demands` finds the restrictions that matter to each symbol, which keeps instances few.
//! 3. `places` finds all the ways through the rules of one instance: for each item, which of its
//!    instances can follow those before it.
//! 4. `instances` writes those ways as rules, and goes on to the instances that the rules use.
//! 5. `tidy` removes the rules that match nothing, and inlines some prefixes that offer no choice.

mod demands;
mod instances;
mod places;
mod restrictions;
mod tidy;

use cyk_runtime::__private::{Components, SymbolId};

use crate::bnf::{Bnf, Role, reachable, symbols_in};
use crate::model::{Grammar, Name};
use crate::resolve::Scope;
use crate::rust::Trust;
use crate::support::diagnostic::{Diagnostic, Lint, Location, Report};
use crate::support::limits;
use crate::support::steps::OutOfSteps;
use restrictions::Restrictions;

/// Rewrites `bnf` so that its rules enforce every `!x`. Returns `None` if it had to give up, after
/// reporting why. `trust` says when two Rust patterns are taken to match different tokens.
pub(super) fn expand(
    bnf: &mut Bnf,
    grammar: &Grammar,
    scope: &Scope<'_>,
    trust: Trust,
    report: &mut Report,
) -> Option<()> {
    // The *roots* are the symbols at which a parse can start. They are all the user's nonterminals
    // and their uses with arguments, such as `List<Number>`. The copies that enforce operator
    // precedence are left out: for those, `Bnf::unrestricted` gives the symbol that they were
    // copied from, which has no limit on precedence.
    let mut roots = Vec::new();
    for symbol in bnf.symbols() {
        if bnf.roles[symbol.index()] == Role::Named && bnf.unrestricted(symbol) == symbol {
            roots.push(symbol);
        }
    }
    let graph = bnf.graph(symbols_in);
    let is_used = reachable(&graph, roots.iter().copied());
    let mut lookaheads = Vec::new();
    for symbol in bnf.symbols() {
        if is_used[symbol.index()] && matches!(bnf.roles[symbol.index()], Role::Not(_)) {
            lookaheads.push(symbol);
        }
    }
    if lookaheads.is_empty() {
        return Some(());
    }

    let restrictions = Restrictions::new(&lookaheads, bnf, grammar, trust, report)?;
    let location = restrictions.first_location;
    // The original rules are read from `source`. It lacks those that no root leads to, so that they
    // cause no needless instances.
    let mut source = bnf.clone();
    for symbol in source.symbols() {
        if !is_used[symbol.index()] {
            source.rules[symbol.index()].clear();
        }
    }
    if let Err(OutOfSteps) = instances::instantiate(&source, bnf, &roots, restrictions) {
        report.error(too_many_steps(location));
        return None;
    }

    let is_productive = bnf.productive();
    if let Some(root) = deepest_emptied_root(&graph, &roots, &source.productive(), &is_productive) {
        let name = scope.nonterminals[bnf.variant(root).index()].name;
        report.lint(Lint::Unproductive, || never_matches(name));
    }
    tidy::tidy(bnf, &is_productive);
    Some(())
}

/// Finds a root that derived some word while `!x` was ignored, and derives none now.
///
/// If `S` uses `A` and both derive nothing now, `A` is the likely cause. So the search visits each
/// symbol before those that use it, which is the order of `Components`. `graph` lists, by symbol,
/// the symbols in its rules.
fn deepest_emptied_root(
    graph: &[Vec<u32>],
    roots: &[SymbolId],
    was_productive: &[bool],
    is_productive: &[bool],
) -> Option<SymbolId> {
    for component in Components::of(graph).iter() {
        for &node in component.nodes {
            let symbol = SymbolId(node);
            let is_emptied = was_productive[symbol.index()] && !is_productive[symbol.index()];
            if is_emptied && roots.contains(&symbol) {
                return Some(symbol);
            }
        }
    }
    None
}

fn too_many_steps(location: Location) -> Diagnostic {
    limits::EXPANSION_STEPS
        .exceeded(location, "turning the uses of `!` into rules")
        .note(
            "a rule is copied for each combination of the `!` conditions that test \
             its first input symbol or the one that follows it",
        )
        .help("forbid fewer different things at the edges of rules, or use tokens")
}

fn never_matches(name: &Name) -> Diagnostic {
    let message = format!("`{}` can never match: a `!` forbids what it needs", name.text);
    Diagnostic::new(name.location, message)
        .note("`!x` looks at the symbol after it, even if that belongs to another rule")
        .help("remove the `!`, or let something else follow it")
}
