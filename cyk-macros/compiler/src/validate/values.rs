//! Checks types, bindings, actions and functions, as far as that needs no knowledge of Rust's types.

use super::Subject;
use crate::model::{Alternative, ExprKind, Grammar, Rule};
use crate::resolve::Nonterminal;
use crate::rust::{is_keyword, type_key};
use crate::support::diagnostic::{Diagnostic, Report};

pub(super) fn check(subject: Subject<'_>, report: &mut Report) {
    let Subject { grammar, scope, .. } = subject;
    for (index, function) in grammar.functions.iter().enumerate() {
        // Two with `cfg` attributes may be meant for different builds.
        let is_conditional = function.attributes.to_string().contains("cfg");
        if !is_conditional && grammar.functions[..index].iter().any(|f| f.name == function.name) {
            let message = format!("there are two functions called `{}`", function.name);
            report.error(Diagnostic::new(function.name.span(), message).help("rename one of them"));
        }
    }
    for nonterminal in &scope.nonterminals {
        check_agreement(nonterminal, report);
        let is_typed = nonterminal.value_type().is_some();
        for rule in &nonterminal.rules {
            if !is_typed && let Some(error) = needs_type(grammar, rule) {
                report.error(error);
                continue;
            }
            rule.alternatives.iter().for_each(|one| check_bindings(grammar, one, report));
        }
    }
}

/// Several rules for one name need say these things only once.
fn check_agreement(nonterminal: &Nonterminal<'_>, report: &mut Report) {
    let (name, rules) = (&nonterminal.name.text, nonterminal.rules.iter());
    let types = rules.clone().filter_map(|rule| rule.value_type.as_ref());
    let mut types = types.filter(|written| written.is_valid);
    if let Some(first) = types.next()
        && let Some(other) =
            types.find(|other| type_key(other.tokens.clone()) != type_key(first.tokens.clone()))
    {
        let message = format!("the rules for `{name}` differ in their types");
        let help = "write the type the same way, or only on the first of them";
        report.error(Diagnostic::new(other.location, message).help(help));
    }
    let mut labels = rules.filter_map(|rule| rule.attributes.expected.as_ref());
    if let Some(first) = labels.next()
        && let Some(other) = labels.find(|other| other.0 != first.0)
    {
        let message = format!("the rules for `{name}` differ in what is `expected`");
        report.error(Diagnostic::new(other.1, message).help("keep one of the labels"));
    }
}

/// The first action of a rule that has no type.
fn needs_type(grammar: &Grammar, rule: &Rule) -> Option<Diagnostic> {
    let name = &rule.name.text;
    let action = rule.alternatives.iter().find_map(|alternative| alternative.action.as_ref());
    let items = rule.alternatives.iter().flat_map(|alternative| &alternative.items);
    let binding = || items.clone().find_map(|item| grammar.exprs[item.0].binding.as_ref());
    let error = match action {
        Some(action) => {
            Diagnostic::new(action.location, format!("`{name}` has an action but no type"))
        }
        None => Diagnostic::new(binding()?.location, format!("`{name}` has a binding but no type")),
    };
    Some(
        error
            .note("the value of a rule without a type is the input that it matched")
            .help(format!("write `{name}: Type -> ..`, with actions that return a `Type`")),
    )
}

fn check_bindings(grammar: &Grammar, alternative: &Alternative, report: &mut Report) {
    let items = || alternative.items.iter().map(|item| &grammar.exprs[item.0]);
    let bindings = || items().filter_map(|item| item.binding.as_ref());
    let Some(action) = &alternative.action else {
        if let Some(first) = bindings().next() {
            let text = first.text();
            let error = Diagnostic::new(first.location, format!("no action uses `{text}`"));
            report.error(error.help(format!("add `=> {{ .. }}`, or remove `{text}:`")));
        }
        return;
    };
    for item in items().filter(|item| matches!(item.kind, ExprKind::Not(_))) {
        if let Some(binding) = &item.binding {
            let name = binding.text();
            let message = format!("`{}` matches nothing that `{name}` could name", item.text);
            report.error(
                Diagnostic::new(binding.location, message).help(format!("remove `{name}:`")),
            );
        }
    }
    for name in bindings().chain(&action.span).flat_map(|binding| &binding.names) {
        let written = name.to_string();
        let error = |message| Diagnostic::new(name.span(), message);
        if is_keyword(&written) {
            let error = error(format!("`{written}` is a keyword, so it cannot name a value"));
            report.error(error.help(format!("write `r#{written}`, or choose another name")));
        } else if ["self", "Self", "super", "crate"].contains(&&*written) {
            report.error(
                error(format!("`{written}` cannot name a value")).help("choose another name"),
            );
        }
    }
}
