//! Finds the rules of an `.abnf` file.
//!
//! A rule begins wherever a line begins with a name and `=`, at any margin, and goes on over the
//! lines that are indented further. A line that is not indented continues the rule too, if it
//! begins with `/` or `|`, or if the rule cannot end before it.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::context::FileContext;
use super::lists::ListStyle;
use super::tokens::{Line, Token, TokenKind, lines};
use super::wording::{Vocabulary, Wording, needs_more};
use crate::import::messages::looks_like_prose;
use crate::model::{Alternative, Grammar, Name, Origin, RightSide, Rule};
use crate::support::diagnostic::{Diagnostic, Report};

/// Adds the rules on the `wanted` lines of the text to the grammar.
pub(crate) fn read(
    text: &str,
    wanted: &RangeInclusive<usize>,
    context: &FileContext,
    grammar: &mut Grammar,
    report: &mut Report,
) {
    let mut lines = lines(text);
    lines.retain(|line| wanted.contains(&line.number));
    let vocabulary = Vocabulary::new(&lines);
    let lists = ListStyle { has_ows: vocabulary.defines("OWS"), is_for_sender: false };
    let starts = rule_starts(&lines);
    if starts[0] > 0 {
        report.error(not_a_rule(context, &lines[0].tokens[0]));
        grammar.unread.push(names(context, &tokens_of(&lines[..starts[0]])));
    }
    let lines_of_rule = |index: usize| &lines[starts[index]..starts[index + 1]];
    // For each name in lower case, this has the index of the first rule that defines it.
    let mut definitions: HashMap<String, usize> = HashMap::new();
    for index in 0..starts.len() - 1 {
        let own_lines = lines_of_rule(index);
        let tokens = tokens_of(own_lines);
        let [head, sign, ..] = &tokens[..] else { continue };
        let Some(name) = report.recover(context.name(head)) else {
            let text = head.text.trim_matches(['<', '>']).into();
            let location = context.at(head);
            grammar.unread.push(vec![Name { text, notation: context.notation, location }]);
            continue;
        };
        if sign.text == "::=" {
            let message = "ABNF defines a rule with `=`, not `::=`";
            report.error(Diagnostic::new(context.at(sign), message));
        }
        if sign.kind == TokenKind::Defines {
            let first = *definitions.entry(name.text.to_ascii_lowercase()).or_insert(index);
            if first != index {
                // A file may repeat a rule, but not change it.
                let earlier = lines_of_rule(first);
                if context.is_same_right_side(&name, &tokens_of(earlier)[1..], &tokens[1..], lists)
                {
                    continue;
                }
                report.error(defined_twice(&name, earlier[0].number));
            }
        }

        let mut origin = Origin { line: own_lines[0].number, ..Origin::default() };
        for line in &own_lines[1..] {
            if vocabulary.wording(&line.tokens) == Wording::Sentence {
                origin.sentences.push(context.locator.at(line.range()));
            }
        }
        let outcome = match stray_line(&tokens) {
            Some(token) => Err(not_a_rule(context, token)),
            None => context
                .right_side(&name, &tokens[1..], lists, &mut grammar.exprs, &mut origin.prose)
                .map_err(|error| looks_like_prose(&origin, error.location).unwrap_or(error)),
        };
        let alternatives = report.recover(outcome).unwrap_or_else(|| {
            origin.prose.clear();
            stand_in(context, &name, &tokens, grammar)
        });
        let is_increment = sign.kind == TokenKind::Adds;
        grammar.rules.push(Rule { is_increment, origin, ..Rule::new(name, alternatives) });
    }
}

/// Returns the index of each line that begins a rule, and then the number of lines.
fn rule_starts(lines: &[Line<'_>]) -> Vec<usize> {
    let mut starts = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        // A long name may have its sign on the next line.
        let first_below = lines.get(index + 1).map(|next| &next.tokens[0]);
        if line.tokens.get(1).or(first_below).is_some_and(Token::is_sign) {
            starts.push(index);
        }
    }
    starts.push(lines.len());
    starts
}

/// Returns the alternatives that stand in for a right side with an error in it. `rule` has all the
/// rule's tokens, from its name on.
fn stand_in(
    context: &FileContext,
    name: &Name,
    rule: &[Token<'_>],
    grammar: &mut Grammar,
) -> Vec<Alternative> {
    let elements = &rule[2..];
    // A line that is not indented may have been meant as a rule of its own.
    let mut unread = Vec::new();
    for token in elements {
        if begins_unindented_line(token, &rule[0])
            && let Ok(name) = context.name(token)
        {
            unread.push(name);
        }
    }
    if !unread.is_empty() {
        grammar.unread.push(unread);
    }
    RightSide::broken(&mut grammar.exprs, names(context, elements), name.location)
}

/// Returns whether a token begins a line that is indented no further than the rule's name, `head`.
fn begins_unindented_line(token: &Token<'_>, head: &Token<'_>) -> bool {
    token.indent.is_some() && token.indent <= head.indent
}

fn tokens_of<'a>(lines: &[Line<'a>]) -> Vec<Token<'a>> {
    let mut tokens = Vec::new();
    for line in lines {
        tokens.extend_from_slice(&line.tokens);
    }
    tokens
}

/// Returns the valid names among the tokens.
fn names(context: &FileContext, tokens: &[Token<'_>]) -> Vec<Name> {
    tokens.iter().filter_map(|token| context.name(token).ok()).collect()
}

/// Returns the first token of a line that does not seem to belong to the rule: it is not indented,
/// it does not begin with `/` or `|`, and the rule could have ended before it.
fn stray_line<'t>(rule: &'t [Token<'t>]) -> Option<&'t Token<'t>> {
    let mut depth = 0;
    let mut is_unfinished = true;
    for token in &rule[1..] {
        if begins_unindented_line(token, &rule[0]) && !is_unfinished && !token.is_bar() {
            return Some(token);
        }
        is_unfinished = needs_more(token, &mut depth);
    }
    None
}

fn not_a_rule(context: &FileContext, token: &Token<'_>) -> Diagnostic {
    let message = "this line neither begins a rule nor is indented to continue one";
    Diagnostic::new(context.at(token), message).help(
        "a rule looks like `name = \"a\" other`; put `;` before prose, or indent a continuation",
    )
}

fn defined_twice(name: &Name, first_line: usize) -> Diagnostic {
    Diagnostic::new(name.location, format!("`{}` is defined twice in this file", name.text))
        .note(format!("the first is on line {first_line}; names in ABNF ignore case"))
        .help("write `=/` to add alternatives to a rule")
}
