//! Works out the signature of a grammar's typed functions, which `pub fn parse = Rule;` asks for.
//!
//! A *typed function* parses an input and returns the value that the actions of `Rule` compute.
//!
//! Such a function takes the input and then the values that `#![context(..)]` declares. Every
//! lifetime that their types name becomes a generic parameter. With
//! `#![context(arena: &'a Arena)]`, it is:
//!
//! ```text
//! fn parse<'a, 'input>(input: &'input str, arena: &'a Arena) -> Result<.., Error>
//! ```

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, quote};

use crate::model::Grammar;
use crate::rust::{Mention, Mentions, Role};

/// A named lifetime other than `'static`. The identifier is what follows its `'`.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Lifetime(Ident);

impl Lifetime {
    /// Returns `'input`, the lifetime for which the input is borrowed.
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

/// The parts that the signatures of all of one grammar's typed functions share.
pub(crate) struct Signature {
    /// The type of the input: a reference with the lifetime `'input`.
    pub(crate) slice: TokenStream,
    /// The lifetimes in the *token type*, which is the type of one input symbol, as `'s` in
    /// `#![terminals(Token<'s>)]`.
    pub(crate) token_lifetimes: Vec<Lifetime>,
    /// The generic parameters, with their angle brackets.
    pub(crate) generics: TokenStream,
    /// The lifetimes in the types of `#![context(..)]`, other than `'input` and `token_lifetimes`.
    context_lifetimes: Vec<Lifetime>,
}

impl Signature {
    pub(crate) fn of(grammar: &Grammar) -> Self {
        let token_type = grammar.options.terminal_type.as_ref().map(|written| written.0.clone());
        // Without `#![terminals(..)]` the type is empty, and so names no lifetimes.
        let token_type = token_type.unwrap_or_default();
        let token_lifetimes = named_lifetimes(&token_type);

        let mut context_lifetimes = Vec::new();
        for entry in &grammar.options.context {
            add_new(&mut context_lifetimes, named_lifetimes(&entry.value_type));
        }
        context_lifetimes
            .retain(|lifetime| lifetime.0 != "input" && !token_lifetimes.contains(lifetime));

        let mut all = context_lifetimes.clone();
        if !token_lifetimes.contains(&Lifetime::of_input()) {
            all.push(Lifetime::of_input());
        }
        all.extend(token_lifetimes.iter().cloned());
        Self {
            slice: input_type(grammar.options.alphabet, token_type),
            token_lifetimes,
            generics: quote!(<#(#all),*>),
            context_lifetimes,
        }
    }

    /// Returns the `where` clause that the types of the rules need, or nothing if they need none.
    ///
    /// A rule of the type `&'a Expr<'input>` needs `'input: 'a`. rustc would infer that only for a
    /// function that returns this very type. The other functions need the bound too, because each
    /// contains the actions of all rules.
    pub(crate) fn where_clause(&self, value_types: &[TokenStream]) -> TokenStream {
        // Every bound that is written here has one of `context_lifetimes` on its right.
        if self.context_lifetimes.is_empty() {
            return TokenStream::new();
        }
        let mut bounds: Vec<(Lifetime, Lifetime)> = Vec::new();
        for value_type in value_types {
            for mention in Mentions::of_lifetimes(value_type.clone()).all {
                if mention.role != Role::FreeLifetime || mention.ident == "_" {
                    continue;
                }
                let longer = Lifetime(mention.ident);
                // The candidates are the lifetimes that `longer` may have to outlive. `references`
                // has the certain ones, as `'a` for the `'input` of `&'a Expr<'input>`. `outlives`
                // adds guesses, as `'a` for that of `Expr<'a, 'input>`, which a tree in an arena
                // needs. We guess only for a lifetime of the input or of its tokens. Between two
                // lifetimes of the context, the guess would make each outlive the other.
                let is_of_input =
                    longer == Lifetime::of_input() || self.token_lifetimes.contains(&longer);
                let candidates = if is_of_input { mention.outlives } else { mention.references };
                for shorter in candidates {
                    let shorter = Lifetime(shorter);
                    let is_of_context =
                        shorter != longer && self.context_lifetimes.contains(&shorter);
                    let bound = (longer.clone(), shorter);
                    if is_of_context && !bounds.contains(&bound) {
                        bounds.push(bound);
                    }
                }
            }
        }
        let written = bounds.iter().map(|(longer, shorter)| quote!(#longer: #shorter));
        if bounds.is_empty() { TokenStream::new() } else { quote!(where #(#written),*) }
    }
}

/// Returns the lifetimes that a type names, each once. It leaves out `'static`, `'_` and those that
/// the type declares with `for<..>`.
pub(super) fn named_lifetimes(written: &TokenStream) -> Vec<Lifetime> {
    // `Mentions::of_lifetimes` does not report `'static`.
    let mentions = Mentions::of_lifetimes(written.clone()).all;
    let named =
        mentions.into_iter().filter(|one| one.role == Role::FreeLifetime && one.ident != "_");
    let mut lifetimes = Vec::new();
    add_new(&mut lifetimes, named.map(|mention| Lifetime(mention.ident)));
    lifetimes
}

/// Appends those of `more` that `known` does not have yet.
pub(super) fn add_new(known: &mut Vec<Lifetime>, more: impl IntoIterator<Item = Lifetime>) {
    for lifetime in more {
        if !known.contains(&lifetime) {
            known.push(lifetime);
        }
    }
}

/// Returns the type of the input. `terminal` is the argument of `#![terminals(..)]`, in which `'_`
/// is taken for `'input`.
fn input_type(alphabet: AlphabetKind, terminal: TokenStream) -> TokenStream {
    let name_elided = |mention: &Mention| {
        (mention.role == Role::FreeLifetime && mention.ident == "_").then(|| quote!(input))
    };
    let terminal = Mentions::of_lifetimes(terminal).replace(name_elided);
    match alphabet {
        AlphabetKind::Text => quote!(&'input ::core::primitive::str),
        AlphabetKind::Bytes => quote!(&'input [::core::primitive::u8]),
        // With `Words`, each input symbol is a whole string. `#![terminals(&str)]` names no
        // lifetime for those strings (it has no `'`), so they get the input's.
        AlphabetKind::Words if !terminal.to_string().contains('\'') => {
            quote!(&'input [&'input ::core::primitive::str])
        }
        AlphabetKind::Words | AlphabetKind::Tokens => quote!(&'input [#terminal]),
    }
}
