//! For a grammar of tokens, the one piece of generated code: testing a token against the patterns.

use cyk_runtime::__private::{AlphabetKind, Lists, wide};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::model::{Grammar, Pattern};
use crate::values::Input;

pub(super) fn emit(cyk: &TokenStream, grammar: &Grammar, meets: Lists<'_>) -> Option<TokenStream> {
    let (token, _) = grammar
        .options
        .terminal_type
        .as_ref()
        .filter(|_| grammar.options.alphabet == AlphabetKind::Tokens)?;
    let (name, private) = (&grammar.declaration.enum_name, quote!(#cyk::__private));
    let tests = grammar.patterns.iter().map(|Pattern { tokens, is_negated, .. }| {
        quote!(match __cyk_token { #tokens => !#is_negated, _ => #is_negated })
    });
    let tests: Vec<TokenStream> = tests.collect();
    let meets = meets.offsets.windows(2).map(|bounds| {
        let parts = meets.items[wide(bounds[0])..wide(bounds[1])].iter().map(|&part| {
            let (test, holds) = (&tests[wide(part / 2)], part % 2 == 1);
            quote!((#test) == #holds)
        });
        quote!(#(#parts)&&*)
    });
    let constants = grammar.patterns.iter().flat_map(|pattern| bare_constants(&pattern.tokens));
    let constants = constants.map(|name| quote_spanned!(name.span()=> #name | _));
    let lifetimes = Input::of(grammar).lifetimes;
    let classify = quote!(&mut dyn ::core::ops::FnMut(&[::core::primitive::bool]));
    let formatter = quote!(&mut ::core::fmt::Formatter<'_>);
    Some(quote! {
        #[automatically_derived]
        impl<#lifetimes> #private::TokenType<#token> for #name {}

        #[automatically_derived]
        impl<#lifetimes> #private::Patterns<#token> for #name {
            #[allow(unreachable_patterns, unused_variables, clippy::all, clippy::pedantic)]
            fn test(__cyk_token: &#token, __cyk_classify: #classify) {
                #(match __cyk_token { #constants => () })*
                __cyk_classify(&[#(#tests,)* #(#meets,)*]);
            }

            #[allow(unused_imports)]
            fn write(__cyk_token: &#token, __cyk_out: #formatter) -> ::core::fmt::Result {
                use #private::{WithDebug as _, WithoutDebug as _};
                let __cyk_probe = &#private::Probe(__cyk_token);
                #private::write_token::<Self, #token>(__cyk_token, __cyk_probe.as_debug(), __cyk_out)
            }
        }

        #[automatically_derived]
        impl<#lifetimes> #private::Patterns<&#token> for #name {
            fn test(__cyk_token: &&#token, __cyk_classify: #classify) {
                <Self as #private::Patterns<#token>>::test(*__cyk_token, __cyk_classify);
            }

            fn write(__cyk_token: &&#token, __cyk_out: #formatter) -> ::core::fmt::Result {
                <Self as #private::Patterns<#token>>::write(*__cyk_token, __cyk_out)
            }
        }
    })
}

/// The capitalised names that stand alone as a pattern. If one is misspelt, Rust takes it for a
/// binding that matches every token, so it is also put where a binding is an error.
fn bare_constants(pattern: &TokenStream) -> Vec<Ident> {
    let is_guard = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "if");
    let tokens: Vec<TokenTree> =
        pattern.clone().into_iter().take_while(|token| !is_guard(token)).collect();
    let choices =
        tokens.split(|token| matches!(token, TokenTree::Punct(punct) if punct.as_char() == '|'));
    let constant = |choice: &[TokenTree]| match choice {
        [TokenTree::Ident(name)] if name.to_string().starts_with(char::is_uppercase) => {
            Some(name.clone())
        }
        _ => None,
    };
    choices.filter_map(constant).collect()
}
