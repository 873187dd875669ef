//! Builds the tables of the two compiled engines, each within a budget of steps.
//!
//! The [`automaton`] says whether an input belongs to the language, and the [`lr`] parser also
//! gives trees and runs actions. Without an LR parser, automata give those too, by the tables of
//! [`descent`]. Both engines read in linear time, but neither takes every grammar. Where a builder
//! fails, the runtime uses CYK, so the failure is only reported if it breaks a promise such as
//! `#![linear]`.

pub(crate) mod automaton;
mod bytes;
mod descent;
pub(crate) mod lr;
mod overlap;

use cyk_runtime::__private::{
    AlphabetKind, OwnedAutomaton, OwnedDescent, OwnedLr, OwnedTables, SymbolId, Tables, Weighting,
    to_u32,
};

use crate::bnf::{Bnf, Role, symbols_in};
use crate::engines::automaton::AutomatonInput;
use crate::engines::lr::LrInput;
use crate::engines::overlap::Overlaps;
use crate::model::{Grammar, Options};
use crate::normalize::Stages;
use crate::resolve::Scope;
use crate::rust::Trust;
use crate::support::diagnostic::{Level, Lint, Report};
use crate::support::limits;
use crate::support::steps::{OutOfSteps, Steps};

/// The automaton gets the steps of this many rules on top of those of the grammar's own rules.
const EXTRA_RULES: usize = 20;

/// The reasons why the builders failed, from which `promises` words its messages.
#[derive(Default)]
pub(crate) struct Obstacles {
    /// Each of `Roots::primary` that has no automaton, with the reason. The list is empty if there
    /// were too many patterns to compare, as neither builder then runs.
    pub(crate) automaton: Vec<(SymbolId, automaton::Obstacle)>,
    /// Why there is no LR parser, if there is none.
    pub(crate) lr: Option<lr::Obstacle>,
    /// By symbol: the user's nonterminal in whose rule the symbol is written. Only `#![linear]`
    /// needs this list, so it is otherwise empty.
    pub(crate) owners: Vec<Option<SymbolId>>,
}

/// The tables that are emitted apart from the others, so that a program links them only if it needs
/// them.
#[derive(Default)]
pub(crate) struct SeparateTables {
    /// The automaton for the rules that are not start symbols, which only `starting_at` can begin
    /// with.
    pub(crate) secondary_automaton: OwnedAutomaton,
    /// The tables for trees, values and parts where there is no LR parser.
    pub(crate) descent: OwnedDescent,
}

/// The symbols at which reading can begin.
struct Roots {
    /// The start symbols and the rules of typed functions, which the promises are about.
    primary: Vec<SymbolId>,
    /// The user's other nonterminals, which only `starting_at` can begin with.
    secondary: Vec<SymbolId>,
}

/// Adds the automaton and the LR parser to `tables`, as far as they can be built. Returns the
/// engines' other tables, and what went wrong.
pub(crate) fn add_engines(
    grammar: &Grammar,
    scope: &Scope<'_>,
    stages: &Stages,
    tables: &mut OwnedTables,
    report: &Report,
) -> (SeparateTables, Obstacles) {
    #[cfg(test)]
    if crate::tests::WANTS_CYK_ALONE.get() {
        return Default::default();
    }
    let options = &grammar.options;
    let view = tables.view();
    let Ok(overlaps) = find_overlaps(grammar, &view, report) else {
        // CYK is the only engine that is right however the patterns overlap.
        let obstacles = Obstacles { lr: Some(lr::Obstacle::OutOfSteps), ..Obstacles::default() };
        return (SeparateTables::default(), obstacles);
    };
    let roots = find_roots(grammar, scope, &stages.without_empty);
    let labels = expected_labels(&stages.without_empty, &view);
    let rule_count = stages.shortened.rule_count();

    let productive = stages.shortened.productive();
    let input =
        LrInput { tables: &view, productive: &productive, labels: &labels, overlaps: &overlaps };
    let wants_examples = has_promise(options) || report.level(Lint::Ambiguous) != Level::Allow;
    let steps = lr_steps(options, rule_count);
    let parser = lr::build(input, &roots.primary, &roots.secondary, steps, wants_examples);

    let input = AutomatonInput {
        bnf: &stages.without_empty,
        tables: &view,
        class_count: view.class_lookahead.len(),
        labels: &labels,
        overlaps: &overlaps,
    };
    let steps = automaton_steps(options, rule_count, parser.is_ok(), view.has_lexer());
    let without_lr = roots_without_lr(&roots, parser.as_ref().ok());
    let mut parts = Vec::new();
    if suits_descent(&view, rule_count) {
        parts = descent::symbols_in_order(&stages.shortened, &roots.primary, &without_lr);
    }
    let automata = automaton::build(input, &roots.primary, &roots.secondary, &parts, steps);
    let mut descent = OwnedDescent::default();
    if !automata.parts.starts.is_empty() {
        descent = descent::build(stages, &view, &parts, automata.parts).unwrap_or_default();
    }
    if !without_lr.is_empty() {
        descent.variants_below = descent::variants_below(&stages.shortened);
    }

    let mut obstacles = Obstacles { automaton: automata.obstacles, ..Obstacles::default() };
    if options.linear.is_some() {
        obstacles.owners = owners(&stages.shortened);
    }
    tables.automaton = automata.primary;
    match parser {
        Ok(parser) => tables.lr = parser,
        Err(obstacle) => obstacles.lr = Some(obstacle),
    }
    (SeparateTables { secondary_automaton: automata.secondary, descent }, obstacles)
}

