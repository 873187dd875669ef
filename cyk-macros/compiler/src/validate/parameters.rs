//! Checks that each rule gets as many arguments as it has parameters.

use super::lowered::LoweredGrammar;
use crate::model::{ExprKind, Name};
use crate::resolve::Nonterminal;
use crate::support::diagnostic::{Diagnostic, Lint, Report};

pub(super) fn check(lowered: LoweredGrammar<'_>, report: &mut Report) {
    check_rules_agree(lowered, report);
    check_argument_counts(lowered, report);
    check_functions_and_skips(lowered, report);
    check_starts(lowered, report);
}

/// All the rules of one nonterminal must have the same number of parameters.
fn check_rules_agree(lowered: LoweredGrammar<'_>, report: &mut Report) {
    for nonterminal in &lowered.scope.nonterminals {
        let count = nonterminal.parameters().len();
        for rule in nonterminal.rules.iter().filter(|rule| rule.parameters.len() != count) {
            let message = format!("the rules for `{}` differ in their parameters", rule.name.text);
            let help = format!("write `{}` here too, or choose another name", head(nonterminal));
            report.error(Diagnostic::new(rule.name.location, message).help(help));
        }
    }
}

/// Checks each use of a name in a right side.
fn check_argument_counts(lowered: LoweredGrammar<'_>, report: &mut Report) {
    for expr in &lowered.grammar.exprs {
        let (name, given) = match &expr.kind {
            ExprKind::Name(name) => (name, 0),
            ExprKind::Application { name, arguments } => (name, arguments.len()),
            _ => continue,
        };
        if let Some(nonterminal) = find_with_known_parameters(lowered, name)
            && nonterminal.parameters().len() != given
        {
            let takes = match nonterminal.parameters().len() {
                0 => "no arguments".into(),
                1 => "1 argument".into(),
                count => format!("{count} arguments"),
            };
            let message = format!("`{}` takes {takes}, but is given {given}", name.text);
            let help = format!("write it as in `{}`", head(nonterminal));
            report.error(Diagnostic::new(expr.location, message).help(help));
        }
    }
}

/// A function or a skip cannot give arguments, so it cannot name a rule that has parameters.
fn check_functions_and_skips(lowered: LoweredGrammar<'_>, report: &mut Report) {
    for function in &lowered.grammar.functions {
        if let Some(error) = lacks_arguments(lowered, &function.rule, "the rule of a function") {
            report.error(error);
        }
    }
    for name in &lowered.grammar.options.skips {
        if let Some(error) = lacks_arguments(lowered, name, "a skip") {
            report.error(error);
        }
    }
}

/// A start symbol with parameters derives nothing, so it falls under the lint `unproductive`.
fn check_starts(lowered: LoweredGrammar<'_>, report: &mut Report) {
    let LoweredGrammar { grammar, bnf, .. } = lowered;
    for name in &grammar.options.starts {
        if let Some(error) = lacks_arguments(lowered, name, "a start symbol") {
            report.lint(Lint::Unproductive, || error);
        }
    }
    if grammar.options.starts.is_empty()
        && !grammar.is_incomplete
        && let Some(&first) = bnf.starts.first()
        && let name = lowered.nonterminal(first).name
        && let Some(error) = lacks_arguments(lowered, name, "the start symbol")
    {
        let note = "the start symbol is the first rule, unless `#![start(..)]` says";
        report.lint(Lint::Unproductive, || error.note(note));
    }
}

/// Returns the nonterminal for a name, unless an error leaves the number of its parameters unclear.
fn find_with_known_parameters<'a>(
    lowered: LoweredGrammar<'a>,
    name: &Name,
) -> Option<&'a Nonterminal<'a>> {
    let nonterminal = &lowered.scope.nonterminals[lowered.scope.find(name)?.index()];
    let count = nonterminal.parameters().len();
    let rules_agree = nonterminal.rules.iter().all(|rule| rule.parameters.len() == count);
    (rules_agree && !lowered.may_have_unread_rule(&name.text)).then_some(nonterminal)
}

/// Returns an error if the name means a rule with parameters. `role` says what the name is used as.
fn lacks_arguments(lowered: LoweredGrammar<'_>, name: &Name, role: &str) -> Option<Diagnostic> {
    let nonterminal = find_with_known_parameters(lowered, name)?;
    if nonterminal.parameters().is_empty() {
        return None;
    }
    let message = format!("`{}` has parameters, so as {role} it derives nothing", name.text);
    Some(Diagnostic::new(name.location, message).help(format!(
        "add a rule that gives it arguments, such as `Whole -> {}<..>;`, and name that",
        nonterminal.name.text
    )))
}

/// Returns the left side of the nonterminal's rules, such as `Pair<K, V>`.
fn head(nonterminal: &Nonterminal<'_>) -> String {
    let parameters: Vec<&str> = nonterminal.parameters().iter().map(|name| &*name.text).collect();
    if parameters.is_empty() {
        nonterminal.identifier.clone()
    } else {
        format!("{}<{}>", nonterminal.identifier, parameters.join(", "))
    }
}
