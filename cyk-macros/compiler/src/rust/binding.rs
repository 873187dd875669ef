//! What names the value of an item: the `list`, `mut list` or `(key, value)` before a `:`.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::Pat;

use super::parse::parse_pattern;
use super::tokens::is_word;
use super::{Syntax, keep_grouping, text};
use crate::support::diagnostic::{Diagnostic, Location};

#[derive(Clone, Debug)]
pub(crate) struct Binding {
    /// A pattern for a `let`.
    pub(crate) pattern: TokenStream,
    /// The names in it from left to right, without any `_`.
    pub(crate) names: Vec<Ident>,
    pub(crate) location: Location,
}

impl Binding {
    pub(crate) fn read(tokens: &[TokenTree], location: Location) -> Result<Self, Diagnostic> {
        let pattern = keep_grouping(tokens, Syntax::Pattern);
        let names = match tokens {
            [.., last] if is_word(last, "_") => (tokens.len() == 1).then(Vec::new),
            // syn would refuse a keyword, for which validation has a better message.
            [TokenTree::Ident(name)] => Some(vec![name.clone()]),
            [first, TokenTree::Ident(name)] if is_word(first, "mut") => Some(vec![name.clone()]),
            _ => parse_pattern(pattern.clone()).ok().and_then(|tree| names_in(&tree)),
        };
        let names = names.ok_or_else(|| {
            let message = "a binding is a name, with or without `mut`, or a tuple of bindings";
            Diagnostic::new(location, message).help(
                "write it as in `(key, mut value):Pair`, or take the value apart in the action",
            )
        })?;
        Ok(Self { pattern, names, location })
    }

    pub(crate) fn text(&self) -> String {
        text(self.pattern.clone(), Syntax::Pattern)
    }
}

/// The names that the pattern binds, or `None` if it has more than names, `_`, `..` and tuples.
fn names_in(pattern: &Pat) -> Option<Vec<Ident>> {
    let mut names = Vec::new();
    let mut pending = vec![pattern];
    while let Some(pattern) = pending.pop() {
        match pattern {
            Pat::Ident(name) if name.by_ref.is_none() && name.subpat.is_none() => {
                names.push(name.ident.clone());
            }
            Pat::Tuple(tuple) => pending.extend(tuple.elems.iter().rev()),
            Pat::Paren(inner) => pending.push(&inner.pat),
            Pat::Wild(_) | Pat::Rest(_) => {}
            _ => return None,
        }
    }
    Some(names)
}
