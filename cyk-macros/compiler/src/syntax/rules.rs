//! Reads each rule's left side, type and arrow.

use proc_macro2::{Span, TokenTree};

use super::cursor::{
    angled_name, comma_separated, dash_in_name, idents, joined_words, locate, name, names_within,
    shown, take_attributes,
};
use super::declaration::keyword_position;
use super::names::{DefinedNames, Names};
use super::outline::{self, ARROW, Outline};
use super::right_side;
use super::{attributes, function, types};
use crate::model::{Grammar, Name, RightSide, Rule};
use crate::rust::tokens::{is_punct, starts_with};
use crate::support::diagnostic::{Diagnostic, Location, Report};

pub(super) fn read(tokens: &[TokenTree], grammar: &mut Grammar, report: &mut Report) {
    let mut outlines = Vec::new();
    for mut stretch in tokens.split(|token| is_punct(token, ';')) {
        while let Some(rest) = function::read(stretch, grammar, report) {
            take_attributes(&mut stretch);
            let location = locate(&stretch[..stretch.len() - rest.len()], Span::call_site());
            let error = Diagnostic::new(location, "functions come before the rules");
            report.error(error.help("move this up"));
            stretch = rest;
        }
        outline::cut(stretch, &mut outlines);
    }
    let defined = defined_names(&outlines, grammar);
    for outline in &outlines {
        let rule = read_rule(outline, &defined, grammar, report);
        if let (Some(last), true) = (outline.whole.last(), outline.lacks_semicolon) {
            let message = match &rule {
                Some(rule) => format!("the rule for `{}` needs a `;` at its end", rule.name.text),
                None => "this rule needs a `;` at its end".into(),
            };
            report.error(Diagnostic::new(last.span(), message).help("add `;` after this"));
        }
        grammar.rules.extend(rule);
    }
}

fn defined_names(outlines: &[Outline<'_>], grammar: &Grammar) -> DefinedNames {
    let mut defined = DefinedNames::default();
    for imported in &grammar.rules {
        defined.add(imported.name.text.to_lowercase(), false);
    }
    for outline in outlines {
        let mut left = outline.left;
        take_attributes(&mut left);
        if let [TokenTree::Ident(ident), rest @ ..] = left {
            defined.add(name(ident).text, starts_with(rest, "<"));
        }
    }
    defined
}

fn read_rule(
    outline: &Outline<'_>,
    defined: &DefinedNames,
    grammar: &mut Grammar,
    report: &mut Report,
) -> Option<Rule> {
    let location = locate(outline.whole, Span::call_site());
    let mut left = outline.left;
    let (docs, attributes) = attributes::read(&mut left, report);
    let tokens = &outline.whole[outline.left.len() - left.len()..];
    if keyword_position(tokens).is_some() {
        let error = Diagnostic::new(
            locate(tokens, location),
            "a grammar has one declaration, before its rules",
        );
        report
            .error(error.help("move this up, or give the second grammar a `grammar!` of its own"));
        return None;
    }
    if tokens.is_empty() {
        report.error(match docs.is_empty() {
            true => Diagnostic::new(location, "this attribute has no rule after it"),
            false => Diagnostic::new(location, "this comment documents no rule")
                .help("use `//` for a plain comment"),
        });
        return None;
    }
    if outline.arrow.is_empty() {
        let rule = without_arrow(tokens, grammar, report)?;
        return Some(Rule { docs, attributes, ..rule });
    }
    let arrow = locate(outline.arrow, location);
    let (left, parameters) = split_parameters(left, report);
    let name = left_side(left, arrow, report);
    let value_type = types::read_rule_type(outline.typing, report);
    if !starts_with(outline.arrow, ARROW) {
        let written: String = outline.arrow.iter().map(shown).collect();
        let message = format!("a rule is written with `->`, not `{written}`");
        let left = name.as_ref().map_or("A", |name| &name.text);
        let typing = if outline.typing.is_empty() { "" } else { ": Type" };
        report.error(Diagnostic::new(arrow, message).help(format!("write `{left}{typing} -> ..`")));
    }
    let names = Names { defined, parameters: &parameters };
    let (alternatives, levels) = right_side::read(outline.right, arrow, names, grammar, report);
    if name.is_none() {
        let joined =
            idents(left).next().map(|first| Name { text: joined_words(left), ..self::name(first) });
        grammar.unread.push(names_within(left).into_iter().chain(joined).collect());
    }
    Some(Rule {
        docs,
        attributes,
        parameters,
        value_type,
        levels,
        ..Rule::new(name?, alternatives)
    })
}

/// Takes the `<K, V>` off a left side.
fn split_parameters<'t>(
    left: &'t [TokenTree],
    report: &mut Report,
) -> (&'t [TokenTree], Vec<Name>) {
    let [TokenTree::Ident(rule), open, rest @ ..] = left else { return (left, Vec::new()) };
    if !is_punct(open, '<') {
        return (left, Vec::new());
    }
    let is_name =
        |item: &[TokenTree]| matches!(item, [TokenTree::Ident(name)] if name != "_" && name != "ε");
    let is_list = rest.split_last().is_some_and(|(close, list)| {
        is_punct(close, '>') && idents(list).next().is_some() && comma_separated(list).all(is_name)
    });
    if !is_list {
        let message = "the parameters of a rule are names, with commas between them";
        report.error(
            Diagnostic::new(locate(&left[1..], open.span()), message)
                .help(format!("write them as in `{rule}<K, V> -> K ':' V;`")),
        );
    }
    let parameters: Vec<Name> = idents(rest).map(name).collect();
    for (index, parameter) in parameters.iter().enumerate() {
        if is_list && parameters[..index].iter().any(|earlier| earlier.text == parameter.text) {
            let message = format!("`{rule}` has two parameters called `{}`", parameter.text);
            report.error(Diagnostic::new(parameter.location, message).help("rename one of them"));
        }
    }
    (&left[..1], parameters)
}

