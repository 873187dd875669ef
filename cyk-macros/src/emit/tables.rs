//! The tables as one constant expression.

use std::fmt::{Debug, Write};

use cyk_runtime::__private::{Field, Lists, Strings, Tables};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

pub(super) fn emit(cyk: &TokenStream, tables: &Tables<'_>) -> TokenStream {
    let private = quote!(#cyk::__private);
    let variant = |value: &dyn Debug| format_ident!("{}", format!("{value:?}"));
    let fields = tables.fields().into_iter().map(|(name, field)| {
        let value = match field {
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
            Field::Extenders(_) => quote!(#private::Extenders::Absent),
            Field::Weighting(weighting) => {
                let weighting = variant(&weighting);
                quote!(#private::Weighting::#weighting)
            }
        };
        let name = format_ident!("{name}");
        quote!(#name: #value)
    });
    quote!(#private::Tables { #(#fields),* })
}

/// The compiler's optimised lexer makes a million tokens far faster than an unoptimised macro can.
fn slice(numbers: &[impl Debug]) -> TokenStream {
    let mut source = String::from("&[");
    // Neither writing to a `String` nor lexing numbers can fail.
    numbers.iter().try_for_each(|number| write!(source, "{number:?},")).ok();
    source.push(']');
    match proc_macro::is_available() {
        true => source.parse::<proc_macro::TokenStream>().unwrap_or_default().into(),
        false => source.parse().unwrap_or_default(),
    }
}
