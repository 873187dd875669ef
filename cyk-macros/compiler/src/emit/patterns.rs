//! Writes the code that tests one of the user's tokens against a grammar's patterns, as
//! `[Token::Plus]`.
//!
//! Only a grammar with `#![terminals(Token)]` has patterns. They are Rust, so no table can hold
//! them.

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::Compiled;
use crate::expand::Presumption;
use crate::model::Grammar;
use crate::model::classes::PatternTest;
use crate::rust::Pattern;
use crate::values::Signature;

pub(super) fn emit(
    cyk: &TokenStream,
    grammar: &Grammar,
    compiled: &Compiled,
) -> Option<TokenStream> {
    let (token, _) = grammar
        .options
        .terminal_type
        .as_ref()
        .filter(|_| grammar.options.alphabet == AlphabetKind::Tokens)?;
    let (name, private) = (&grammar.declaration.enum_name, quote!(#cyk::__private));
    let tests = grammar.patterns.iter().map(|pattern| {
        let (arm, is_negated) = (pattern.with_guard(), pattern.is_negated);
        quote!(match __cyk_token { #arm => !#is_negated, _ => #is_negated })
    });
    let tests: Vec<TokenStream> = tests.collect();
    // `!x` may have made terminals such as "matches this pattern, but not that one".
    let mut intersections = Vec::new();
    for list in PatternTest::unpack_lists(compiled.tables.view().pattern_intersections) {
        let mut conditions = Vec::new();
        for PatternTest { pattern, must_match } in list {
            let test = &tests[pattern];
            conditions.push(quote!((#test) == #must_match));
        }
        intersections.push(quote!(#(#conditions)&&*));
    }
    // A misspelt name would be a binding that matches every token. Beside `| _`, it is an error.
    let constants = grammar.patterns.iter().flat_map(|pattern| &pattern.bare_names);
    let constants = constants.map(|name| quote_spanned!(name.span()=> #name | _));
    let checks = compiled.presumptions.iter().map(|one| check(one, &grammar.patterns));
    let lifetimes = Signature::of(grammar).token_lifetimes;
    let lifetimes = quote!(#(#lifetimes),*);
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
                #(#checks)*
                __cyk_classify(&[#(#tests,)* #(#intersections,)*]);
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

/// Writes code that does nothing, but in which rustc finds an unreachable pattern if two names that
/// `!x` took for different variants are the same.
fn check(presumption: &Presumption, patterns: &[Pattern]) -> TokenStream {
    let forbidden = &patterns[presumption.forbidden];
    let reason = format!(
        "`![{}]` takes different names for different variants, so it would let this token pass; \
         write the variant by one name",
        forbidden.text
    );
    // A pattern is checked against those before it. One with a `|` is left out, as rustc would also
    // compare its own alternatives with each other.
    let checked_arm = |checked: &Pattern| {
        let pattern = &checked.pattern;
        // The guard keeps this arm from hiding later ones.
        let arm = quote!(#[warn(unreachable_patterns, reason = #reason)] #pattern if false => (),);
        if checked.may_have_alternatives() { TokenStream::new() } else { arm }
    };
    let mut others = Vec::new();
    let mut checked_others = TokenStream::new();
    for &other in &presumption.others {
        others.push(&patterns[other].pattern);
        checked_others.extend(checked_arm(&patterns[other]));
    }
    let checked_forbidden = checked_arm(forbidden);
    let forbidden = &forbidden.pattern;
    quote! {
        match __cyk_token { #forbidden => (), #checked_others _ => () }
        match __cyk_token { #(#others => (),)* #checked_forbidden _ => () }
    }
}
