//! Reads the options in `#[token(mode = string, push = default, pop, then = function)]`.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::cursor::{flatten_slice, locate, name};
use crate::model::{Attributes, Name};
use crate::rust::tokens::{as_group, is_punct, is_word};
use crate::rust::{Syntax, keep_grouping};
use crate::support::diagnostic::{Diagnostic, Location};
use crate::support::spelling::nearest;

const OPTIONS: [&str; 4] = ["mode", "push", "pop", "then"];

/// Records the options between these parentheses.
pub(super) fn read(parentheses: &Group, attributes: &mut Attributes) -> Result<(), Diagnostic> {
    let tokens: Vec<TokenTree> = parentheses.stream().into_iter().collect();
    let mut entries: Vec<&[TokenTree]> = tokens.split(|token| is_punct(token, ',')).collect();
    if entries.len() > 1 && entries.last().is_some_and(|last| last.is_empty()) {
        entries.pop();
    }
    // The expression after `then =` may hold commas, so it is what the other options leave over.
    let mut start = 0;
    let mut end = tokens.len() - usize::from(tokens.last().is_some_and(|last| is_punct(last, ',')));
    let mut rest = &entries[..];
    while let [first, others @ ..] = rest
        && !begins_then(first)
    {
        read_mode_option(&flatten_slice(first), parentheses.span().into(), attributes)?;
        start += first.len() + 1;
        rest = others;
    }
    if rest.is_empty() {
        return Ok(());
    }
    let trailing = rest[1..].iter().rev().take_while(|entry| is_option(entry)).count();
    for entry in &rest[rest.len() - trailing..] {
        read_mode_option(&flatten_slice(entry), parentheses.span().into(), attributes)?;
        end -= entry.len() + 1;
    }
    attributes.then = Some(after_equals(&tokens[start..end]));
    Ok(())
}

fn begins_then(entry: &[TokenTree]) -> bool {
    let entry = flatten_slice(entry);
    matches!(&entry[..], [then, equals, _, ..] if is_word(then, "then") && is_punct(equals, '='))
}

/// Whether an entry has the shape of an option: `word`, or `word = value`. What follows the last
/// comma of an expression never does.
fn is_option(entry: &[TokenTree]) -> bool {
    match &flatten_slice(entry)[..] {
        [TokenTree::Ident(_)] => true,
        [TokenTree::Ident(_), equals, _] => is_punct(equals, '='),
        [word, equals, ..] => {
            (is_word(word, "mode") || is_word(word, "push")) && is_punct(equals, '=')
        }
        _ => false,
    }
}

/// Records `mode = name`, `push = name` or `pop`. An empty entry is reported at `list`.
fn read_mode_option(
    entry: &[TokenTree],
    list: Location,
    attributes: &mut Attributes,
) -> Result<(), Diagnostic> {
    let location = locate(entry, list);
    let options = &mut attributes.mode_options;
    let word = entry.first().map(TokenTree::to_string).unwrap_or_default();
    let is_repeated = match (word.as_str(), mode_after_equals(entry)) {
        ("mode", Some(mode)) => {
            let is_repeated = options.modes.iter().any(|known| known.text == mode.text);
            options.modes.push(mode);
            is_repeated
        }
        ("push", Some(mode)) => options.push.replace(mode).is_some(),
        ("pop", _) if entry.len() == 1 => std::mem::replace(&mut options.pops, true),
        ("then", _) if begins_then(entry) => true,
        _ => return Err(misuse(&word, location)),
    };
    if !is_repeated {
        return Ok(());
    }
    let what = if word == "mode" { "this mode".into() } else { format!("`{word}`") };
    Err(Diagnostic::new(location, format!("{what} is given twice")).help("keep one of them"))
}

fn mode_after_equals(entry: &[TokenTree]) -> Option<Name> {
    match entry {
        [_, equals, TokenTree::Ident(mode)] if is_punct(equals, '=') => Some(name(mode)),
        _ => None,
    }
}

/// Returns the error for an entry that begins with `word`, and is no option.
fn misuse(word: &str, location: Location) -> Diagnostic {
    let Some(meant) = nearest(word, OPTIONS).map(|index| OPTIONS[index]) else {
        return Diagnostic::new(location, "`token` has no such option").help(
            "write `#[token]`, or give it some of `mode = name`, `push = name`, `pop` and \
             `then = path::to::function`",
        );
    };
    let message = if meant == word {
        format!("`{word}` cannot be written like this")
    } else {
        format!("`token` has no option `{word}`")
    };
    Diagnostic::new(location, message).help(match meant {
        "pop" => "write `pop` alone, or `pop, push = name` to switch to another mode".into(),
        "then" => "write `then = path::to::function`".into(),
        _ => format!("write `{meant} = name`, with the name of one mode and without quotes"),
    })
}

/// Returns the expression in `then = expression`. It may be any expression that gives a function.
fn after_equals(entry: &[TokenTree]) -> TokenStream {
    let mut tokens = entry.to_vec();
    // All of `then = expression` may have come from a `macro_rules!` as one fragment.
    while let [only] = &tokens[..]
        && let Some(fragment) = as_group(only, Delimiter::None)
    {
        tokens = fragment.stream().into_iter().collect();
    }
    keep_grouping(tokens.get(2..).unwrap_or_default(), Syntax::Expression)
}
