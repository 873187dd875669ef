//! Writes the table of the user's functions that extend a token, as `#[token(then = path)]` names
//! them.

use cyk_runtime::__private::{AlphabetKind, Tables};
use proc_macro2::TokenStream;
use quote::quote;

use crate::resolve::Scope;

/// Returns the value of `Tables::extenders`.
///
/// Each path is coerced to a function pointer on its own,
/// so that a wrong signature is reported at the path.
pub(super) fn extenders(cyk: &TokenStream, scope: &Scope<'_>, tables: &Tables<'_>) -> TokenStream {
    let paths = tables
        .extended_rules()
        .filter_map(|rule| scope.nonterminals[rule.index()].token_extender());
    let paths: Vec<_> = paths.collect();
    let (variant, input) = match tables.alphabet {
        _ if paths.is_empty() => return quote!(#cyk::__private::Extenders::Absent),
        AlphabetKind::Bytes => (quote!(Bytes), quote!([::core::primitive::u8])),
        _ => (quote!(Text), quote!(::core::primitive::str)),
    };
    quote!(#cyk::__private::Extenders::#variant(&[#({
        const __CYK_THEN: #cyk::__private::Extender<#input> = #paths;
        __CYK_THEN
    }),*]))
}