/// Returns the roots whose trees `parser` does not build.
fn roots_without_lr(roots: &Roots, parser: Option<&OwnedLr>) -> Vec<SymbolId> {
    let mut all = [&roots.primary[..], &roots.secondary].concat();
    if let Some(parser) = parser.map(OwnedLr::view) {
        all.retain(|&root| parser.start(root).is_none());
    }
    all
}

/// Whether automata can give the grammar's trees. They read text or bytes directly, and know
/// nothing of weights.
fn suits_descent(tables: &Tables<'_>, rule_count: usize) -> bool {
    matches!(tables.alphabet, AlphabetKind::Text | AlphabetKind::Bytes)
        && !tables.has_lexer()
        && tables.weighting == Weighting::Unweighted
        && rule_count <= limits::LARGE_GRAMMAR.max
}

/// The number of symbols that have an automaton, plus the number that have an LR parser.
pub(crate) fn compiled_starts(tables: &OwnedTables) -> usize {
    let tables = tables.view();
    let mut count = 0;
    for starts in [tables.automaton.starts, tables.lr.starts] {
        for &bytes in starts.as_chunks().0 {
            // Both engines mark a symbol that was not compiled with the highest number.
            if u16::from_le_bytes(bytes) != u16::MAX {
                count += 1;
            }
        }
    }
    count
}

/// Whether the grammar has `#![linear]` or `#![unambiguous]`, which only these builders can prove.
fn has_promise(options: &Options) -> bool {
    options.linear.is_some() || options.unambiguous.is_some()
}

/// Compares the grammar's token patterns, or gives up if there are too many.
fn find_overlaps(
    grammar: &Grammar,
    tables: &Tables<'_>,
    report: &Report,
) -> Result<Overlaps, OutOfSteps> {
    let options = &grammar.options;
    let trust = if has_promise(options) { Trust::Capitals } else { Trust::AnyPath };
    // Where the engines decide whether the grammar compiles, the limit does not apply. Giving up
    // could refuse a good grammar, and taking the patterns to be apart could prove a false promise.
    let decides_errors = has_promise(options)
        || options.unambiguous_up_to.is_some()
        || report.level(Lint::Ambiguous) == Level::Deny;
    let max_steps = if decides_errors { usize::MAX } else { limits::PATTERN_COMPARISONS.max };
    Overlaps::of(&grammar.patterns, tables.pattern_intersections, trust, &mut Steps::new(max_steps))
}

fn find_roots(grammar: &Grammar, scope: &Scope<'_>, bnf: &Bnf) -> Roots {
    let mut named = bnf.starts.clone();
    for function in &grammar.functions {
        if let Some(symbol) = scope.find(&function.rule) {
            named.push(symbol);
        }
    }
    let mut roots = Roots { primary: vec![bnf.new_start], secondary: Vec::new() };
    let mut is_primary = vec![false; scope.nonterminals.len()];
    for symbol in named {
        if !is_primary[symbol.index()] {
            is_primary[symbol.index()] = true;
            roots.primary.push(symbol);
        }
    }
    for (index, &is_primary) in is_primary.iter().enumerate() {
        if !is_primary {
            roots.secondary.push(SymbolId(to_u32(index)));
        }
    }
    roots
}

/// Returns, by symbol, the number of its `#[expected]` label if it has one.
fn expected_labels(bnf: &Bnf, tables: &Tables<'_>) -> Vec<Option<u32>> {
    let mut labels = vec![None; bnf.rules.len()];
    for symbol in bnf.symbols() {
        if tables.is_named(symbol)
            && let Ok(label) = tables.labelled.binary_search(&tables.nonterminal(symbol).0)
        {
            labels[symbol.index()] = Some(to_u32(label));
        }
    }
    labels
}

/// The steps that the LR builder may spend on the primary roots.
fn lr_steps(options: &Options, rule_count: usize) -> usize {
    if has_promise(options) {
        limits::PROMISED_STEPS.max
    } else if rule_count > limits::LARGE_GRAMMAR.max {
        0
    } else {
        limits::LR_STEPS.max
    }
}

/// The steps that the automaton's builder may spend on the primary roots.
fn automaton_steps(options: &Options, rule_count: usize, has_lr: bool, has_lexer: bool) -> usize {
    if options.linear.is_some() && !has_lr {
        return limits::PROMISED_STEPS.max;
    }
    let is_large = !has_promise(options) && rule_count > limits::LARGE_GRAMMAR.max;
    // Behind a lexer, the automaton is little faster than LR.
    let gains_little = has_lr && has_lexer;
    let limit =
        if is_large || gains_little { limits::SECONDARY_STEPS } else { limits::AUTOMATON_STEPS };
    // A small grammar that takes many steps is hopeless, and should not slow every build.
    limit.max.min(limits::AUTOMATON_STEPS_PER_RULE.max * (rule_count + EXTRA_RULES))
}

/// Computes [`Obstacles::owners`], by passing each nonterminal's name down to its helper symbols.
fn owners(bnf: &Bnf) -> Vec<Option<SymbolId>> {
    let mut owners = vec![None; bnf.rules.len()];
    let mut pending = Vec::new();
    for symbol in bnf.symbols() {
        if bnf.roles[symbol.index()] == Role::Named {
            owners[symbol.index()] = Some(bnf.variant(symbol));
            pending.push(symbol);
        }
    }
    while let Some(head) = pending.pop() {
        for items in &bnf.rules[head.index()] {
            for part in symbols_in(items) {
                if owners[part.index()].is_none() {
                    owners[part.index()] = owners[head.index()];
                    pending.push(part);
                }
            }
        }
    }
    owners
}
