//! Finds the `#![..]` options among the macro's tokens, and takes them out.

mod apply;
mod kinds;

use proc_macro2::{Delimiter, Group, TokenTree};

use self::apply::OptionReader;
use self::kinds::OptionKind;
use super::cursor::{attribute_name, comma_separated, flatten, locate, take_attributes};
use super::declaration::keyword_position;
use super::function;
use crate::model::Grammar;
use crate::rust::tokens::{as_group, is_punct, is_word, starts_with};
use crate::support::diagnostic::{Diagnostic, Lint, Report};

/// Applies every option, even a misplaced one, and returns the other tokens.
pub(super) fn extract(
    tokens: Vec<TokenTree>,
    grammar: &mut Grammar,
    report: &mut Report,
) -> Vec<TokenTree> {
    let mut reader = OptionReader::new(grammar, report);
    let mut others = Vec::new();
    let mut rest = &tokens[..];
    while let Some(first) = rest.first() {
        let Some((brackets, length)) = option_at_front(rest) else {
            others.push(first.clone());
            rest = &rest[1..];
            continue;
        };
        let location = locate(&rest[..length], first.span());
        if !starts_with(rest, "#!") {
            let error = Diagnostic::new(location, "an option begins with `#!`, not `#`");
            let help = format!("write `#![{}]`, at the top of the macro", brackets.stream());
            reader.report.error(error.help(help));
        } else if !others.is_empty() {
            let error =
                Diagnostic::new(location, "options come before the declaration and the rules");
            reader.report.error(error.help("move this to the top of the macro"));
        }
        if let Err(error) = reader.read(brackets) {
            reader.report.error(error);
        }
        rest = &rest[length..];
        if starts_with(rest, ";") {
            let error = Diagnostic::new(rest[0].span(), "an option does not end with `;`");
            reader.report.error(error.help("remove it"));
            rest = &rest[1..];
        }
    }
    others
}

/// Returns the brackets of the option that the tokens begin with, and the number of its tokens.
fn option_at_front(tokens: &[TokenTree]) -> Option<(&Group, usize)> {
    if starts_with(tokens, "#!") {
        return Some((as_group(tokens.get(2)?, Delimiter::Bracket)?, 3));
    }
    let brackets = as_group(tokens.get(1)?, Delimiter::Bracket)?;
    (is_punct(&tokens[0], '#') && is_meant_as_option(brackets, tokens)).then_some((brackets, 2))
}

/// Whether an outer attribute `#[..]` is one of our options with its `!` forgotten. `rest` is the
/// attribute and all that follows it.
fn is_meant_as_option(brackets: &Group, mut rest: &[TokenTree]) -> bool {
    let Some(option) = kinds::find(&attribute_name(brackets)) else { return false };
    let tokens = flatten(brackets.stream());
    match option.kind {
        // Rust has lint levels of its own.
        OptionKind::Lints(_) => tokens.get(1).is_some_and(names_grammar_wide_lint),
        // A bare `#[skip]` on a rule gets a better error from `attributes.rs`.
        OptionKind::Skip if tokens.len() == 1 => false,
        // A function may have an attribute macro of this name.
        OptionKind::Context if function::begins(rest) => false,
        // On the declaration, these may be the helper attributes of a derive.
        OptionKind::Skip | OptionKind::Linear | OptionKind::Context => {
            take_attributes(&mut rest);
            keyword_position(rest).is_none()
        }
        _ => true,
    }
}

/// Whether the parentheses list a lint of ours that only an option can set. That is any lint but
/// `ambiguous`, which a single rule can allow.
fn names_grammar_wide_lint(parentheses: &TokenTree) -> bool {
    let Some(group) = as_group(parentheses, Delimiter::Parenthesis) else { return false };
    for item in comma_separated(&flatten(group.stream())) {
        for lint in Lint::ALL {
            if lint != Lint::Ambiguous && matches!(item, [word] if is_word(word, lint.name())) {
                return true;
            }
        }
    }
    false
}
