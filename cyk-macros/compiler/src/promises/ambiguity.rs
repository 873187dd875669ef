//! `#![unambiguous]`, with or without a length, and the lint `ambiguous`.

use std::collections::HashMap;

use cyk_runtime::__private::{AmbiguitySearch, ClassId, SymbolId, Witness, find_ambiguity};
use cyk_runtime::Ambiguity;

use super::{Subject, conflict, engine_limits};
use crate::engines::lr::Obstacle;
use crate::support::diagnostic::{Diagnostic, Level, Lint, Location, Report};
use crate::support::limits::{self, Limit};

pub(super) fn check(subject: Subject<'_>, report: &mut Report) {
    let options = &subject.grammar.options;
    let Some(obstacle) = &subject.obstacles.lr else { return };
    if let Some((up_to, location)) = options.unambiguous_up_to
        && !search_up_to(subject, up_to, location, report)
    {
        return;
    }
    if let Some(location) = options.unambiguous {
        match witnesses(subject, obstacle, limits::PROOF_SEARCH_STEPS).next() {
            Some(witness) => report_errors(subject, &witness, report),
            None => report.error(unproved(subject, obstacle, location)),
        }
    } else if report.level(Lint::Ambiguous) != Level::Allow {
        let rules = |variant: SymbolId| &subject.scope.nonterminals[variant.index()].rules;
        let mut is_reported = vec![false; subject.scope.nonterminals.len()];
        for witness in witnesses(subject, obstacle, limits::LINT_SEARCH_STEPS) {
            let (variant, _) = witness.alternatives[0];
            let is_allowed = rules(variant).iter().any(|rule| rule.attributes.allows_ambiguity);
            if !is_allowed && !std::mem::replace(&mut is_reported[variant.index()], true) {
                let name = subject.tables.names.get(variant.0);
                report.lint(Lint::Ambiguous, || {
                    describe(subject, &witness).help(format!(
                        "if the first tree is the one you want, put `#[allow(ambiguous)]` on `{name}`"
                    ))
                });
            }
        }
    }
}

/// Every ambiguous word runs into a conflict, so the search begins with an input for each of those.
fn witnesses<'a>(
    subject: Subject<'a>,
    obstacle: &'a Obstacle,
    steps: Limit,
) -> impl Iterator<Item = Witness> + 'a {
    let mut beginnings: Vec<(SymbolId, Vec<ClassId>)> = Vec::new();
    match obstacle {
        Obstacle::TooLarge => beginnings.push((SymbolId(subject.tables.start), Vec::new())),
        Obstacle::Conflicts(examples) => {
            for example in examples {
                let classes = example.before.iter().chain(&example.next).copied().map(ClassId);
                let beginning = (example.start, classes.collect());
                beginnings.extend((!beginnings.contains(&beginning)).then_some(beginning));
            }
        }
    }
    let share = (steps.max / beginnings.len().max(2)) as u64;
    let mut searches = HashMap::new();
    let search = move |(start, prefix): (_, Vec<_>)| {
        let new = || AmbiguitySearch::new(subject.tables, start, engine_limits(steps));
        searches.entry(start).or_insert_with(new).as_mut()?.after(&prefix, share)
    };
    beginnings.into_iter().filter_map(search)
}

fn unproved(subject: Subject<'_>, obstacle: &Obstacle, option: Location) -> Diagnostic {
    let error = match obstacle {
        Obstacle::Conflicts(examples) if !examples.is_empty() => {
            let place = conflict::location(subject, &examples[0]).unwrap_or(option);
            let error = Diagnostic::new(place, "the grammar cannot be proved unambiguous").note(
                "it may well be unambiguous, as no word with two trees was found; but the proof \
                 needs the next symbol alone to tell where each rule ends",
            );
            conflict::explain(error, subject, &examples[0])
        }
        _ => limits::PROMISED_STEPS
            .exceeded(option, "proving this grammar unambiguous")
            .note("it may well be unambiguous; large counts of repetitions make the proof long"),
    };
    error.help("or do without the proof: `#![unambiguous(up_to = 8)]` tests the short words")
}

/// Returns whether the search found nothing to report.
fn search_up_to(
    subject: Subject<'_>,
    up_to: usize,
    location: Location,
    report: &mut Report,
) -> bool {
    match find_ambiguity(subject.tables, up_to, engine_limits(limits::SEARCH_STEPS)) {
        Ok(Ambiguity::NoneUpTo(_)) => return true,
        Ok(Ambiguity::Found(witness)) => report_errors(subject, &witness, report),
        Ok(Ambiguity::Unfinished { reached, .. }) => {
            report.error(unfinished(location, up_to, reached))
        }
        _ => report.error(Diagnostic::new(
            location,
            "the grammar is ambiguous, but the trees of its shortest such word are too large to \
             show",
        )),
    }
    false
}

fn unfinished(location: Location, up_to: usize, reached: usize) -> Diagnostic {
    let error = limits::SEARCH_STEPS
        .exceeded(location, &format!("searching the words up to length {up_to}"));
    match reached.checked_sub(1) {
        Some(length) => {
            error.note(format!("there is no ambiguous word up to length {length}")).help(format!(
                "write `up_to = {length}`, and search further with `find_ambiguity` in a test"
            ))
        }
        None => error.help("search with `find_ambiguity` in a test"),
    }
}

fn describe(subject: Subject<'_>, witness: &Witness) -> Diagnostic {
    let [(first, location), (second, _)] = witness.alternatives.map(|one| subject.alternative(one));
    let is_one_rule = witness.alternatives[0] == witness.alternatives[1];
    let parting = match (is_one_rule, witness.trees[0] == witness.trees[1]) {
        (true, true) => {
            format!("they look alike, but the groups or repetitions of {first} match in two ways")
        }
        (true, false) => format!("they part at {first}, which can match in two ways"),
        (false, _) => format!("they part where the first takes {first} and the second {second}"),
    };
    let message = format!("the grammar is ambiguous: {} has more than one tree", witness.word);
    Diagnostic::new(location, message)
        .note(format!("one is  {}", witness.trees[0]))
        .note(format!("another {}", witness.trees[1]))
        .note(parting)
}

fn report_errors(subject: Subject<'_>, witness: &Witness, report: &mut Report) {
    report.error(describe(subject, witness));
    if witness.alternatives[0] != witness.alternatives[1] {
        report.error(Diagnostic::new(
            subject.alternative(witness.alternatives[1]).1,
            format!("the second tree of {} takes this alternative", witness.word),
        ));
    }
}
