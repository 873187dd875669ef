//! `#![linear]`: every start symbol and every rule of a function has a compiled engine.

use cyk_runtime::__private::SymbolId;

use super::{Subject, conflict};
use crate::engines::automaton::Obstacle;
use crate::engines::lr;
use crate::support::diagnostic::{Diagnostic, Report, listed};
use crate::support::limits;

pub(super) fn check(subject: Subject<'_>, report: &mut Report) {
    let Subject { grammar, scope, tables, obstacles } = subject;
    let (Some(option), Some(lr), Some((_, obstacle))) =
        (grammar.options.linear, &obstacles.lr, obstacles.automaton.first())
    else {
        return;
    };
    let variant = |symbol: &SymbolId| obstacles.owners[symbol.index()];
    let mut culprits: Vec<SymbolId> = match obstacle {
        Obstacle::TooLarge(symbol) => variant(symbol).into_iter().collect(),
        Obstacle::Nesting(symbols) => symbols.iter().filter_map(variant).collect(),
        Obstacle::Overlap(..) => Vec::new(),
    };
    culprits.sort_unstable();
    culprits.dedup();
    let name = |variant: &SymbolId| scope.nonterminals[variant.index()].name;
    let names = match &culprits[..] {
        [] => "the start symbols".into(),
        some => listed(some.iter().map(|variant| &name(variant).text), "and"),
    };
    let place = culprits.first().map_or(option, |variant| name(variant).location);
    let error = Diagnostic::new(place, "this grammar cannot be compiled to read in linear time");
    let error = match obstacle {
        Obstacle::Nesting(_) => error
            .note(format!("the input read so far does not tell how deep it is within {names}"))
            .help(
                "write a list as a repetition, as in `Item+`, not `List List`; order operators \
                 with `>`; and let a rule nest only between symbols that show it, such as brackets",
            ),
        Obstacle::TooLarge(_) => error
            .note(format!(
                "the tables for {names} exceed the {} limit of {}",
                limits::PROMISED_STEPS.name,
                limits::PROMISED_STEPS.max
            ))
            .help(
                "replace large counts with `*` or `+`, and let no repetition match what should \
                 end it, as `[_]*` does",
            ),
        &Obstacle::Overlap(first, second) => {
            let [first, second] = [first, second].map(|class| tables.class_texts.get(class));
            error.note(format!("one token may match both `{first}` and `{second}`"))
        }
    };
    let error = match lr {
        lr::Obstacle::Conflicts(examples) if !examples.is_empty() => {
            let error = error.note("it would also do if the next symbol told where each rule ends");
            conflict::explain(error, subject, &examples[0])
        }
        _ => error,
    };
    report.error(
        error.help("or remove `#![linear]`: the grammar then runs on CYK, within the limits"),
    );
}
