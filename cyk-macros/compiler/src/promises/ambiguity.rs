//! Checks `#![unambiguous]` and `#![unambiguous(up_to = n)]`, and runs the lint `ambiguous`.
//!
//! No algorithm can decide whether any given grammar is ambiguous, but an LR(1) grammar never is.
//! So an LR parser is the proof. Without one, the runtime's search looks for a *witness*, which is
//! a word with two trees. Every witness runs into an LR conflict, so the search begins with an
//! input for each conflict.
//!
//! ```text
//! E -> E '+' E | 'n';    has a conflict after "n+n" with "+" next, and the witness "n+n+n"
//! ```

use std::collections::HashMap;

use cyk_runtime::__private::{AmbiguitySearch, ClassId, SymbolId, Witness, find_ambiguity};
use cyk_runtime::Ambiguity;

use super::built::{BuiltGrammar, engine_limits};
use super::conflict;
use crate::engines::lr::Obstacle;
use crate::support::diagnostic::{Diagnostic, Level, Lint, Location, Report};
use crate::support::limits::{self, Limit};

pub(super) fn check(built: BuiltGrammar<'_>, report: &mut Report) {
    let options = &built.grammar.options;
    let Some(obstacle) = &built.obstacles.lr else { return };
    if let Some((up_to, location)) = options.unambiguous_up_to
        && !check_short_words(built, up_to, location, report)
    {
        return;
    }
    if let Some(location) = options.unambiguous {
        match find_witnesses(built, obstacle, limits::PROOF_SEARCH_STEPS, 1).first() {
            Some(witness) => report_witness(built, witness, report),
            None => report.error(unproved(built, obstacle, location)),
        }
    } else if report.level(Lint::Ambiguous) != Level::Allow {
        lint(built, obstacle, report);
    }
}

/// Reports at most one witness for each nonterminal that lacks `#[allow(ambiguous)]`.
fn lint(built: BuiltGrammar<'_>, obstacle: &Obstacle, report: &mut Report) {
    let mut is_reported = vec![false; built.scope.nonterminals.len()];
    for witness in find_witnesses(built, obstacle, limits::LINT_SEARCH_STEPS, usize::MAX) {
        let (symbol, _) = witness.alternatives[0];
        let rules = &built.scope.nonterminals[symbol.index()].rules;
        let is_allowed = rules.iter().any(|rule| rule.attributes.allows_ambiguity);
        if is_allowed || is_reported[symbol.index()] {
            continue;
        }
        is_reported[symbol.index()] = true;
        let name = built.tables.names.get(symbol.0);
        report.lint(Lint::Ambiguous, || {
            describe(built, &witness).help(format!(
                "if the first tree is the one you want, put `#[allow(ambiguous)]` on `{name}`"
            ))
        });
    }
}

/// Looks for a witness after each of the [`beginnings`], until `max_count` are found. The searches
/// get equal shares of the `steps`, and none gets more than half.
fn find_witnesses(
    built: BuiltGrammar<'_>,
    obstacle: &Obstacle,
    steps: Limit,
    max_count: usize,
) -> Vec<Witness> {
    let beginnings = beginnings(built, obstacle);
    let share = (steps.max / beginnings.len().max(2)) as u64;
    let mut search_by_start = HashMap::new();
    let mut witnesses = Vec::new();
    for (start, prefix) in beginnings {
        let search = search_by_start
            .entry(start)
            .or_insert_with(|| AmbiguitySearch::new(built.tables, start, engine_limits(steps)));
        if let Some(search) = search
            && let Some(witness) = search.after(&prefix, share)
        {
            witnesses.push(witness);
            if witnesses.len() == max_count {
                break;
            }
        }
    }
    witnesses
}

/// Returns the places from which to search, each as a start symbol and the first part of an input.
fn beginnings(built: BuiltGrammar<'_>, obstacle: &Obstacle) -> Vec<(SymbolId, Vec<ClassId>)> {
    let Obstacle::Conflicts(examples) = obstacle else {
        return vec![(SymbolId(built.tables.start), Vec::new())];
    };
    let mut beginnings = Vec::new();
    for example in examples {
        let mut prefix = Vec::new();
        for &class in example.before.iter().chain(&example.next) {
            prefix.push(ClassId(class));
        }
        let beginning = (example.start, prefix);
        if !beginnings.contains(&beginning) {
            beginnings.push(beginning);
        }
    }
    beginnings
}

