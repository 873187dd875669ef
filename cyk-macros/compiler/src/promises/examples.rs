//! `#![accepts(..)]` and `#![rejects(..)]`, run with the real engines.

use cyk_runtime::__private::{self, AlphabetKind, Tables};
use cyk_runtime::Error;
use cyk_runtime::alphabet::{Bytes, Text, Words};

use super::{Subject, engine_limits};
use crate::model::{Example, ExampleInput};
use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::limits;

pub(super) fn check(Subject { grammar, scope, tables, .. }: Subject<'_>, report: &mut Report) {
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
}

fn check_example(example: &Example, tables: &Tables<'_>) -> Result<(), Diagnostic> {
    let (location, limits) = (example.location, engine_limits(limits::EXAMPLE_STEPS));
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
        (ExampleInput::Text(text), AlphabetKind::Words) => __private::check::<Words, _>(
            tables,
            &text.split_whitespace().collect::<Vec<_>>()[..],
            limits,
        ),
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
