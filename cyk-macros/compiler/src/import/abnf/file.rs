//! Finds the rules of an `.abnf` file.
//!
//! A rule begins wherever a line begins with a name and `=`, at any margin, and goes on over the
//! lines that are indented further.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::{Kind, Line, Lists, Reader, Reading, Token, Vocabulary, lines, needs_more};
use crate::import::looks_like_prose;
use crate::model::{Grammar, Name, Origin, RightSide, Rule};
use crate::support::diagnostic::{Diagnostic, Report};

pub(crate) fn read(
    text: &str,
    wanted: &RangeInclusive<usize>,
    reader: &Reader,
    grammar: &mut Grammar,
    report: &mut Report,
) {
    let mut lines = lines(text);
    lines.retain(|line| wanted.contains(&line.number));
    let vocabulary = Vocabulary::new(&lines);
    let lists = Lists { has_ows: vocabulary.defines("OWS"), is_for_sender: false };
    let begins_rule = |&index: &usize| {
        let mut tokens = lines[index..].iter().flat_map(|line| &line.tokens);
        tokens.nth(1).is_some_and(Token::is_sign)
    };
    let starts: Vec<usize> = (0..lines.len()).filter(begins_rule).chain([lines.len()]).collect();
    if starts[0] > 0 {
        report.error(not_a_rule(reader, &lines[0].tokens[0]));
        grammar.unread.push(names(reader, &tokens_of(&lines[..starts[0]])));
    }
    let mut definitions: HashMap<String, usize> = HashMap::new();
    for (number, bounds) in starts.windows(2).enumerate() {
        let own_lines = &lines[bounds[0]..bounds[1]];
        let tokens = tokens_of(own_lines);
        let [head, sign, elements @ ..] = &tokens[..] else { continue };
        let Some(name) = report.recover(reader.name(head)) else {
            let text = head.text.trim_matches(['<', '>']).into();
            let location = reader.at(head);
            grammar.unread.push(vec![Name { text, notation: reader.notation, location }]);
            continue;
        };
        if sign.text == "::=" {
            report
                .error(Diagnostic::new(reader.at(sign), "ABNF defines a rule with `=`, not `::=`"));
        }
        if sign.kind == Kind::Defines {
            let first = *definitions.entry(name.text.to_ascii_lowercase()).or_insert(number);
            if first != number {
                let earlier = tokens_of(&lines[starts[first]..starts[first + 1]]);
                if reader.is_same(&name, [&earlier[1..], &tokens[1..]], lists) {
                    continue;
                }
                report.error(defined_twice(&name, lines[starts[first]].number));
            }
        }

        let mut origin = Origin { line: own_lines[0].number, ..Origin::default() };
        let is_sentence = |line: &&Line<'_>| vocabulary.reading(&line.tokens) == Reading::Sentence;
        let sentences = own_lines[1..].iter().filter(is_sentence);
        origin.sentences = sentences.map(|line| reader.locator.at(line.range())).collect();
        let outcome = match stray_line(&tokens) {
            Some(token) => Err(not_a_rule(reader, token)),
            None => reader
                .right_side(&name, &tokens[1..], lists, &mut grammar.exprs, &mut origin.prose)
                .map_err(|error| looks_like_prose(&origin, error.location).unwrap_or(error)),
        };
        let alternatives = report.recover(outcome).unwrap_or_else(|| {
            // A line that was meant as a rule may be among the elements.
            let is_flush =
                |token: &&Token<'_>| token.indent.is_some() && token.indent <= head.indent;
            let strays = names(reader, elements.iter().filter(is_flush));
            grammar.unread.extend((!strays.is_empty()).then_some(strays));
            origin.prose.clear();
            RightSide::broken(&mut grammar.exprs, names(reader, elements), name.location)
        });
        let is_increment = sign.kind == Kind::Adds;
        grammar.rules.push(Rule { is_increment, origin, ..Rule::new(name, alternatives) });
    }
}

fn tokens_of<'a>(lines: &[Line<'a>]) -> Vec<Token<'a>> {
    lines.iter().flat_map(|line| line.tokens.iter().cloned()).collect()
}

fn names<'t>(reader: &Reader, tokens: impl IntoIterator<Item = &'t Token<'t>>) -> Vec<Name> {
    tokens.into_iter().filter_map(|token| reader.name(token).ok()).collect()
}

/// The start of a line that is not indented, though the rule could have ended before it.
fn stray_line<'t>(rule: &'t [Token<'t>]) -> Option<&'t Token<'t>> {
    let (mut depth, mut must_go_on) = (0, true);
    rule[1..].iter().find(|token| {
        let is_flush = token.indent.is_some() && token.indent <= rule[0].indent;
        let is_needed = std::mem::replace(&mut must_go_on, needs_more(token, &mut depth));
        is_flush && !is_needed && !token.is_bar()
    })
}

fn not_a_rule(reader: &Reader, token: &Token<'_>) -> Diagnostic {
    let message = "this line neither begins a rule nor is indented to continue one";
    Diagnostic::new(reader.at(token), message).help(
        "a rule looks like `name = \"a\" other`; put `;` before prose, or indent a continuation",
    )
}

fn defined_twice(name: &Name, first_line: usize) -> Diagnostic {
    Diagnostic::new(name.location, format!("`{}` is defined twice in this file", name.text))
        .note(format!("the first is on line {first_line}; names in ABNF ignore case"))
        .help("write `=/` to add alternatives to a rule")
}
