//! Checks the examples of `#![accepts(..)]` and `#![rejects(..)]`, by running the runtime's own
//! engines on the finished tables.

use cyk_runtime::__private::{self, AlphabetKind, Tables};
use cyk_runtime::Error;
use cyk_runtime::alphabet::{Bytes, Text, Words};

use super::built::{BuiltGrammar, engine_limits};
use crate::model::{Example, ExampleInput};
use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::limits;

/// Reports each example that does not get the verdict that it was promised.
pub(super) fn check(built: BuiltGrammar<'_>, report: &mut Report) {
    let options = &built.grammar.options;
    // The first rule of an imported file is often not the start symbol that the user has in mind.
    let may_have_wrong_start = !built.grammar.files.is_empty()
        && options.starts.is_empty()
        && options.file_start.is_none();
    for example in &options.examples {
        let Err(mut error) = check_example(example, built.tables) else { continue };
        if may_have_wrong_start && let Some(first) = built.scope.nonterminals.first() {
            error = error.help(format!(
                "the start symbol is the first rule, `{}`; choose another with `#![start(..)]`",
                first.name.text
            ));
        }
        report.error(error);
    }
}

/// Runs one example, if it is of a kind that the grammar can read during compilation.
fn check_example(example: &Example, tables: &Tables<'_>) -> Result<(), Diagnostic> {
    let location = example.location;
    let limits = engine_limits(limits::EXAMPLE_STEPS);
    let verdict = match (&example.input, tables.alphabet) {
        (ExampleInput::Text(text), AlphabetKind::Text) => {
            __private::check::<Text, _>(tables, text.as_str(), limits)
        }
        (ExampleInput::Text(text), AlphabetKind::Bytes) => {
            __private::check::<Bytes, _>(tables, text.as_bytes(), limits)
        }
        (ExampleInput::Bytes(bytes), AlphabetKind::Bytes) => {
            __private::check::<Bytes, _>(tables, &bytes[..], limits)
        }
        (ExampleInput::Words(words), AlphabetKind::Words) => {
            __private::check::<Words, _>(tables, &words[..], limits)
        }
        (ExampleInput::Text(text), AlphabetKind::Words) => {
            let words: Vec<&str> = text.split_whitespace().collect();
            __private::check::<Words, _>(tables, &words[..], limits)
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
    compare_verdict(example, verdict)
}

/// Fails unless `verdict` is the one that the example was promised.
fn compare_verdict(example: &Example, verdict: Result<(), Error>) -> Result<(), Diagnostic> {
    let location = example.location;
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
