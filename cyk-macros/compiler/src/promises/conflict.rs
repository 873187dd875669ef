//! Words an LR conflict for someone who has never heard of LR. The message gives an input, the two
//! things that the parser could do after it, and changes to the grammar that may help.

use cyk_runtime::__private::{AlphabetKind, ClassId, RuleId, spell};

use super::built::{AlternativeId, BuiltGrammar, engine_limits};
use crate::engines::lr::{ConflictExample, Possibility};
use crate::model::ExprKind;
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::limits;

/// Returns the place of one of the two rules. The second is preferred: in a conflict between going
/// on and ending, it is the rule that may end, and that is usually the one to change.
pub(super) fn location(built: BuiltGrammar<'_>, example: &ConflictExample) -> Option<Location> {
    let [first, second] = example.conflict.possibilities;
    let rule = second.rule().or(first.rule())?;
    Some(built.location(as_written(built, rule)))
}

/// Adds to `error` a note that describes the conflict, and help on how to remove it.
pub(super) fn explain(
    error: Diagnostic,
    built: BuiltGrammar<'_>,
    example: &ConflictExample,
) -> Diagnostic {
    let situation = describe_input(built, example);
    let [first, second] = example.conflict.possibilities;
    if let Possibility::Shift(Some(rule)) = first
        && first == second
        && example.conflict.overlap.is_none()
    {
        let rule = built.quote(as_written(built, rule));
        return error
            .note(format!(
                "{situation}, {rule} can have begun at two places, or have matched in two ways"
            ))
            .help(
                "let only one of the neighbouring repetitions or options match the same symbols",
            );
    }
    let first = describe_possibility(built, first);
    let second = describe_possibility(built, second);
    let note = if first == second {
        format!("{situation}, {first}, but in two ways")
    } else {
        format!(
            "{situation}, there are two possibilities:\n      either {first},\n      or {second}"
        )
    };
    add_remedies(error.note(note), built, example)
}

/// Returns the user's alternative from which a rule of the tables comes.
fn as_written(built: BuiltGrammar<'_>, rule: RuleId) -> AlternativeId {
    let tables = built.tables;
    (tables.nonterminal(tables.head(rule)), tables.alternative(rule))
}

/// Returns the name of the user's nonterminal from which a rule of the tables comes.
fn name_of(built: BuiltGrammar<'_>, rule: RuleId) -> &str {
    let (symbol, _) = as_written(built, rule);
    built.tables.names.get(symbol.0)
}

/// Says where in the input the conflict arises, as in `after "n+n", with "+" next`.
fn describe_input(built: BuiltGrammar<'_>, example: &ConflictExample) -> String {
    let tables = built.tables;
    let spelled = |classes: &[u32]| {
        let classes: Vec<ClassId> = classes.iter().copied().map(ClassId).collect();
        spell(tables, &classes, engine_limits(limits::LINT_SEARCH_STEPS))
    };
    let before = if example.before.is_empty() {
        "at the start of the input".into()
    } else {
        format!("after {}", spelled(&example.before))
    };
    let next = if let Some((first, second)) = example.conflict.overlap {
        let first = tables.class_texts.get(first);
        let second = tables.class_texts.get(second);
        format!("a token that matches both `{first}` and `{second}`")
    } else if example.next.is_empty() {
        "the end of the input".into()
    } else {
        spelled(&example.next)
    };
    format!("{before}, with {next} next")
}

/// Says what one possibility means for the next symbol, which the text calls "it".
fn describe_possibility(built: BuiltGrammar<'_>, possibility: Possibility) -> String {
    let Some(rule) = possibility.rule() else { return "a start symbol is complete".into() };
    let rule = built.quote(as_written(built, rule));
    match possibility {
        Possibility::Shift(_) => format!("it belongs to {rule}"),
        Possibility::Reduce(_) => format!("{rule} ends before it"),
    }
}

/// Adds a line of help for each change to the grammar that may remove the conflict.
fn add_remedies(
    mut error: Diagnostic,
    built: BuiltGrammar<'_>,
    example: &ConflictExample,
) -> Diagnostic {
    if example.conflict.overlap.is_some() {
        return error.help(
            "patterns are known to be apart only if they have different variants or literals in \
             one place; let your lexer give such tokens variants of their own",
        );
    }
    match example.conflict.possibilities {
        [Possibility::Shift(shifting), Possibility::Reduce(Some(ending))] => {
            let name = name_of(built, ending);
            if shifting.is_none_or(|shifting| name_of(built, shifting) != name) {
                error = error.help(format!(
                    "write the right side of `{name}` in the place of its name where it is used, \
                     so that nothing has to end here"
                ));
            } else if ends_with_own_name(built, as_written(built, ending)) {
                error = error
                    .help("if these are operators, order them with `>`, `#[left]` and `#[right]`");
            }
            error = error.help(format!(
                "if `{name}` should never end before such a symbol `x`, put `!x` at its end"
            ));
        }
        [Possibility::Reduce(Some(first)), Possibility::Reduce(Some(second))]
            if name_of(built, first) != name_of(built, second) =>
        {
            let first = name_of(built, first);
            let second = name_of(built, second);
            error = error.help(format!(
                "use one rule for both `{first}` and `{second}`, and tell them apart in an action; \
                 or write their right sides in the places of their names"
            ));
        }
        _ => error = error.help("let only one of the two match this input"),
    }
    let reads_characters =
        matches!(built.tables.alphabet, AlphabetKind::Text | AlphabetKind::Bytes);
    if reads_characters && !built.tables.has_lexer() {
        error = error
            .help("with `#[token]` and `#![skip(..)]`, the next symbol is a whole word or number");
    }
    error
}

/// Whether an alternative ends with its own nonterminal, as `E -> E '+' E` does.
fn ends_with_own_name(built: BuiltGrammar<'_>, (symbol, index): AlternativeId) -> bool {
    let items = &built.scope.nonterminals[symbol.index()].alternatives[index].items;
    let Some(last) = items.last() else { return false };
    match &built.grammar.exprs[last.0].kind {
        ExprKind::Name(name) => built.scope.find(name) == Some(symbol),
        _ => false,
    }
}
