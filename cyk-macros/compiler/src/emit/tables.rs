//! Writes the tables as constant expressions.

use std::fmt::{Debug, Write};

use cyk_runtime::__private::{Field, Lists, Strings};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::Compiled;
use super::extenders::extenders;
use crate::resolve::Scope;

/// Returns the associated constants of `NonterminalEnum` that hold the tables.
pub(super) fn emit(cyk: &TokenStream, scope: &Scope<'_>, compiled: &Compiled) -> TokenStream {
    let private = quote!(#cyk::__private);
    let extenders = extenders(cyk, scope, &compiled.tables.view());
    let tables = value(&private, &extenders, compiled.tables.view().fields());
    let secondary =
        value(&private, &extenders, compiled.separate.secondary_automaton.view().fields());
    let descent = value(&private, &extenders, compiled.separate.descent.view().fields());
    quote! {
        const TABLES: &'static #private::Tables<'static> = {
            #[allow(clippy::approx_constant)]
            static __CYK_TABLES: #private::Tables<'static> = #tables;
            &__CYK_TABLES
        };

        const SECONDARY_AUTOMATON: ::core::option::Option<&'static #private::Automaton<'static>> = {
            static __CYK_SECONDARY: #private::Automaton<'static> = #secondary;
            ::core::option::Option::Some(&__CYK_SECONDARY)
        };

        const DESCENT: &'static #private::Descent<'static> = {
            static __CYK_DESCENT: #private::Descent<'static> = #descent;
            &__CYK_DESCENT
        };
    }
}

/// Writes one field of the tables as an expression. `private` is the path of the crate's hidden
/// module.
///
/// This calls itself only as deeply as the tables' structs are nested, whatever the grammar.
fn value(private: &TokenStream, extenders: &TokenStream, field: Field<'_>) -> TokenStream {
    let variant = |value: &dyn Debug| format_ident!("{}", format!("{value:?}"));
    match field {
        Field::Struct(name, fields) => {
            let mut written = TokenStream::new();
            for (field_name, field) in fields {
                let field_name = format_ident!("{field_name}");
                let field = value(private, extenders, field);
                written.extend(quote!(#field_name: #field,));
            }
            let name = format_ident!("{name}");
            quote!(#private::#name { #written })
        }
        Field::Bytes(bytes) => Literal::byte_string(bytes).into_token_stream(),
        Field::Number(number) => quote!(#number),
        Field::Numbers(numbers) => slice(numbers),
        Field::Bits(bits) => slice(bits),
        Field::Floats(floats) => slice(floats),
        Field::Text(text) => quote!(#text),
        Field::Lists(Lists { offsets, items }) => {
            let (offsets, items) = (slice(offsets), slice(items));
            quote!(#private::Lists { offsets: #offsets, items: #items })
        }
        Field::Strings(Strings { offsets, text }) => {
            let offsets = slice(offsets);
            quote!(#private::Strings { offsets: #offsets, text: #text })
        }
        Field::Alphabet(alphabet) => {
            let alphabet = variant(&alphabet);
            quote!(#private::AlphabetKind::#alphabet)
        }
        Field::Extenders(_) => extenders.clone(),
        Field::Hooks(None) => quote!(::core::option::Option::None),
        Field::Hooks(Some(_)) => quote!(::core::option::Option::Some(&#private::LEXER_HOOKS)),
        Field::Weighting(weighting) => {
            let weighting = variant(&weighting);
            quote!(#private::Weighting::#weighting)
        }
    }
}

/// Writes `&[..]` with these numbers in it.
///
/// It goes through text, as rustc's optimised lexer makes a million tokens far faster than an
/// unoptimised macro can.
fn slice(numbers: &[impl Debug]) -> TokenStream {
    let mut source = String::from("&[");
    // Neither writing to a `String` nor lexing numbers can fail.
    numbers.iter().try_for_each(|number| write!(source, "{number:?},")).ok();
    source.push(']');
    if proc_macro::is_available() {
        source.parse::<proc_macro::TokenStream>().unwrap_or_default().into()
    } else {
        source.parse().unwrap_or_default()
    }
}
