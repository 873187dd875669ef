//! Checks that each rule gets as many arguments as it has parameters.

use super::Subject;
use crate::model::{ExprKind, Name};
use crate::resolve::Nonterminal;
use crate::support::diagnostic::{Diagnostic, Lint, Report};

pub(super) fn check(subject: Subject<'_>, report: &mut Report) {
    let Subject { grammar, scope, bnf } = subject;
    for nonterminal in &scope.nonterminals {
        let count = nonterminal.parameters().len();
        for rule in nonterminal.rules.iter().filter(|rule| rule.parameters.len() != count) {
            let message = format!("the rules for `{}` differ in their parameters", rule.name.text);
            let help = format!("write `{}` here too, or choose another name", head(nonterminal));
            report.error(Diagnostic::new(rule.name.location, message).help(help));
        }
    }
    let defined = |name: &Name| {
        let nonterminal = &scope.nonterminals[scope.find(name)?.index()];
        let count = nonterminal.parameters().len();
        let is_settled = nonterminal.rules.iter().all(|rule| rule.parameters.len() == count);
        (is_settled && !subject.is_in_doubt(&name.text)).then_some(nonterminal)
    };
    for expr in &grammar.exprs {
        let (name, given) = match &expr.kind {
            ExprKind::Name(name) => (name, 0),
            ExprKind::Application { name, arguments } => (name, arguments.len()),
            _ => continue,
        };
        if let Some(nonterminal) = defined(name).filter(|n| n.parameters().len() != given) {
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
    let lacks_arguments = |name: &Name, role: &str, template: &Nonterminal<'_>| {
        let message = format!("`{}` has parameters, so as {role} it derives nothing", name.text);
        Diagnostic::new(name.location, message).help(format!(
            "add a rule that gives it arguments, such as `Whole -> {}<..>;`, and name that",
            template.name.text
        ))
    };
    let template = |name| defined(name).filter(|n| !n.parameters().is_empty());
    let functions = grammar.functions.iter().map(|f| (&f.rule, "the rule of a function"));
    for (name, role) in functions.chain(grammar.options.skips.iter().map(|name| (name, "a skip"))) {
        if let Some(template) = template(name) {
            report.error(lacks_arguments(name, role, template));
        }
    }
    let is_default = grammar.options.starts.is_empty();
    let first = bnf.starts.first().filter(|_| is_default && !grammar.is_incomplete);
    for name in grammar.options.starts.iter().chain(first.map(|&s| subject.nonterminal(s).name)) {
        if let Some(template) = template(name) {
            report.lint(Lint::Unproductive, || match is_default {
                true => lacks_arguments(name, "the start symbol", template)
                    .note("the start symbol is the first rule, unless `#![start(..)]` says"),
                false => lacks_arguments(name, "a start symbol", template),
            });
        }
    }
}

/// `Pair<K, V>`.
fn head(nonterminal: &Nonterminal<'_>) -> String {
    let parameters: Vec<&str> = nonterminal.parameters().iter().map(|name| &*name.text).collect();
    match parameters.is_empty() {
        true => nonterminal.identifier.clone(),
        false => format!("{}<{}>", nonterminal.identifier, parameters.join(", ")),
    }
}
