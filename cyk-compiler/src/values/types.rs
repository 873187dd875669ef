//! The Rust types that the user does not write: the input's, and those of parameters.

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::{Group, Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::quote;

use crate::model::Grammar;

/// What the typed functions take.
pub(crate) struct Input {
    /// Those that the type of a terminal names, each with its comma.
    pub(crate) lifetimes: TokenStream,
    /// A reference with the lifetime `'input`.
    pub(crate) slice: TokenStream,
}

impl Input {
    pub(crate) fn of(grammar: &Grammar) -> Self {
        let written = grammar.options.terminal_type.as_ref().map(|written| written.0.clone());
        let mut names: Vec<Ident> = Vec::new();
        let written = rewrite(written.unwrap_or_default(), &mut |before, word, _| {
            let is_lifetime = is_punct(before, '\'');
            if is_lifetime && word != "_" && word != "static" && !names.contains(word) {
                names.push(word.clone());
            }
            (is_lifetime && word == "_").then(|| quote!(input))
        });
        let slice = match grammar.options.alphabet {
            AlphabetKind::Text => quote!(::core::primitive::str),
            AlphabetKind::Bytes => quote!([::core::primitive::u8]),
            AlphabetKind::Words if !written.to_string().contains('\'') => {
                quote!([&'input ::core::primitive::str])
            }
            AlphabetKind::Words | AlphabetKind::Tokens => quote!([#written]),
        };
        let lifetime = |name: &Ident| {
            let mut tick = Punct::new('\'', Spacing::Joint);
            tick.set_span(name.span());
            quote!(#tick #name,)
        };
        Self { lifetimes: names.iter().map(lifetime).collect(), slice: quote!(&'input #slice) }
    }

    /// The generic parameters of a function over the input.
    pub(crate) fn generics(&self) -> TokenStream {
        let lifetimes = &self.lifetimes;
        let is_named = lifetimes.clone().into_iter().any(|token| token.to_string() == "input");
        if is_named { quote!(<#lifetimes>) } else { quote!(<'input, #lifetimes>) }
    }
}

/// Puts each argument's type in the place of its parameter's name.
pub(super) fn substitute(tokens: TokenStream, types: &[(&str, &TokenStream)]) -> TokenStream {
    if types.is_empty() {
        return tokens;
    }
    rewrite(tokens, &mut |before, word, after| {
        let (_, argument) = types.iter().find(|(name, _)| word == name)?;
        let is_in_path =
            matches!(before, [.., first, _] if is_joint(first, ':')) && is_punct(before, ':');
        if is_in_path || is_punct(before, '.') || is_punct(before, '\'') {
            return None;
        }
        let begins_path = after.is_some_and(|next| is_joint(next, ':'));
        Some(if begins_path { quote!(<#argument>) } else { quote!(#argument) })
    })
}

fn is_punct(before: &[TokenTree], wanted: char) -> bool {
    matches!(before.last(), Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

fn is_joint(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(p) if p.as_char() == wanted && p.spacing() == Spacing::Joint)
}

/// Gets the tokens before a word in its group, the word, and the token after it.
type Replace<'a> = dyn FnMut(&[TokenTree], &Ident, Option<&TokenTree>) -> Option<TokenStream> + 'a;

/// Replaces words at any depth.
fn rewrite(tokens: TokenStream, replace: &mut Replace<'_>) -> TokenStream {
    let mut open = Vec::new();
    let (mut rest, mut done) = (tokens.into_iter().peekable(), Vec::new());
    loop {
        match rest.next() {
            Some(TokenTree::Group(group)) => {
                let inner = group.stream().into_iter().peekable();
                open.push((std::mem::replace(&mut rest, inner), std::mem::take(&mut done), group));
            }
            Some(TokenTree::Ident(word)) => match replace(&done, &word, rest.peek()) {
                Some(replacement) => done.extend(replacement),
                None => done.push(word.into()),
            },
            Some(other) => done.push(other),
            None => {
                let stream = done.into_iter().collect();
                let Some((outer, before, old)) = open.pop() else { return stream };
                let mut group = Group::new(old.delimiter(), stream);
                group.set_span(old.span());
                (rest, done) = (outer, before);
                done.push(group.into());
            }
        }
    }
}
