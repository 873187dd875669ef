//! Tests what the options claim of the language, with the real engine on the finished tables.

use cyk_runtime::__private::{AlphabetKind, Tables, Witness, check, find_ambiguity};
use cyk_runtime::alphabet::{Bytes, Text, Words};
use cyk_runtime::{Ambiguity, Error, Limits};

use crate::diagnostic::{Diagnostic, Location, Report};
use crate::limits::{self, Limit};
use crate::model::{Example, ExampleInput, Grammar, sequence_text};
use crate::resolve::Scope;

pub(crate) fn check_claims(
    grammar: &Grammar,
    scope: &Scope<'_>,
    tables: &Tables<'_>,
    report: &mut Report,
) {
    for example in &grammar.options.examples {
        // A file's first rule is often not the one that its reader has in mind.
        let is_start_a_guess = !grammar.files.is_empty()
            && grammar.options.starts.is_empty()
            && grammar.options.file_start.is_none();
        report.recover(check_example(example, tables).map_err(|error| {
            match scope.nonterminals.first() {
                Some(first) if is_start_a_guess => error.help(format!(
                    "the start symbol is the first rule, `{}`; choose another with `#![start(..)]`",
                    first.name.text
                )),
                _ => error,
            }
        }));
    }
    let Some((up_to, location)) = grammar.options.unambiguous_up_to else { return };
    match find_ambiguity(tables, up_to, engine_limits(limits::SEARCH_STEPS)) {
        Ok(Ambiguity::NoneUpTo(_)) => {}
        Ok(Ambiguity::Found(witness)) => report_ambiguity(grammar, scope, &witness, report),
        Ok(Ambiguity::Unfinished { reached, .. }) => {
            report.error(unfinished(location, up_to, reached))
        }
        _ => report.error(Diagnostic::new(
            location,
            "the grammar is ambiguous, but the trees of its shortest such word are too large to \
             show",
        )),
    }
}

fn engine_limits(steps: Limit) -> Limits {
    Limits::default().max_steps(steps.max as u64)
}

fn check_example(example: &Example, tables: &Tables<'_>) -> Result<(), Diagnostic> {
    let (location, limits) = (example.location, engine_limits(limits::EXAMPLE_STEPS));
    let verdict = match (&example.input, tables.alphabet) {
        (ExampleInput::Text(text), AlphabetKind::Text) => {
            check::<Text, _>(tables, text.as_str(), limits)
        }
        (ExampleInput::Text(text), AlphabetKind::Bytes) => {
            check::<Bytes, _>(tables, text.as_bytes(), limits)
        }
        (ExampleInput::Bytes(bytes), AlphabetKind::Bytes) => {
            check::<Bytes, _>(tables, &bytes[..], limits)
        }
        (ExampleInput::Words(words), AlphabetKind::Words) => {
            check::<Words, _>(tables, &words[..], limits)
        }
        (ExampleInput::Text(text), AlphabetKind::Words) => {
            check::<Words, _>(tables, &text.split_whitespace().collect::<Vec<_>>()[..], limits)
        }
        (_, AlphabetKind::Tokens) => {
            let error =
                Diagnostic::new(location, "examples cannot be checked for a grammar of tokens");
            return Err(error
                .note("patterns only run once your program is compiled")
                .help("call `recognize` in a `#[test]`"));
        }
        _ => {
            let error =
                Diagnostic::new(location, "this example is not of the kind that the grammar reads");
            return Err(error.help("write it as a string, such as `\"ab\"`"));
        }
    };
    match (verdict, example.is_accepted) {
        (Ok(()), true) | (Err(Error::Rejected(_)), false) => Ok(()),
        (Ok(()), false) => Err(Diagnostic::new(
            location,
            "the grammar accepts this example, which it should reject",
        )),
        (Err(Error::Rejected(rejection)), true) => {
            let error = Diagnostic::new(
                location,
                "the grammar rejects this example, which it should accept",
            );
            Err(error.note(format!("{rejection:#}").replace('\n', "\n      ")))
        }
        (Err(Error::NeedsWholeInput(token)), _) => Err(Diagnostic::new(
            location,
            format!("this example cannot be checked, as it has the token `{token}`"),
        )
        .note("its `then` function only runs once your program is compiled")
        .help("move the example to a `#[test]`")),
        (Err(_), _) => Err(limits::EXAMPLE_STEPS
            .exceeded(location, "checking this example")
            .help("move it to a `#[test]`")),
    }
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

fn report_ambiguity(grammar: &Grammar, scope: &Scope<'_>, witness: &Witness, report: &mut Report) {
    let [first, second] = witness.alternatives.map(|(variant, number)| {
        let nonterminal = &scope.nonterminals[variant.index()];
        (nonterminal.name, nonterminal.alternatives[number])
    });
    let [first_rule, second_rule] = [first, second].map(|(name, alternative)| {
        format!("`{} -> {}`", name.text, sequence_text(&grammar.exprs, &alternative.items))
    });
    let is_one_rule = witness.alternatives[0] == witness.alternatives[1];
    let parting = match (is_one_rule, witness.trees[0] == witness.trees[1]) {
        (true, true) => format!(
            "they look alike, but the groups or repetitions of {first_rule} match in two ways"
        ),
        (true, false) => format!("they part at {first_rule}, which can match in two ways"),
        (false, _) => {
            format!("they part where the first takes {first_rule} and the second {second_rule}")
        }
    };
    let error = Diagnostic::new(
        first.1.location,
        format!("the grammar is ambiguous: {} has more than one tree", witness.word),
    );
    report.error(
        error
            .note(format!("one is  {}", witness.trees[0]))
            .note(format!("another {}", witness.trees[1]))
            .note(parting),
    );
    if !is_one_rule {
        report.error(Diagnostic::new(
            second.1.location,
            format!("the second tree of {} takes this alternative", witness.word),
        ));
    }
}
