//! Checks `#![linear]`, which promises that every start symbol and every rule of a typed function
//! is read in linear time. That holds if there is an LR parser, or an automaton for each of them.

use cyk_runtime::__private::SymbolId;

use super::built::BuiltGrammar;
use super::conflict;
use crate::engines::{automaton, lr};
use crate::support::diagnostic::{Diagnostic, Location, Report, listed};
use crate::support::limits::{self, Limit};

/// Reports one error if the promise is broken. It says why there is no automaton, and also why
/// there is no LR parser unless that builder just ran out of steps.
pub(super) fn check(built: BuiltGrammar<'_>, report: &mut Report) {
    let Some(option) = built.grammar.options.linear else { return };
    let Some(lr_obstacle) = &built.obstacles.lr else { return };
    let Some((_, obstacle)) = built.obstacles.automaton.first() else { return };

    let mut error = explain_automaton(built, obstacle, option);
    match lr_obstacle {
        lr::Obstacle::Conflicts(examples) if !examples.is_empty() => {
            error = error.note("it would also do if the next symbol told where each rule ends");
            error = conflict::explain(error, built, &examples[0]);
        }
        &lr::Obstacle::TooLarge(limit) => {
            let is_named_already =
                matches!(obstacle, automaton::Obstacle::TooLarge(_, same) if *same == limit);
            if !is_named_already {
                error = error.note(format!(
                    "the next symbol tells where each rule ends, which would also do; but the \
                     tables for that exceed the {} limit of {}",
                    limit.name, limit.max
                ));
            }
        }
        lr::Obstacle::Conflicts(_) | lr::Obstacle::OutOfSteps => {}
    }
    report.error(
        error.help("or remove `#![linear]`: the grammar then runs on CYK, within the limits"),
    );
}

/// Returns the error, with the reason why there is no automaton. It points at a rule that is to
/// blame, or else at the `option`.
fn explain_automaton(
    built: BuiltGrammar<'_>,
    obstacle: &automaton::Obstacle,
    option: Location,
) -> Diagnostic {
    let mut place = option;
    let mut names = Vec::new();
    for culprit in culprits(built, obstacle) {
        let name = built.scope.nonterminals[culprit.index()].name;
        if names.is_empty() {
            place = name.location;
        }
        names.push(&name.text);
    }
    let names = if names.is_empty() { "the start symbols".into() } else { listed(names, "and") };

    let error = Diagnostic::new(place, "this grammar cannot be compiled to read in linear time");
    match *obstacle {
        automaton::Obstacle::Nesting(_) => error
            .note(format!("the input read so far does not tell how deep it is within {names}"))
            .help(
                "write a list as a repetition, as in `Item+`, not `List List`; order operators \
                 with `>`; and let a rule nest only between symbols that show it, such as brackets",
            ),
        automaton::Obstacle::OutOfSteps(_) => too_large(error, &names, limits::PROMISED_STEPS),
        automaton::Obstacle::TooLarge(_, limit) => too_large(error, &names, limit),
        automaton::Obstacle::Overlap(first, second) => {
            let first = built.tables.class_texts.get(first);
            let second = built.tables.class_texts.get(second);
            error.note(format!("one token may match both `{first}` and `{second}`"))
        }
    }
}

/// Returns the user's nonterminals in whose rules the obstacle lies, in ascending order.
fn culprits(built: BuiltGrammar<'_>, obstacle: &automaton::Obstacle) -> Vec<SymbolId> {
    let symbols: &[SymbolId] = match obstacle {
        automaton::Obstacle::OutOfSteps(symbol) | automaton::Obstacle::TooLarge(symbol, _) => {
            std::slice::from_ref(symbol)
        }
        automaton::Obstacle::Nesting(symbols) => symbols,
        automaton::Obstacle::Overlap(..) => &[],
    };
    let mut culprits = Vec::new();
    for symbol in symbols {
        if let Some(owner) = built.obstacles.owners[symbol.index()] {
            culprits.push(owner);
        }
    }
    culprits.sort_unstable();
    culprits.dedup();
    culprits
}

/// Adds to `error` that the automaton for the rules in `names` exceeds a limit.
fn too_large(error: Diagnostic, names: &str, limit: Limit) -> Diagnostic {
    let note = format!("the tables for {names} exceed the {} limit of {}", limit.name, limit.max);
    error.note(note).help(
        "replace large counts with `*` or `+`, and let no repetition match what should end it, as \
         `[_]*` does",
    )
}
