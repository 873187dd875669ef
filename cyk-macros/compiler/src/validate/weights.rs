//! Checks that the weights mean what `#![weights(..)]` says.

use cyk_runtime::__private::Weighting;

use super::lowered::LoweredGrammar;
use crate::lexer::Layers;
use crate::model::{Alternative, ExprKind, Grammar, Notation};
use crate::resolve::Nonterminal;
use crate::support::diagnostic::{Diagnostic, Report};

/// A nonterminal's probabilities must sum to within 0.01 of 1. The `1e-9` allows for rounding.
const TOLERANCE: f64 = 0.01 + 1e-9;
/// A sum with more terms than this is shown by its total alone.
const MAX_TERMS: usize = 10;
/// A total is shown to nine decimal places, which hides the errors of floating point.
const ROUNDING_SCALE: f64 = 1e9;

pub(super) fn check(lowered: LoweredGrammar<'_>, report: &mut Report) {
    match lowered.grammar.options.weighting {
        Weighting::Unweighted => refuse_weights(lowered, report),
        Weighting::Cost => {}
        Weighting::Probability => check_probabilities(lowered, report),
    }
}

/// Reports the first weight in a grammar that has no `#![weights(..)]`.
fn refuse_weights(lowered: LoweredGrammar<'_>, report: &mut Report) {
    for nonterminal in &lowered.scope.nonterminals {
        for alternative in &nonterminal.alternatives {
            let Some(weight) = alternative.weight else { continue };
            let error = Diagnostic::new(
                weight.location,
                "this is a weight, but the grammar does not say what weights mean",
            );
            report.error(error.help(
                "add `#![weights(cost)]` or `#![weights(probability)]` at the top of the macro",
            ));
            return;
        }
    }
}

/// Checks that every choice in the grammar has a probability, and that they sum to 1.
fn check_probabilities(lowered: LoweredGrammar<'_>, report: &mut Report) {
    let LoweredGrammar { grammar, scope, bnf } = lowered;
    // The rules that only the lexer reads need no probabilities.
    let needs_probabilities = if grammar.has_tokens() {
        Layers::of(grammar, scope, bnf).plain_variants(scope, bnf)
    } else {
        vec![true; scope.nonterminals.len()]
    };
    for (variant, nonterminal) in scope.nonterminals.iter().enumerate() {
        if !needs_probabilities[variant] {
            continue;
        }
        for alternative in &nonterminal.alternatives {
            refuse_unweighted_choices(grammar, alternative, report);
        }
        if !grammar.is_incomplete && !lowered.may_have_unread_rule(&nonterminal.name.text) {
            check_sum(lowered, nonterminal, report);
        }
    }
}

/// Reports repetitions and groups with a `|`, as they choose where no weight can be written.
fn refuse_unweighted_choices(grammar: &Grammar, alternative: &Alternative, report: &mut Report) {
    let mut pending: Vec<_> = alternative.items.iter().rev().copied().collect();
    while let Some(expr) = pending.pop().map(|id| &grammar.exprs[id.0]) {
        let (what, help) = match &expr.kind {
            ExprKind::Repeat { .. } | ExprKind::List { .. } => (
                "a repetition",
                "write a rule with weights, such as `More -> () @ 0.5 | More Item @ 0.5;`",
            ),
            ExprKind::Group(choices) if choices.len() > 1 => {
                ("a choice in a group", "move the group into a rule of its own, with weights")
            }
            ExprKind::Group(_) | ExprKind::Application { .. } => {
                pending.extend(expr.kind.parts().into_iter().rev());
                continue;
            }
            _ => continue,
        };
        report
            .error(Diagnostic::new(expr.location, format!("{what} has no probability")).help(help));
    }
}

/// Checks that each of the nonterminal's alternatives has a probability, and that they sum to 1.
fn check_sum(lowered: LoweredGrammar<'_>, nonterminal: &Nonterminal<'_>, report: &mut Report) {
    let Nonterminal { name, alternatives, .. } = nonterminal;
    let is_broken = |one: &&Alternative| one.weight.is_none() && lowered.has_invalid_item(one);
    // A broken alternative may have lost its weight, and an only alternative needs none.
    if alternatives.iter().any(is_broken)
        || matches!(alternatives[..], [only] if only.weight.is_none())
    {
        return;
    }
    let mut values = Vec::new();
    for alternative in alternatives {
        match alternative.weight {
            Some(weight) if weight.value <= 1.0 => values.push(weight.value),
            Some(weight) => report
                .error(Diagnostic::new(weight.location, "a probability cannot be more than 1")),
            None => {
                let example = if name.notation == Notation::Nltk { "[0.25]" } else { "@ 0.25" };
                let error = Diagnostic::new(
                    alternative.location,
                    format!("this alternative of `{}` has no probability", name.text),
                );
                report.error(error.help(format!("add one after it, as in `{example}`")));
            }
        }
    }
    let sum: f64 = values.iter().sum();
    if values.len() == alternatives.len() && (sum - 1.0).abs() > TOLERANCE {
        let total = (sum * ROUNDING_SCALE).round() / ROUNDING_SCALE;
        let error = Diagnostic::new(
            name.location,
            format!("the probabilities of `{}` sum to {total}, not 1", name.text),
        );
        let terms: Vec<String> = values.iter().map(f64::to_string).collect();
        let error = if (2..=MAX_TERMS).contains(&terms.len()) {
            error.note(format!("{} = {total}", terms.join(" + ")))
        } else {
            error
        };
        report.error(error.help(
            "make them sum to 1, within 0.01; or use `#![weights(cost)]` for weights that need not",
        ));
    }
}
