//! Reads the attributes of a rule, and of a level of precedence.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use super::cursor::{attribute_name, flatten, take_attributes};
use super::literal::as_string;
use super::token_options;
use crate::model::{Associativity, Attributes};
use crate::rust::tokens::{as_group, is_word};
use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::spelling::nearest;

const RULE_ATTRIBUTES: [&str; 3] = ["token", "expected", "allow"];

/// Takes a rule's attributes off the front of the tokens. Returns its doc comments, and what the
/// other attributes say.
pub(super) fn read(tokens: &mut &[TokenTree], report: &mut Report) -> (TokenStream, Attributes) {
    let mut docs = TokenStream::new();
    let mut attributes = Attributes::default();
    for brackets in take_attributes(tokens) {
        let word = attribute_name(brackets);
        if word == "doc" {
            docs.extend(quote!(# #brackets));
            continue;
        }
        let Some(index) = nearest(&word, RULE_ATTRIBUTES) else {
            report.error(unknown(brackets, None));
            continue;
        };
        // A misspelt attribute is applied as it was meant, so that no other error follows.
        let meant = RULE_ATTRIBUTES[index];
        let outcome = apply(meant, brackets, &mut attributes);
        if meant != word {
            report.error(unknown(brackets, Some(meant)));
        } else if let Err(error) = outcome {
            report.error(error);
        }
    }
    (docs, attributes)
}

/// Records the attribute in these brackets, as the one of `RULE_ATTRIBUTES` that `word` names.
fn apply(word: &str, brackets: &Group, attributes: &mut Attributes) -> Result<(), Diagnostic> {
    let tokens = flatten(brackets.stream());
    let location = brackets.span().into();
    let parentheses = match &tokens[..] {
        [_, group] => as_group(group, Delimiter::Parenthesis),
        _ => None,
    };
    let arguments = parentheses.map(|group| flatten(group.stream()));
    let misuse = |examples: &str| {
        Diagnostic::new(location, format!("`{word}` cannot be written like this on a rule"))
            .help(format!("write {examples}"))
    };
    let is_repeated = match (word, arguments.as_deref()) {
        ("token", _) => {
            let is_repeated = attributes.token.is_some();
            attributes.token = Some(location);
            match parentheses {
                Some(options) if !options.stream().is_empty() => {
                    token_options::read(options, attributes)?;
                }
                None if tokens.len() == 1 => {}
                _ => {
                    return Err(misuse(
                        "`#[token]`, or with options as in `#[token(push = name)]`",
                    ));
                }
            }
            is_repeated
        }
        ("expected", arguments) => {
            let label = if let Some([label]) = arguments { as_string(label) } else { None };
            let Some(label) = label.filter(|label| !label.trim().is_empty()) else {
                return Err(misuse("it as in `#[expected(\"an expression\")]`"));
            };
            let is_repeated = attributes.expected.is_some();
            attributes.expected = Some((label, location));
            is_repeated
        }
        ("allow", Some([lint])) if is_word(lint, "ambiguous") => {
            attributes.allows_ambiguity = true;
            false
        }
        _ => {
            return Err(Diagnostic::new(location, "a rule can allow only the lint `ambiguous`")
                .help("set our other lints with `#![allow(..)]` at the top of the macro")
                .help("set Rust's lints on the declaration, or inside an action"));
        }
    };
    if is_repeated {
        let error = Diagnostic::new(location, format!("`{word}` is given twice"));
        return Err(error.help("keep one of them"));
    }
    Ok(())
}

/// Returns the error for an attribute that no rule can have. `meant` is one with a similar name.
fn unknown(brackets: &Group, meant: Option<&str>) -> Diagnostic {
    let word = attribute_name(brackets);
    if associativity_named(&word).is_some() {
        return Diagnostic::new(brackets.span(), "an associativity belongs to a level of a rule")
            .help(format!("put it after the arrow, as in `Sum -> #[{word}] Sum '+' Sum | Term;`"));
    }
    let message = "a rule can have doc comments, `#[token]`, `#[expected(..)]` and \
                   `#[allow(ambiguous)]`, but no other attributes";
    Diagnostic::new(brackets.span(), message).help(match meant {
        Some(meant) => format!("did you mean `{meant}`?"),
        None if word == "skip" => "name the rule in `#![skip(..)]`, at the top of the macro".into(),
        None => "put attributes on a declaration before the rules: `pub static GRAMMAR: \
                 Grammar<Nonterminal>;`"
            .into(),
    })
}

/// Reads the attribute of a level of precedence.
pub(super) fn associativity(brackets: &Group) -> Result<Associativity, Diagnostic> {
    let word = attribute_name(brackets);
    if let Some(associativity) = associativity_named(&word)
        && flatten(brackets.stream()).len() == 1
    {
        return Ok(associativity);
    }
    let message = "the only attributes after the arrow are `#[left]`, `#[right]` and `#[nonassoc]`";
    Err(Diagnostic::new(brackets.span(), message).help(match word.as_str() {
        "doc" => "use `//` for a comment on an alternative",
        word if RULE_ATTRIBUTES.contains(&word) => "put this before the rule's name",
        _ => "write one of these at the start of a level",
    }))
}

fn associativity_named(word: &str) -> Option<Associativity> {
    match word {
        "left" => Some(Associativity::Left),
        "right" => Some(Associativity::Right),
        "nonassoc" => Some(Associativity::Neither),
        _ => None,
    }
}
