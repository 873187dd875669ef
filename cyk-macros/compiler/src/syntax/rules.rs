//! Reads the rules: first cuts each into its parts, then reads the parts.
//!
//! Whatever does not have the form of a correct rule is handed to `recovery`.

use proc_macro2::{Span, TokenTree};

use super::cursor::{comma_separated, idents, locate, name, take_attributes};
use super::names::{DefinedNames, Names};
use super::outline::Outline;
use super::recovery::{self, boundaries};
use super::{attributes, right_side, types};
use crate::model::{Grammar, Name, Rule};
use crate::rust::tokens::{is_punct, starts_with};
use crate::support::diagnostic::{Diagnostic, Report};

/// A rule that has been cut into its parts, but not yet read.
struct CutRule<'t> {
    outline: Outline<'t>,
    /// Whether the next rule follows it without a `;` between them.
    lacks_semicolon: bool,
}

/// Adds the rules in the tokens to the grammar.
pub(super) fn read(tokens: &[TokenTree], grammar: &mut Grammar, report: &mut Report) {
    let mut cut_rules = Vec::new();
    for statement in tokens.split(|token| is_punct(token, ';')) {
        let statement = recovery::rules::skip_misplaced_functions(statement, grammar, report);
        cut(statement, &mut cut_rules);
    }
    let defined = defined_names(&cut_rules, grammar);
    for CutRule { outline, lacks_semicolon } in &cut_rules {
        let rule = read_rule(outline, &defined, grammar, report);
        if *lacks_semicolon && let Some(last) = outline.whole.last() {
            report.error(recovery::rules::missing_semicolon(last, rule.as_ref()));
        }
        if let Some(rule) = rule {
            grammar.rules.push(rule);
        }
    }
}

/// Cuts the tokens between two semicolons, which are one rule unless a `;` was forgotten.
fn cut<'t>(mut tokens: &'t [TokenTree], cut_rules: &mut Vec<CutRule<'t>>) {
    while !tokens.is_empty() {
        let outline = Outline::of_rule(tokens).unwrap_or_else(|| boundaries::guess_outline(tokens));
        let rule = match boundaries::end_before_next_rule(&outline) {
            None => CutRule { outline, lacks_semicolon: false },
            Some(shortened) => CutRule { outline: shortened, lacks_semicolon: true },
        };
        tokens = &tokens[rule.outline.whole.len()..];
        cut_rules.push(rule);
    }
}

/// Collects the names of the imported rules and of the rules that are about to be read.
fn defined_names(cut_rules: &[CutRule<'_>], grammar: &Grammar) -> DefinedNames {
    let mut defined = DefinedNames::default();
    for imported in &grammar.rules {
        defined.add(imported.name.text.to_lowercase(), false);
    }
    for rule in cut_rules {
        let mut left = rule.outline.left;
        take_attributes(&mut left);
        if let [TokenTree::Ident(ident), rest @ ..] = left {
            defined.add(name(ident).text, starts_with(rest, "<"));
        }
    }
    defined
}

/// Reads the parts of a rule. Returns `None`, with an error reported, if the rule has no name.
fn read_rule(
    outline: &Outline<'_>,
    defined: &DefinedNames,
    grammar: &mut Grammar,
    report: &mut Report,
) -> Option<Rule> {
    let location = locate(outline.whole, Span::call_site());
    let mut left = outline.left;
    let (docs, attributes) = attributes::read(&mut left, report);
    let after_attributes = &outline.whole[outline.left.len() - left.len()..];
    let has_docs = !docs.is_empty();
    report.recover(recovery::rules::refuse_non_rule(after_attributes, has_docs, location))?;
    if outline.arrow.is_empty() {
        let stand_in = recovery::rules::without_arrow(after_attributes, grammar, report)?;
        return Some(Rule { docs, attributes, ..stand_in });
    }

    let arrow = locate(outline.arrow, location);
    let (left, parameters) = split_parameters(left, report);
    let name = match left {
        [TokenTree::Ident(ident)] if is_name(left) => Some(name(ident)),
        _ => recovery::rules::faulty_left_side(left, arrow, grammar, report),
    };
    let value_type = types::read_rule_type(outline.typing, report);
    recovery::rules::check_arrow(outline, name.as_ref(), report);
    let names = Names { defined, parameters: &parameters };
    let (alternatives, levels) = right_side::read(outline.right, arrow, names, grammar, report);
    let rule = Rule::new(name?, alternatives);
    Some(Rule { docs, attributes, parameters, value_type, levels, ..rule })
}

/// Whether the tokens are one identifier that can name a rule or a parameter.
fn is_name(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [TokenTree::Ident(word)] if word != "_" && word != "ε")
}

/// Takes the `<K, V>` off a left side. Returns the tokens before it, and the parameters.
fn split_parameters<'t>(
    left: &'t [TokenTree],
    report: &mut Report,
) -> (&'t [TokenTree], Vec<Name>) {
    let [TokenTree::Ident(rule), open, rest @ ..] = left else { return (left, Vec::new()) };
    if !is_punct(open, '<') {
        return (left, Vec::new());
    }
    let parameters: Vec<Name> = idents(rest).map(name).collect();
    let is_list_of_names = match rest {
        [list @ .., close] => is_punct(close, '>') && comma_separated(list).all(is_name),
        [] => false,
    };
    if is_list_of_names && !parameters.is_empty() {
        for (index, Name { text, location, .. }) in parameters.iter().enumerate() {
            if parameters[..index].iter().any(|earlier| earlier.text == *text) {
                let message = format!("`{rule}` has two parameters called `{text}`");
                report.error(Diagnostic::new(*location, message).help("rename one of them"));
            }
        }
    } else {
        let message = "the parameters of a rule are names, with commas between them";
        let error = Diagnostic::new(locate(&left[1..], open.span()), message);
        report.error(error.help(format!("write them as in `{rule}<K, V> -> K ':' V;`")));
    }
    (&left[..1], parameters)
}
