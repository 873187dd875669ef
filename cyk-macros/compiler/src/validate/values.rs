//! Checks types, bindings, actions and functions, as far as that is possible without rustc.

use super::lowered::LoweredGrammar;
use crate::model::{Alternative, ExprKind, Grammar, Rule};
use crate::resolve::Nonterminal;
use crate::rust::{Binding, is_keyword, type_key};
use crate::support::diagnostic::{Diagnostic, Report};

pub(super) fn check(lowered: LoweredGrammar<'_>, report: &mut Report) {
    let LoweredGrammar { grammar, scope, .. } = lowered;
    check_function_names(grammar, report);
    for nonterminal in &scope.nonterminals {
        check_types_agree(nonterminal, report);
        check_labels_agree(nonterminal, report);
        let is_typed = nonterminal.value_type().is_some();
        for rule in &nonterminal.rules {
            if !is_typed && let Some(error) = missing_type(grammar, rule) {
                report.error(error);
                continue;
            }
            for alternative in &rule.alternatives {
                check_bindings(grammar, alternative, report);
            }
        }
    }
}

/// Reports each `fn name = Rule;` whose name an earlier function has.
fn check_function_names(grammar: &Grammar, report: &mut Report) {
    for (index, function) in grammar.functions.iter().enumerate() {
        // Two functions with `cfg` attributes may be meant for different builds.
        let is_conditional = function.attributes.to_string().contains("cfg");
        if !is_conditional && grammar.functions[..index].iter().any(|f| f.name == function.name) {
            let message = format!("there are two functions called `{}`", function.name);
            report.error(Diagnostic::new(function.name.span(), message).help("rename one of them"));
        }
    }
}

/// Only one of a nonterminal's rules needs to give the type, but all that do must agree.
fn check_types_agree(nonterminal: &Nonterminal<'_>, report: &mut Report) {
    let mut first = None;
    for rule in &nonterminal.rules {
        let Some(written) = &rule.value_type else { continue };
        if !written.is_valid {
            continue;
        }
        let Some(first) = first else {
            first = Some(written);
            continue;
        };
        if type_key(written.tokens.clone()) != type_key(first.tokens.clone()) {
            let name = &nonterminal.name.text;
            let message = format!("the rules for `{name}` differ in their types");
            let help = "write the type the same way, or only on the first of them";
            report.error(Diagnostic::new(written.location, message).help(help));
            return;
        }
    }
}

/// All of a nonterminal's rules that have an `#[expected("..")]` must give the same label.
fn check_labels_agree(nonterminal: &Nonterminal<'_>, report: &mut Report) {
    let mut first = None;
    for rule in &nonterminal.rules {
        let Some((label, location)) = &rule.attributes.expected else { continue };
        if *first.get_or_insert(label) != label {
            let name = &nonterminal.name.text;
            let message = format!("the rules for `{name}` differ in what is `expected`");
            report.error(Diagnostic::new(*location, message).help("keep one of the labels"));
            return;
        }
    }
}

/// Returns the error for a rule without a type, if the rule has an action or a binding.
fn missing_type(grammar: &Grammar, rule: &Rule) -> Option<Diagnostic> {
    let name = &rule.name.text;
    let action = rule.alternatives.iter().find_map(|alternative| alternative.action.as_ref());
    let error = match action {
        Some(action) => {
            Diagnostic::new(action.location, format!("`{name}` has an action but no type"))
        }
        None => {
            let binding = rule.alternatives.iter().find_map(|one| first_binding(grammar, one))?;
            Diagnostic::new(binding.location, format!("`{name}` has a binding but no type"))
        }
    };
    Some(
        error
            .note("the value of a rule without a type is the input that it matched")
            .help(format!("write `{name}: Type -> ..`, with actions that return a `Type`")),
    )
}

/// Returns the first `name:` in an alternative.
fn first_binding<'g>(grammar: &'g Grammar, alternative: &Alternative) -> Option<&'g Binding> {
    alternative.items.iter().find_map(|item| grammar.exprs[item.0].binding.as_ref())
}

/// Reports bindings that no action uses, that have no value, or whose names Rust does not allow.
fn check_bindings(grammar: &Grammar, alternative: &Alternative, report: &mut Report) {
    let Some(action) = &alternative.action else {
        if let Some(first) = first_binding(grammar, alternative) {
            let text = first.text();
            let error = Diagnostic::new(first.location, format!("no action uses `{text}`"));
            report.error(error.help(format!("add `=> {{ .. }}`, or remove `{text}:`")));
        }
        return;
    };
    for id in &alternative.items {
        let item = &grammar.exprs[id.0];
        if let (ExprKind::Not(_), Some(binding)) = (&item.kind, &item.binding) {
            let name = binding.text();
            let message = format!("`{}` matches nothing that `{name}` could name", item.text);
            report.error(
                Diagnostic::new(binding.location, message).help(format!("remove `{name}:`")),
            );
        }
    }
    for id in &alternative.items {
        if let Some(binding) = &grammar.exprs[id.0].binding {
            refuse_keywords(binding, report);
        }
    }
    if let Some(binding) = &action.span {
        refuse_keywords(binding, report);
    }
}

fn refuse_keywords(binding: &Binding, report: &mut Report) {
    for name in &binding.names {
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
