//! Rust patterns as terminals, and what their tokens alone say of whether one implies another.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::lit::Lit;

/// A Rust pattern with its guard, if it has one.
pub(crate) struct Pattern {
    pub(crate) tokens: TokenStream,
    pub(crate) is_negated: bool,
    /// What stands between the brackets.
    pub(crate) text: String,
    /// One for each alternative, or `None` if one begins with something else.
    heads: Option<Vec<Head>>,
}

/// The enum variant or the literal that an alternative begins with.
struct Head {
    /// A variant's own name, or a literal's value.
    key: String,
    is_variant: bool,
    /// Whether the alternative asks nothing more.
    is_all: bool,
}

impl Pattern {
    pub(crate) fn new(tokens: TokenStream, is_negated: bool, text: String) -> Self {
        let all: Vec<TokenTree> = tokens.clone().into_iter().collect();
        let guard = all.iter().position(|token| matches!(token, TokenTree::Ident(w) if w == "if"));
        let alternatives = all[..guard.unwrap_or(all.len())].split(|token| is_punct(token, '|'));
        let heads = alternatives.filter(|tokens| !tokens.is_empty());
        let heads = heads.map(|tokens| head(tokens, guard.is_none())).collect();
        Self { tokens, is_negated, text, heads }
    }

    /// Without the `^`.
    pub(crate) fn positive_text(&self) -> &str {
        &self.text[usize::from(self.is_negated)..]
    }

    /// Whether a token that matches this must match `other`, leaving any `^` aside.
    pub(crate) fn implies(&self, other: &Self) -> bool {
        let covers =
            |a: &Head, b: &Head| b.is_all && a.is_variant == b.is_variant && a.key == b.key;
        self.positive_text() == other.positive_text()
            || matches!((&self.heads, &other.heads), (Some(own), Some(others))
                if own.iter().all(|a| others.iter().any(|b| covers(a, b))))
    }
}

fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

fn head(tokens: &[TokenTree], is_unguarded: bool) -> Option<Head> {
    let (path, fields) = match tokens {
        [TokenTree::Ident(_), at, rest @ ..] if is_punct(at, '@') => {
            return rest
                .iter()
                .all(|token| !is_punct(token, '@'))
                .then(|| head(rest, is_unguarded))?;
        }
        [TokenTree::Literal(literal)] => {
            let key = match Lit::read(literal)?.0 {
                Lit::Int(number) => number.to_string(),
                Lit::Byte(byte) => byte.to_string(),
                Lit::Char(character) => character.into(),
                Lit::Str(text) => text,
                _ => return None,
            };
            return Some(Head { key, is_variant: false, is_all: is_unguarded });
        }
        [path @ .., TokenTree::Group(fields)] if fields.delimiter() != Delimiter::None => {
            (path, Some(fields.stream()))
        }
        path => (path, None),
    };
    let [module @ .., TokenTree::Ident(name)] = path else { return None };
    let key = name.to_string();
    let is_path = module.iter().all(|t| matches!(t, TokenTree::Ident(_)) || is_punct(t, ':'));
    // A name in capitals may be a constant, which can equal anything.
    let is_constant = fields.is_none() && key.len() > 1 && !key.contains(char::is_lowercase);
    let is_open =
        |token: TokenTree| token.to_string() == "_" || ".,".chars().any(|c| is_punct(&token, c));
    let is_all = is_unguarded && fields.into_iter().flatten().all(is_open);
    (is_path && !is_constant && key.starts_with(char::is_uppercase)).then_some(Head {
        key,
        is_variant: true,
        is_all,
    })
}
