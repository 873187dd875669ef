//! An LR conflict, for someone who has never heard of LR: an input, two rules, and what to try.

use cyk_runtime::__private::{AlphabetKind, ClassId, RuleId, SymbolId, spell};

use super::{Subject, engine_limits};
use crate::engines::lr::{Choice, Example};
use crate::model::{ExprId, ExprKind};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::limits;

fn written(subject: Subject<'_>, rule: RuleId) -> (SymbolId, usize) {
    let tables = subject.tables;
    (tables.nonterminal(tables.head(rule)), tables.alternative(rule))
}

/// Of a rule that may end, if there is one: that is mostly the one to change.
pub(super) fn location(subject: Subject<'_>, example: &Example) -> Option<Location> {
    let rule = |&(Choice::GoOn(rule) | Choice::End(rule)): &Choice| rule;
    let rule = example.conflict.choices.iter().rev().find_map(rule)?;
    Some(subject.alternative(written(subject, rule)).1)
}

pub(super) fn explain(error: Diagnostic, subject: Subject<'_>, example: &Example) -> Diagnostic {
    let (tables, conflict) = (subject.tables, example.conflict);
    let spelled = |classes: &[u32]| {
        let classes: Vec<ClassId> = classes.iter().copied().map(ClassId).collect();
        spell(tables, &classes, engine_limits(limits::LINT_SEARCH_STEPS))
    };
    let before = match &example.before[..] {
        [] => "at the start of the input".into(),
        classes => format!("after {}", spelled(classes)),
    };
    let next = match (&example.next[..], conflict.overlap) {
        (_, Some(pair)) => {
            let [first, second] = [pair.0, pair.1].map(|class| tables.class_texts.get(class));
            format!("a token that matches both `{first}` and `{second}`")
        }
        ([], _) => "the end of the input".into(),
        (classes, _) => spelled(classes),
    };
    let rule = |rule: RuleId| subject.alternative(written(subject, rule)).0;
    let told = |choice: Choice| match choice {
        Choice::GoOn(Some(own)) => format!("it belongs to {}", rule(own)),
        Choice::End(Some(own)) => format!("{} ends before it", rule(own)),
        Choice::GoOn(None) | Choice::End(None) => "a start symbol is complete".into(),
    };
    let [first, second] = conflict.choices.map(told);
    let error = match conflict.choices {
        [Choice::GoOn(Some(own)), other] if other == conflict.choices[0] && conflict.overlap.is_none() => {
            let note = format!("{before}, with {next} next, {} can have begun at two places, or have matched in two ways", rule(own));
            return error.note(note).help(
                "let only one of the neighbouring repetitions or options match the same symbols",
            );
        }
        _ if first == second => error.note(format!("{before}, with {next} next, {first}, but in two ways")),
        _ => error.note(format!("{before}, with {next} next, there are two possibilities:\n      either {first},\n      or {second}")),
    };
    remedies(subject, example).into_iter().fold(error, Diagnostic::help)
}

fn remedies(subject: Subject<'_>, example: &Example) -> Vec<String> {
    let (tables, conflict) = (subject.tables, example.conflict);
    let name = |rule: RuleId| tables.names.get(written(subject, rule).0.0);
    if conflict.overlap.is_some() {
        return vec![
            "patterns are known to be apart only if they have different variants or literals in \
             one place; let your lexer give such tokens variants of their own"
                .into(),
        ];
    }
    let mut remedies = Vec::new();
    match conflict.choices {
        [Choice::GoOn(going), Choice::End(Some(ending))] => {
            let (variant, number) = written(subject, ending);
            let items = &subject.scope.nonterminals[variant.index()].alternatives[number].items;
            let is_own_name = |item: &ExprId| matches!(&subject.grammar.exprs[item.0].kind, ExprKind::Name(name) if subject.scope.find(name) == Some(variant));
            let ending = name(ending);
            if going.is_none_or(|going| name(going) != ending) {
                remedies.push(format!(
                "write the right side of `{ending}` in the place of its name where it is used, so \
                 that nothing has to end here"
            ));
            } else if items.last().is_some_and(is_own_name) {
                remedies.push(
                    "if these are operators, order them with `>`, `#[left]` and `#[right]`".into(),
                );
            }
            remedies.push(format!(
                "if `{ending}` should never end before such a symbol `x`, put `!x` at its end"
            ));
        }
        [Choice::End(Some(first)), Choice::End(Some(second))] if name(first) != name(second) => {
            let (first, second) = (name(first), name(second));
            remedies.push(format!(
                "use one rule for both `{first}` and `{second}`, and tell them apart in an action; \
                 or write their right sides in the places of their names"
            ));
        }
        _ => remedies.push("let only one of the two match this input".into()),
    }
    let reads_codes = matches!(tables.alphabet, AlphabetKind::Text | AlphabetKind::Bytes);
    remedies.extend((reads_codes && !tables.has_lexer()).then(|| {
        "with `#[token]` and `#![skip(..)]`, the next symbol is a whole word or number".into()
    }));
    remedies
}
