//! Reads the attributes of a rule, and of a level of precedence.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use super::cursor::{attribute_name, flatten, take_attributes};
use super::literal::as_string;
use crate::model::{Associativity, Attributes};
use crate::rust::tokens::{as_group, is_punct, is_word};
use crate::rust::{Syntax, keep_grouping};
use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::spelling::nearest;

const OF_RULES: [&str; 3] = ["token", "expected", "allow"];
const ASSOCIATIVITIES: [(&str, Associativity); 3] = [
    ("left", Associativity::Left),
    ("right", Associativity::Right),
    ("nonassoc", Associativity::Neither),
];

/// Takes them off the front, and gives the doc comments apart from the others.
pub(super) fn read(tokens: &mut &[TokenTree], report: &mut Report) -> (TokenStream, Attributes) {
    let (mut docs, mut attributes) = (TokenStream::new(), Attributes::default());
    for brackets in take_attributes(tokens) {
        let word = attribute_name(brackets);
        if word == "doc" {
            docs.extend(quote!(# #brackets));
            continue;
        }
        // A misspelt one is applied as it was meant, so that its absence causes no other error.
        let meant = nearest(&word, OF_RULES).map(|index| OF_RULES[index]);
        let outcome = meant.map_or(Ok(()), |meant| apply(meant, brackets, &mut attributes));
        report.recover(if meant == Some(&word) { outcome } else { Err(unknown(brackets, meant)) });
    }
    (docs, attributes)
}

fn apply(word: &str, brackets: &Group, attributes: &mut Attributes) -> Result<(), Diagnostic> {
    let (tokens, location) = (flatten(brackets.stream()), brackets.span().into());
    let arguments = match &tokens[..] {
        [_, group] => as_group(group, Delimiter::Parenthesis).map(|group| flatten(group.stream())),
        _ => None,
    };
    let misuse = |examples: &str| {
        Diagnostic::new(location, format!("`{word}` cannot be written like this on a rule"))
            .help(format!("write {examples}"))
    };
    let is_repeated = match (word, arguments.as_deref()) {
        ("token", arguments) => {
            let is_repeated = attributes.token.replace(location).is_some();
            match arguments {
                None if tokens.len() == 1 => {}
                Some([then, equals, _, ..]) if is_word(then, "then") && is_punct(equals, '=') => {
                    attributes.then = Some(after_equals(&tokens[1]));
                }
                _ => return Err(misuse("`#[token]` or `#[token(then = path::to::function)]`")),
            }
            is_repeated
        }
        ("expected", arguments) => {
            let label = if let Some([label]) = arguments { as_string(label) } else { None };
            let label = label.filter(|label| !label.trim().is_empty());
            let label = label.ok_or_else(|| misuse("it as in `#[expected(\"an expression\")]`"))?;
            attributes.expected.replace((label, location)).is_some()
        }
        (_, Some([lint])) if is_word(lint, "ambiguous") => {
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

/// The expression in `(then = expression)`, which is any that gives a function.
fn after_equals(parentheses: &TokenTree) -> TokenStream {
    let TokenTree::Group(parentheses) = parentheses else { return TokenStream::new() };
    let mut tokens: Vec<TokenTree> = parentheses.stream().into_iter().collect();
    // All of `then = expression` may have come as one fragment.
    while let [only] = &tokens[..]
        && let Some(fragment) = as_group(only, Delimiter::None)
    {
        tokens = fragment.stream().into_iter().collect();
    }
    keep_grouping(tokens.get(2..).unwrap_or_default(), Syntax::Expression)
}

fn unknown(brackets: &Group, meant: Option<&str>) -> Diagnostic {
    let word = attribute_name(brackets);
    if ASSOCIATIVITIES.iter().any(|known| known.0 == word) {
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

pub(super) fn associativity(brackets: &Group) -> Result<Associativity, Diagnostic> {
    let tokens = flatten(brackets.stream());
    let known = ASSOCIATIVITIES
        .iter()
        .find(|known| matches!(&tokens[..], [word] if is_word(word, known.0)));
    known.map(|known| known.1).ok_or_else(|| {
        let message = "the only attributes after the arrow are `#[left]`, `#[right]` and \
                       `#[nonassoc]`";
        Diagnostic::new(brackets.span(), message).help(match attribute_name(brackets).as_str() {
            "doc" => "use `//` for a comment on an alternative",
            word if OF_RULES.contains(&word) => "put this before the rule's name",
            _ => "write one of these at the start of a level",
        })
    })
}
