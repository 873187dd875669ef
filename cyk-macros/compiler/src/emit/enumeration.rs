//! Writes the enum of nonterminals, and its implementations of traits.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::model::{Declaration, Grammar, Notation, Rule, sequence_text};
use crate::resolve::{Nonterminal, Scope};
use crate::rust::is_keyword;

/// Returns the name of a nonterminal's variant. It has the span of the rule's name, so that is
/// where an editor's go-to-definition leads.
pub(super) fn variant(nonterminal: &Nonterminal<'_>) -> Ident {
    let span = match nonterminal.name.notation {
        Notation::Macro => nonterminal.name.location.first,
        // Lints about the spelling of names should not blame the user for a file's.
        _ => Span::call_site().located_at(nonterminal.name.location.first),
    };
    let identifier = &nonterminal.identifier;
    if is_keyword(identifier) {
        Ident::new_raw(identifier, span)
    } else {
        Ident::new(identifier, span)
    }
}

pub(super) fn definition(grammar: &Grammar, scope: &Scope<'_>) -> TokenStream {
    let Declaration { visibility, static_name, enum_name, for_enum, for_everything, .. } =
        &grammar.declaration;
    let variants = scope.nonterminals.iter().map(|nonterminal| {
        let name = variant(nonterminal);
        let rules = rules_as_markdown(grammar, nonterminal);
        let docs = nonterminal.rules.iter().map(|rule| &rule.docs);
        quote!(#(#docs)* #[doc = #rules] #name)
    });
    let docs = format!("The nonterminals of the grammar `{static_name}`.");
    quote! {
        #for_everything
        #[doc = #docs]
        #[derive(
            ::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq, ::core::cmp::Eq,
            ::core::cmp::PartialOrd, ::core::cmp::Ord, ::core::hash::Hash,
        )]
        #for_enum
        #[allow(
            dead_code, non_camel_case_types, unreachable_pub, clippy::enum_variant_names,
            clippy::redundant_pub_crate, clippy::upper_case_acronyms,
        )]
        #visibility enum #enum_name { #(#variants,)* }
    }
}

/// Returns a nonterminal's rules as a code block for its docs. The block's fence is longer than any
/// run of backticks in the rules, so nothing in them can close it.
fn rules_as_markdown(grammar: &Grammar, nonterminal: &Nonterminal<'_>) -> String {
    let name = &nonterminal.name.text;
    let alternatives = nonterminal.alternatives.iter().map(|alternative| {
        let weight = alternative.weight.map(|weight| format!(" @ {}", weight.value));
        sequence_text(&grammar.exprs, &alternative.items) + &weight.unwrap_or_default()
    });
    let separator = format!("\n{} | ", " ".repeat(name.chars().count() + 1));
    let mut text = format!("{name} -> {};", alternatives.collect::<Vec<_>>().join(&separator));
    text.extend(sources(grammar, nonterminal).iter().map(|source| format!("\n// {source}")));
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("\n\n{fence}text\n{text}\n{fence}")
}

/// Says where a nonterminal was imported from: one text such as "uri.abnf, lines 3, 7" for each
/// file.
fn sources(grammar: &Grammar, nonterminal: &Nonterminal<'_>) -> Vec<String> {
    let by_file = nonterminal.rules.chunk_by(|a, b| a.name.file() == b.name.file());
    let source = |rules: &[&Rule]| {
        // The core rules have no path, and no lines that anyone could look up.
        let Some(name) = grammar.files[rules[0].name.file()?].path.file_name() else {
            return Some("a core rule of ABNF".into());
        };
        let lines: Vec<String> = rules.iter().map(|rule| rule.origin.line.to_string()).collect();
        let plural = if lines.len() > 1 { "s" } else { "" };
        Some(format!("{}, line{plural} {}", name.display(), lines.join(", ")))
    };
    by_file.filter_map(source).collect()
}

/// Implements the traits for the enum `name`. `tables` are the associated constants that hold the
/// tables.
pub(super) fn traits(
    cyk: &TokenStream,
    name: &Ident,
    scope: &Scope<'_>,
    alphabet: &TokenStream,
    tables: &TokenStream,
) -> TokenStream {
    let variants = scope.nonterminals.iter().map(variant);
    // A parameter cannot share its name with a static or a constant in scope, hence the prefixes.
    quote! {
        #[automatically_derived]
        impl #cyk::NonterminalEnum for #name {
            type Alphabet = #cyk::alphabet::#alphabet;

            #tables

            fn from_symbol(__cyk_symbol: #cyk::__private::SymbolId) -> Self {
                static __CYK_VARIANTS: &[#name] = &[#(#name::#variants),*];
                __CYK_VARIANTS[__cyk_symbol.index()]
            }

            fn to_symbol(self) -> #cyk::__private::SymbolId {
                #cyk::__private::SymbolId(self as ::core::primitive::u32)
            }
        }

        // Deriving this takes rustc most of a gigabyte at 5,000 variants.
        #[automatically_derived]
        impl ::core::fmt::Debug for #name {
            fn fmt(&self, __cyk_out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                #cyk::__private::write_variant(*self, __cyk_out)
            }
        }

        #[automatically_derived]
        impl ::core::fmt::Display for #name {
            fn fmt(&self, __cyk_out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                #cyk::__private::write_name(*self, __cyk_out)
            }
        }

        #[automatically_derived]
        impl ::core::str::FromStr for #name {
            type Err = #cyk::UnknownNonterminal;

            fn from_str(
                __cyk_name: &::core::primitive::str,
            ) -> ::core::result::Result<Self, #cyk::UnknownNonterminal> {
                #cyk::__private::parse_name(__cyk_name)
            }
        }
    }
}
