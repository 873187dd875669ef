//! What the typed functions take: the input, the context, and the lifetimes of both.

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::model::Grammar;
use crate::rust::{Mention, Mentions, Role};

/// A named lifetime other than `'static`. The identifier is what follows its `'`.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Lifetime(Ident);

impl Lifetime {
    /// `'input`.
    pub(super) fn of_input() -> Self {
        Self(Ident::new("input", Span::call_site()))
    }
}

impl ToTokens for Lifetime {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let mut tick = Punct::new('\'', Spacing::Joint);
        tick.set_span(self.0.span());
        tokens.extend([tick.into(), proc_macro2::TokenTree::from(self.0.clone())]);
    }
}

pub(crate) struct Signature {
    /// The type of the input: a reference with the lifetime `'input`.
    pub(crate) slice: TokenStream,
    /// The lifetimes that the type of a terminal names.
    pub(crate) token_lifetimes: Vec<Lifetime>,
    /// The generic parameters, with their angle brackets.
    pub(crate) generics: TokenStream,
    /// The lifetimes that only the context names.
    context_lifetimes: Vec<Lifetime>,
}

impl Signature {
    pub(crate) fn of(grammar: &Grammar) -> Self {
        let written = grammar.options.terminal_type.as_ref().map(|written| written.0.clone());
        let written = written.unwrap_or_default();
        let token_lifetimes = named_lifetimes(&written);

        let mut context_lifetimes = Vec::new();
        for entry in &grammar.options.context {
            add_new(&mut context_lifetimes, named_lifetimes(&entry.value_type));
        }
        context_lifetimes.retain(|own| own.0 != "input" && !token_lifetimes.contains(own));

        let mut all = context_lifetimes.clone();
        if !token_lifetimes.contains(&Lifetime::of_input()) {
            all.push(Lifetime::of_input());
        }
        all.extend(token_lifetimes.iter().cloned());
        Self {
            slice: slice(grammar.options.alphabet, written),
            token_lifetimes,
            generics: quote!(<#(#all),*>),
            context_lifetimes,
        }
    }

    /// The bounds on the lifetimes, given the types of all values. It is empty if there are none.
    ///
    /// A rule of the type `&'a Expr<'input>` needs `'input: 'a`. rustc would infer that only for a
    /// function that returns this very type, but every function runs the same actions.
    pub(crate) fn where_clause(&self, value_types: &[TokenStream]) -> TokenStream {
        if self.context_lifetimes.is_empty() {
            return TokenStream::new();
        }
        let mut bounds: Vec<(Lifetime, Lifetime)> = Vec::new();
        for value_type in value_types {
            for mention in Mentions::of_lifetimes(value_type.clone()).all {
                let longer = Lifetime(mention.ident);
                if longer != Lifetime::of_input() && !self.token_lifetimes.contains(&longer) {
                    continue;
                }
                for shorter in mention.outlives {
                    let bound = (longer.clone(), Lifetime(shorter));
                    if self.context_lifetimes.contains(&bound.1) && !bounds.contains(&bound) {
                        bounds.push(bound);
                    }
                }
            }
        }
        let written = bounds.iter().map(|(longer, shorter)| quote!(#longer: #shorter));
        if bounds.is_empty() { TokenStream::new() } else { quote!(where #(#written),*) }
    }
}

/// The lifetimes that a type names and does not declare itself, each once.
pub(super) fn named_lifetimes(written: &TokenStream) -> Vec<Lifetime> {
    let mentions = Mentions::of_lifetimes(written.clone()).all;
    let named =
        mentions.into_iter().filter(|one| one.role == Role::FreeLifetime && one.ident != "_");
    let mut lifetimes = Vec::new();
    add_new(&mut lifetimes, named.map(|mention| Lifetime(mention.ident)));
    lifetimes
}

pub(super) fn add_new(known: &mut Vec<Lifetime>, more: impl IntoIterator<Item = Lifetime>) {
    for lifetime in more {
        if !known.contains(&lifetime) {
            known.push(lifetime);
        }
    }
}

/// `terminal` is the argument of `#![terminals(..)]`, in which `'_` is taken for `'input`.
fn slice(alphabet: AlphabetKind, terminal: TokenStream) -> TokenStream {
    let name_elided = |mention: &Mention| {
        (mention.role == Role::FreeLifetime && mention.ident == "_").then(|| quote!(input))
    };
    let terminal = Mentions::of_lifetimes(terminal).replace(name_elided);
    match alphabet {
        AlphabetKind::Text => quote!(&'input ::core::primitive::str),
        AlphabetKind::Bytes => quote!(&'input [::core::primitive::u8]),
        AlphabetKind::Words if !terminal.to_string().contains('\'') => {
            quote!(&'input [&'input ::core::primitive::str])
        }
        AlphabetKind::Words | AlphabetKind::Tokens => quote!(&'input [#terminal]),
    }
}
