//! Writes the typed functions that `fn name = Rule;` asks for, and the one function behind them
//! that runs the actions.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::enumeration::variant;
use crate::model::{Declaration, Function, Grammar};
use crate::resolve::Scope;
use crate::values::{Actions, Signature, TypedStack};

pub(super) fn emit(
    cyk: &TokenStream,
    grammar: &Grammar,
    scope: &Scope<'_>,
    actions: &Actions,
) -> TokenStream {
    if grammar.functions.is_empty() && actions.arms.is_empty() {
        return TokenStream::new();
    }
    let Declaration { static_name, enum_name, .. } = &grammar.declaration;
    let writer = Writer::new(cyk, grammar, &actions.stack_types);
    let evaluate = format_ident!("__cyk_evaluate_{}", static_name, span = Span::call_site());
    let context: Vec<&Ident> = grammar.options.context.iter().map(|entry| &entry.name).collect();

    let function = |function: &Function| {
        let symbol = scope.find(&function.rule)?;
        let start = variant(&scope.nonterminals[symbol.index()]);
        let (value_type, value) = match actions.typed_stacks.get(&symbol) {
            Some(TypedStack { value_type, stack }) => {
                (value_type, quote!(|(_, mut __cyk_stacks)| #cyk::__private::take(&mut #stack)))
            }
            None => (&writer.signature.slice, quote!(|(__cyk_span, _)| &__cyk_input[__cyk_span])),
        };
        let body = quote!(#evaluate(__cyk_input, #enum_name::#start, #(#context),*).map(#value));
        Some(writer.typed_function(function, value_type, body))
    };
    let mut items: TokenStream = grammar.functions.iter().filter_map(function).collect();
    items.extend(writer.evaluator(&evaluate, actions));
    items
}

/// Writes the functions of a grammar with errors, so that their callers get no errors of their own.
/// `error` is one of those errors: a type with it fits anywhere, and rustc does not show it twice.
pub(super) fn stand_ins(
    cyk: &TokenStream,
    grammar: &Grammar,
    scope: &Scope<'_>,
    error: &TokenStream,
) -> TokenStream {
    let writer = Writer::new(cyk, grammar, &[]);
    let unknown = quote!([(); #error]);
    let stand_in = |function: &Function| {
        let rules =
            scope.find(&function.rule).map(|symbol| &scope.nonterminals[symbol.index()].rules);
        let plain = rules.into_iter().flatten().filter(|rule| rule.parameters.is_empty());
        let written = plain.filter_map(|rule| rule.value_type.as_ref()).find(|own| own.is_valid);
        let context = grammar.options.context.iter().map(|entry| &entry.name);
        let body = quote!(let _ = (#(#context,)*); ::core::unreachable!());
        writer.typed_function(function, written.map_or(&unknown, |own| &own.tokens), body)
    };
    let mut names = std::collections::HashSet::new();
    let distinct =
        grammar.functions.iter().filter(|function| names.insert(function.name.to_string()));
    distinct.map(stand_in).collect()
}

/// What all the functions of one grammar have in common.
struct Writer<'a> {
    cyk: &'a TokenStream,
    grammar: &'a Grammar,
    signature: Signature,
    where_clause: TokenStream,
    /// The parameters for the context, each with its comma.
    context: TokenStream,
}

impl<'a> Writer<'a> {
    fn new(cyk: &'a TokenStream, grammar: &'a Grammar, value_types: &[TokenStream]) -> Self {
        let names = grammar.options.context.iter().map(|entry| &entry.name);
        let types = grammar.options.context.iter().map(|entry| &entry.value_type);
        let signature = Signature::of(grammar);
        Self {
            cyk,
            grammar,
            where_clause: signature.where_clause(value_types),
            signature,
            context: quote!(#(#names: #types,)*),
        }
    }

    /// Writes one typed function around `body`, in which the input is called `__cyk_input`.
    fn typed_function(
        &self,
        function: &Function,
        value_type: &TokenStream,
        body: TokenStream,
    ) -> TokenStream {
        let Self { cyk, context, where_clause, .. } = self;
        let Signature { slice, generics, .. } = &self.signature;
        let Function { attributes, visibility, name, rule, .. } = function;
        let for_everything = &self.grammar.declaration.for_everything;
        let docs = format!(
            "\n\nReads the whole input as `{}`.\n\n# Errors\n\nIf the input is rejected, an action \
             fails, or a limit is reached.",
            rule.text
        );
        // A parameter cannot share its name with a constant or a variant in scope. So it is called
        // `input` only for those who can see that: the docs, and an attribute macro.
        let rename = quote!(let __cyk_input = input;);
        let (input, rename) = if function.has_attribute_macro {
            (quote!(input: #slice), rename)
        } else {
            let either = quote!(#[cfg(doc)] input: #slice, #[cfg(not(doc))] __cyk_input: #slice);
            (either, quote!(#[cfg(doc)] #rename))
        };
        quote! {
            #for_everything
            #attributes
            #[doc = #docs]
            #[allow(single_use_lifetimes, clippy::needless_lifetimes, clippy::elidable_lifetime_names)]
            #visibility fn #name #generics(#input, #context)
                -> ::core::result::Result<#value_type, #cyk::Error> #where_clause
            {
                #rename
                #body
            }
        }
    }

    /// Writes the function that runs the actions. That function returns the root's span and all the
    /// stacks.
    fn evaluator(&self, name: &Ident, actions: &Actions) -> TokenStream {
        let Self { cyk, context, where_clause, .. } = self;
        let Signature { slice, generics, .. } = &self.signature;
        let Declaration { enum_name, for_everything, .. } = &self.grammar.declaration;
        let Actions { arms, arms_with_late_span, stack_types, .. } = actions;
        let context_names = self.grammar.options.context.iter().map(|entry| &entry.name);
        // Each arm is a closure that captures nothing. So an unoptimised build gives it a frame of
        // its own, and the frame of the `match` does not grow with the number of arms.
        let arms = (1_u32..).zip(arms).map(|(number, code)| {
            quote!(#number => __cyk::act(__cyk_side, __cyk_state, |
                __cyk_side,
                &mut (__cyk_input, ref mut __cyk_stacks, ref mut __cyk_context),
            | {
                #code
                ::core::result::Result::Ok(())
            }),)
        });
        quote! {
            #for_everything
            #[allow(
                dead_code, non_snake_case, unreachable_code, unused_braces, unused_imports,
                clippy::diverging_sub_expression, clippy::type_complexity, clippy::too_many_lines,
                clippy::too_many_arguments,
            )]
            fn #name #generics(__cyk_input: #slice, __cyk_start: #enum_name, #context)
                -> ::core::result::Result<
                    (
                        ::core::ops::Range<::core::primitive::usize>,
                        (#(#cyk::__private::Vec<#stack_types>,)*),
                    ),
                    #cyk::Error,
                >
                #where_clause
            {
                use #cyk::__private::{self as __cyk, LendCopy as _};
                let mut __cyk_all = (
                    __cyk_input,
                    (#(__cyk::Vec::<#stack_types>::new(),)*),
                    (#(__cyk::ContextPart(#context_names),)*),
                );
                let __cyk_span = __cyk::evaluate(
                    __cyk::grammar(<#enum_name as #cyk::NonterminalEnum>::TABLES),
                    __cyk_start,
                    __cyk_input,
                    |__cyk_action| match __cyk_action { #(#arms_with_late_span => true,)* _ => false },
                    |__cyk_action, __cyk_side| {
                        let __cyk_state = &mut __cyk_all;
                        match __cyk_action {
                            #(#arms)*
                            _ => ::core::result::Result::Ok(()),
                        }
                    },
                )?;
                ::core::result::Result::Ok((__cyk_span, __cyk_all.1))
            }
        }
    }
}
