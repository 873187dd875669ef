//! Builds the texts with which the runtime prints symbols, rules and whole grammars.

use cyk_runtime::__private::{AlphabetKind, OwnedTables, to_u32, write_rules};

use crate::bnf::Bnf;
use crate::lexer::Lexer;
use crate::model::{Grammar, Terminal, sequence_text};
use crate::resolve::Nonterminal;

/// Returns the name of each nonterminal, as the grammar spells it.
pub(super) fn names(nonterminals: &[Nonterminal<'_>]) -> Vec<String> {
    let mut names = Vec::new();
    for nonterminal in nonterminals {
        names.push(nonterminal.name.text.clone());
    }
    names
}

/// Returns the name of each nonterminal's enum variant, or nothing if none differs from its name.
pub(super) fn identifiers(nonterminals: &[Nonterminal<'_>]) -> Vec<String> {
    let mut identifiers = Vec::new();
    if nonterminals.iter().any(|nonterminal| nonterminal.identifier != nonterminal.name.text) {
        for nonterminal in nonterminals {
            identifiers.push(nonterminal.identifier.clone());
        }
    }
    identifiers
}

/// Returns the numbers of the nonterminals whose names ignore case.
pub(super) fn caseless_names(nonterminals: &[Nonterminal<'_>]) -> Vec<u32> {
    let mut caseless = Vec::new();
    for (number, nonterminal) in nonterminals.iter().enumerate() {
        if nonterminal.ignores_case() {
            caseless.push(to_u32(number));
        }
    }
    caseless
}

/// Returns the text that is printed before the number of a generated symbol.
///
/// A helper is printed as `X7`, and an instance of `List` as `List_X7`. If one of the user's names
/// looks like that, the prefix becomes `XX`, and so on.
pub(super) fn helper_prefix(nonterminals: &[Nonterminal<'_>], shortened: &Bnf) -> String {
    let has_instances = shortened.new_start.index() > nonterminals.len();
    let mut prefix = "X".to_owned();
    while nonterminals.iter().any(|own| looks_generated(&own.identifier, &prefix, has_instances)) {
        prefix.push('X');
    }
    prefix
}

/// Returns whether a generated symbol could be printed as `identifier`.
fn looks_generated(identifier: &str, prefix: &str, has_instances: bool) -> bool {
    let ending = match identifier.rsplit_once('_') {
        Some((_, after_underscore)) if has_instances => after_underscore,
        _ => identifier,
    };
    let Some(number) = ending.strip_prefix(prefix) else { return false };
    !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit())
}

/// Returns, for each rule of each symbol that makes nodes in trees, its alternative in the macro's
/// notation.
pub(super) fn alternative_texts(
    grammar: &Grammar,
    nonterminals: &[Nonterminal<'_>],
    shortened: &Bnf,
    lexer: Option<&Lexer>,
) -> Vec<String> {
    let mut texts = Vec::new();
    for node in shortened.nodes() {
        let variant = shortened.variant(node);
        let written = &nonterminals[variant.index()].alternatives;
        for rule in 0..shortened.rules[node.index()].len() {
            if lexer.is_some_and(|lexer| lexer.has_token(variant)) {
                // A token has just one rule, which stands for all its alternatives.
                let mut parts = Vec::new();
                for alternative in written {
                    parts.push(sequence_text(&grammar.exprs, &alternative.items));
                }
                texts.push(parts.join(" | "));
            } else {
                let alternative = written[shortened.alternative(node, rule)];
                texts.push(sequence_text(&grammar.exprs, &alternative.items));
            }
        }
    }
    texts
}

/// Returns each terminal in the macro's notation.
pub(super) fn terminal_texts(grammar: &Grammar, terminals: &[Terminal]) -> Vec<String> {
    let mut texts = Vec::new();
    for terminal in terminals {
        texts.push(terminal.notation(grammar.options.alphabet, &grammar.patterns));
    }
    texts
}

/// Returns the argument of `#![terminals(..)]`, which is empty for a grammar of text.
pub(super) fn terminal_type(grammar: &Grammar) -> String {
    match grammar.options.alphabet {
        AlphabetKind::Text => String::new(),
        AlphabetKind::Bytes => "u8".into(),
        AlphabetKind::Words => "&str".into(),
        AlphabetKind::Tokens => match &grammar.options.terminal_type {
            Some((_, text)) => text.clone(),
            None => String::new(),
        },
    }
}

/// Prints the grammar after each pass of the conversion, for `#![steps]`. The names and the texts
/// of terminals in `tables` must be finished.
pub(super) fn steps(tables: &OwnedTables, steps: &[Bnf]) -> Vec<String> {
    let mut texts = Vec::new();
    for step in steps {
        // The text must be a valid grammar, which it is not if it uses a symbol without rules.
        let mut step = step.clone();
        step.drop_unproductive();
        let mut text = String::new();
        // Writing to a `String` cannot fail.
        write_rules(&tables.view(), step.new_start, &step.rules, &mut text).ok();
        texts.push(text);
    }
    texts
}