/// A rule that is only half typed still defines its name.
fn without_arrow(tokens: &[TokenTree], grammar: &mut Grammar, report: &mut Report) -> Option<Rule> {
    let first = &tokens[0];
    let TokenTree::Ident(ident) = first else {
        let error =
            Diagnostic::new(first.span(), format!("expected a rule, found `{}`", shown(first)));
        report.error(match is_punct(first, '|') {
            true => error.help("remove the `;` before this, so that the rule above goes on"),
            false => error.help("a rule looks like `Name -> 'a' Other | ();`"),
        });
        // It may be the rest of the rule before.
        grammar
            .unread
            .push(grammar.rules.last().map(|rule| rule.name.clone()).into_iter().collect());
        return None;
    };
    let name = name(ident);
    let error = Diagnostic::new(name.location, format!("expected `->` after `{}`", name.text));
    report.error(error.help(format!("a rule looks like `{} -> 'a' Other | ();`", name.text)));
    let alternatives = RightSide::broken(&mut grammar.exprs, names_within(tokens), name.location);
    grammar.unread.push(vec![name.clone()]);
    Some(Rule::new(name, alternatives))
}

fn left_side(tokens: &[TokenTree], arrow: Location, report: &mut Report) -> Option<Name> {
    let location = locate(tokens, arrow);
    if let Some((name, _)) = angled_name(tokens).filter(|&(_, length)| length == tokens.len()) {
        report.error(right_side::angle_brackets(&name, location));
        return Some(name);
    }
    let error = match tokens {
        [TokenTree::Ident(ident)] if ident != "_" && ident != "ε" => return Some(name(ident)),
        [] => Diagnostic::new(location, "this rule has no left side")
            .help("put a nonterminal's name before the arrow"),
        [only] => {
            Diagnostic::new(location, format!("`{}` cannot be the name of a rule", shown(only)))
                .help("name a nonterminal, such as `Value`")
        }
        _ if tokens.iter().any(|token| is_punct(token, '-')) => dash_in_name(tokens, arrow),
        _ => {
            Diagnostic::new(location, "a context-free rule has exactly one nonterminal on its left")
                .help(
                    "give each nonterminal its own rule; a rule that depends on what stands \
                     around it is not context-free",
                )
        }
    };
    report.error(error);
    None
}
