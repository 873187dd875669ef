//! Checks that the weights mean what `#![weights(..)]` says.

use cyk_runtime::__private::Weighting;

use super::Subject;
use crate::lexer::Layers;
use crate::model::{Alternative, ExprKind, Grammar, Notation};
use crate::resolve::Nonterminal;
use crate::support::diagnostic::{Diagnostic, Report};

/// How far a nonterminal's probabilities may be from summing to 1, and room for rounding.
const TOLERANCE: f64 = 0.01 + 1e-9;
/// A longer sum is shown by its total alone.
const MAX_TERMS: usize = 10;

pub(super) fn check(subject: Subject<'_>, report: &mut Report) {
    let Subject { grammar, scope, .. } = subject;
    match grammar.options.weighting {
        Weighting::Unweighted => {
            let mut alternatives =
                scope.nonterminals.iter().flat_map(|nonterminal| &nonterminal.alternatives);
            if let Some(weight) = alternatives.find_map(|alternative| alternative.weight) {
                let error = Diagnostic::new(
                    weight.location,
                    "this is a weight, but the grammar does not say what weights mean",
                );
                report.error(error.help(
                    "add `#![weights(cost)]` or `#![weights(probability)]` at the top of the macro",
                ));
            }
        }
        Weighting::Cost => {}
        Weighting::Probability => {
            let layers = grammar.has_tokens().then(|| Layers::of(grammar, scope, subject.bnf));
            let is_plain = layers.map(|layers| layers.plain_variants(scope, subject.bnf));
            for (variant, nonterminal) in scope.nonterminals.iter().enumerate() {
                if is_plain.as_ref().is_some_and(|is_plain| !is_plain[variant]) {
                    continue;
                }
                nonterminal
                    .alternatives
                    .iter()
                    .for_each(|alternative| refuse_free_choices(grammar, alternative, report));
                if !grammar.is_incomplete && !subject.is_in_doubt(&nonterminal.name.text) {
                    check_sum(grammar, nonterminal, report);
                }
            }
        }
    }
}

fn refuse_free_choices(grammar: &Grammar, alternative: &Alternative, report: &mut Report) {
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

fn check_sum(grammar: &Grammar, nonterminal: &Nonterminal<'_>, report: &mut Report) {
    let (name, alternatives) = (nonterminal.name, &nonterminal.alternatives);
    let is_broken = |a: &&Alternative| {
        a.weight.is_none()
            && a.items.iter().any(|id| matches!(grammar.exprs[id.0].kind, ExprKind::Invalid(_)))
    };
    // An only alternative is certain, and needs no weight.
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
        let total = (sum * 1e9).round() / 1e9;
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