/// Returns the error for `#![unambiguous]` where there is neither a proof nor a witness.
fn unproved(built: BuiltGrammar<'_>, obstacle: &Obstacle, option: Location) -> Diagnostic {
    let exceeded = |limit: Limit| {
        limit
            .exceeded(option, "proving this grammar unambiguous")
            .note("it may well be unambiguous; large counts of repetitions make the proof long")
    };
    let error = match obstacle {
        Obstacle::Conflicts(examples) if !examples.is_empty() => {
            let place = conflict::location(built, &examples[0]).unwrap_or(option);
            let error = Diagnostic::new(place, "the grammar cannot be proved unambiguous").note(
                "it may well be unambiguous, as no word with two trees was found; but the proof \
                 needs the next symbol alone to tell where each rule ends",
            );
            conflict::explain(error, built, &examples[0])
        }
        Obstacle::TooLarge(limit) => exceeded(*limit),
        Obstacle::OutOfSteps | Obstacle::Conflicts(_) => exceeded(limits::PROMISED_STEPS),
    };
    error.help("or do without the proof: `#![unambiguous(up_to = 8)]` tests the short words")
}

/// Checks that no word of at most `up_to` symbols is ambiguous. Returns whether that is so, and
/// otherwise reports an error.
fn check_short_words(
    built: BuiltGrammar<'_>,
    up_to: usize,
    location: Location,
    report: &mut Report,
) -> bool {
    match find_ambiguity(built.tables, up_to, engine_limits(limits::SEARCH_STEPS)) {
        Ok(Ambiguity::NoneUpTo(_)) => return true,
        Ok(Ambiguity::Found(witness)) => report_witness(built, &witness, report),
        Ok(Ambiguity::Unfinished { limit: cyk_runtime::Limit::OpenModes, .. }) => report.error(
            Diagnostic::new(location, "the search cannot tell whether the grammar is ambiguous")
                .note(
                    "some tokens in a row have two trees, but the lexer's modes may rule them out",
                )
                .help("pop each mode in the rule that pushes it, and not in a skipped rule")
                .help("`#![unambiguous]` without `up_to` shows the rules that conflict"),
        ),
        Ok(Ambiguity::Unfinished { reached, .. }) => {
            report.error(unfinished(location, up_to, reached));
        }
        _ => report.error(Diagnostic::new(
            location,
            "the grammar is ambiguous, but the trees of its shortest such word are too large to \
             show",
        )),
    }
    false
}

/// Returns the error for a search that ran out of steps among the words of length `reached`.
fn unfinished(location: Location, up_to: usize, reached: usize) -> Diagnostic {
    let error = limits::SEARCH_STEPS
        .exceeded(location, &format!("searching the words up to length {up_to}"));
    let Some(length) = reached.checked_sub(1) else {
        return error.help("search with `find_ambiguity` in a test");
    };
    error.note(format!("there is no ambiguous word up to length {length}")).help(format!(
        "write `up_to = {length}`, and search further with `find_ambiguity` in a test"
    ))
}

/// Returns a message that shows the witness, its two trees, and the alternatives where they differ.
fn describe(built: BuiltGrammar<'_>, witness: &Witness) -> Diagnostic {
    let first = built.quote(witness.alternatives[0]);
    let second = built.quote(witness.alternatives[1]);
    let difference = if witness.alternatives[0] != witness.alternatives[1] {
        format!("they part where the first takes {first} and the second {second}")
    } else if witness.trees[0] != witness.trees[1] {
        format!("they part at {first}, which can match in two ways")
    } else {
        format!("they look alike, but the groups or repetitions of {first} match in two ways")
    };
    let message = format!("the grammar is ambiguous: {} has more than one tree", witness.word);
    Diagnostic::new(built.location(witness.alternatives[0]), message)
        .note(format!("one is  {}", witness.trees[0]))
        .note(format!("another {}", witness.trees[1]))
        .note(difference)
}

/// Reports a witness as an error, with a second error that points at the other alternative.
fn report_witness(built: BuiltGrammar<'_>, witness: &Witness, report: &mut Report) {
    report.error(describe(built, witness));
    if witness.alternatives[0] != witness.alternatives[1] {
        report.error(Diagnostic::new(
            built.location(witness.alternatives[1]),
            format!("the second tree of {} takes this alternative", witness.word),
        ));
    }
}
