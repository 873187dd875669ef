//! The typed functions, and the one function behind them that runs the actions.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote};

use super::enumeration::variant;
use crate::model::{Declaration, Function, Grammar};
use crate::resolve::Scope;
use crate::values::{Actions, Input, Yield};

pub(super) fn emit(
    cyk: &TokenStream,
    grammar: &Grammar,
    scope: &Scope<'_>,
    actions: &Actions,
) -> TokenStream {
    if grammar.functions.is_empty() && actions.arms.is_empty() {
        return TokenStream::new();
    }
    let Declaration { static_name, enum_name, for_everything, .. } = &grammar.declaration;
    let input = Input::of(grammar);
    let (generics, slice) = (input.generics(), &input.slice);
    let evaluate = format_ident!("__cyk_evaluate_{}", static_name, span = Span::call_site());
    let Actions { arms, stacks, yields, .. } = actions;

    let function = |function: &Function| {
        let symbol = scope.find(&function.rule)?;
        let start = variant(&scope.nonterminals[symbol.index()]);
        let (value_type, value) = match yields.get(&symbol) {
            Some(Yield { value_type, stack }) => {
                let place = stacks.iter().position(|known| known.stack == *stack)?;
                let place = Literal::usize_unsuffixed(place);
                (
                    value_type,
                    quote!(|(_, mut __cyk_all)| #cyk::__private::take(&mut __cyk_all.#place)),
                )
            }
            None => (slice, quote!(|(__cyk_span, _)| &input[__cyk_span])),
        };
        let signature = signature(cyk, grammar, function, value_type);
        Some(quote!(#signature { #evaluate(input, #enum_name::#start).map(#value) }))
    };
    let functions = grammar.functions.iter().filter_map(function);
    let names: Vec<_> = stacks.iter().map(|own| &own.stack).collect();
    let types: Vec<_> = stacks.iter().map(|own| &own.value_type).collect();
    quote! {
        #(#functions)*

        #for_everything
        #[allow(
            dead_code, non_snake_case, unreachable_code, unused_braces, unused_imports,
            clippy::diverging_sub_expression, clippy::type_complexity, clippy::too_many_lines,
        )]
        fn #evaluate #generics(__cyk_input: #slice, __cyk_start: #enum_name) -> ::core::result::Result<
            (::core::ops::Range<::core::primitive::usize>, (#(#cyk::__private::Vec<#types>,)*)),
            #cyk::Error,
        > {
            use #cyk::__private as __cyk;
            #(let mut #names = __cyk::Vec::<#types>::new();)*
            let __cyk_grammar = __cyk::grammar(<#enum_name as #cyk::NonterminalEnum>::TABLES);
            let __cyk_span = __cyk::evaluate((__cyk_grammar, __cyk_start), __cyk_input, |__cyk_action, mut __cyk_side| {
                match __cyk_action {
                    #(#arms)*
                    _ => __cyk_side.skip(0),
                }
                ::core::result::Result::Ok(())
            })?;
            ::core::result::Result::Ok((__cyk_span, (#(#names,)*)))
        }
    }
}

/// For a grammar with errors, so that the code which calls its functions gets none of its own.
/// `error` is one of those errors: a type with it fits anywhere, and rustc does not show it twice.
pub(super) fn stand_ins(
    cyk: &TokenStream,
    grammar: &Grammar,
    scope: &Scope<'_>,
    error: &TokenStream,
) -> TokenStream {
    let unknown = quote!([(); #error]);
    let stand_in = |function: &Function| {
        let rules =
            scope.find(&function.rule).map(|symbol| &scope.nonterminals[symbol.index()].rules);
        let plain = rules.into_iter().flatten().filter(|rule| rule.parameters.is_empty());
        let written = plain.filter_map(|rule| rule.value_type.as_ref()).next();
        let signature =
            signature(cyk, grammar, function, written.map_or(&unknown, |own| &own.tokens));
        quote!(#signature { let _ = input; ::core::unreachable!() })
    };
    let mut names = std::collections::HashSet::new();
    let distinct =
        grammar.functions.iter().filter(|function| names.insert(function.name.to_string()));
    distinct.map(stand_in).collect()
}

fn signature(
    cyk: &TokenStream,
    grammar: &Grammar,
    Function { attributes, visibility, name, rule }: &Function,
    value_type: &TokenStream,
) -> TokenStream {
    let (input, for_everything) = (Input::of(grammar), &grammar.declaration.for_everything);
    let (generics, slice) = (input.generics(), &input.slice);
    let docs = format!(
        "\n\nReads the whole input as `{}`.\n\n# Errors\n\nIf the input is rejected, an action \
         fails, or a limit is reached.",
        rule.text
    );
    quote! {
        #for_everything
        #attributes
        #[doc = #docs]
        #[allow(single_use_lifetimes, clippy::needless_lifetimes, clippy::elidable_lifetime_names)]
        #visibility fn #name #generics(input: #slice) -> ::core::result::Result<#value_type, #cyk::Error>
    }
}
