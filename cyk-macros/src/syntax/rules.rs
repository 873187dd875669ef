//! Cuts the tokens into rules, and reads each one's left side and arrow.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

use super::cursor::{
    angled_name, as_group, attribute_name, dash_in_name, idents, is_punct, joined_words, locate,
    name, names_within, shown, starts_with, take_attributes,
};
use super::declaration::keyword_position;
use super::right_side;
use crate::diagnostic::{Diagnostic, Location, Report};
use crate::model::{Grammar, Name, RightSide, Rule};

/// Ours first, then those of other notations, the longer before those that they begin with.
const ARROWS: [&str; 8] = ["->", "-->", "::=", ":=", "=>", "<-", "=", ":"];

pub(super) fn read(tokens: &[TokenTree], grammar: &mut Grammar, report: &mut Report) {
    for mut rest in tokens.split(|token| is_punct(token, ';')) {
        while !rest.is_empty() {
            let (rule, after) = rest.split_at(rule_length(rest));
            let rule_read = read_rule(rule, grammar, report);
            if let (Some(last), false) = (rule.last(), after.is_empty()) {
                let message = match &rule_read {
                    Some(rule) => {
                        format!("the rule for `{}` needs a `;` at its end", rule.name.text)
                    }
                    None => "this rule needs a `;` at its end".into(),
                };
                report.error(Diagnostic::new(last.span(), message).help("add `;` after this"));
            }
            grammar.rules.extend(rule_read);
            rest = after;
        }
    }
}

/// The first arrow at or after `from`: its position and its spelling.
fn find_arrow(tokens: &[TokenTree], from: usize) -> Option<(usize, &'static str)> {
    (from..tokens.len()).find_map(|at| {
        let is_inside_operator =
            at > 0 && ['.', ':', '!'].iter().any(|&c| is_punct(&tokens[at - 1], c));
        let is_path = starts_with(&tokens[at..], "::") && !starts_with(&tokens[at..], "::=");
        let arrow = ARROWS.into_iter().find(|arrow| starts_with(&tokens[at..], arrow))?;
        (!is_inside_operator && !is_path).then_some((at, arrow))
    })
}

/// A rule runs up to the left side of another arrow, if its `;` was forgotten.
fn rule_length(tokens: &[TokenTree]) -> usize {
    let Some((first, arrow)) = find_arrow(tokens, 0) else { return tokens.len() };
    let body = first + arrow.len();
    let Some((second, _)) = find_arrow(tokens, body).filter(|&(second, _)| second > body) else {
        return tokens.len();
    };
    let mut start = match &tokens[second - 1] {
        TokenTree::Ident(_) => second - 1,
        _ => {
            let open = (body..second).rfind(|&at| is_punct(&tokens[at], '<'));
            let is_left_side =
                |&at: &usize| angled_name(&tokens[at..]).is_some_and(|(_, n)| at + n == second);
            let Some(start) = open.filter(is_left_side) else { return tokens.len() };
            start
        }
    };
    while start >= body + 2
        && is_punct(&tokens[start - 2], '#')
        && as_group(&tokens[start - 1], Delimiter::Bracket).is_some()
    {
        start -= 2;
    }
    start
}

fn read_rule(whole: &[TokenTree], grammar: &mut Grammar, report: &mut Report) -> Option<Rule> {
    let location = locate(whole, proc_macro2::Span::call_site());
    let mut tokens = whole;
    let docs = read_docs(&mut tokens, report);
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
        report.error(
            Diagnostic::new(location, "this comment documents no rule")
                .help("use `//` for a plain comment"),
        );
        return None;
    }
    let Some((at, arrow)) = find_arrow(tokens, 0) else {
        return without_arrow(tokens, grammar, report).map(|rule| Rule { docs, ..rule });
    };
    let arrow_location = locate(&tokens[at..at + arrow.len()], location);
    let name = left_side(&tokens[..at], arrow_location, report);
    if arrow != ARROWS[0] {
        let message = format!("a rule is written with `->`, not `{arrow}`");
        let left = name.as_ref().map_or("A", |name| &name.text);
        report
            .error(Diagnostic::new(arrow_location, message).help(format!("write `{left} -> ..`")));
    }
    let alternatives =
        right_side::read(&tokens[at + arrow.len()..], arrow_location, grammar, report);
    if name.is_none() {
        let joined = idents(&tokens[..at])
            .next()
            .map(|first| Name { text: joined_words(&tokens[..at]), ..self::name(first) });
        grammar.unread.push(names_within(&tokens[..at]).into_iter().chain(joined).collect());
    }
    Some(Rule { docs, ..Rule::new(name?, alternatives) })
}

fn read_docs(tokens: &mut &[TokenTree], report: &mut Report) -> TokenStream {
    let mut docs = TokenStream::new();
    for brackets in take_attributes(tokens) {
        if attribute_name(brackets) == "doc" {
            docs.extend(quote!(# #brackets));
        } else {
            let help = "put attributes on a declaration before the rules: `pub static GRAMMAR: \
                        Grammar<Nonterminal>;`";
            report.error(
                Diagnostic::new(
                    brackets.span(),
                    "a rule can have doc comments, but no other attributes",
                )
                .help(help),
            );
        }
    }
    docs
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
