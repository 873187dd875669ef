//! Writes the macro's output: the enum, the static, the tables behind them, and the diagnostics.
//!
//! Every path is spelled in full, so the output does not depend on what the user has in scope.

pub(crate) mod diagnostics;
mod enumeration;
mod extenders;
mod functions;
mod patterns;
mod tables;

use cyk_runtime::__private::{AlphabetKind, OwnedTables};
use proc_macro2::TokenStream;
use quote::quote;

use crate::engines::SeparateTables;
use crate::expand::Presumption;
use crate::model::{Declaration, Grammar};
use crate::resolve::Scope;
use crate::support::diagnostic::Report;
use crate::values::Actions;

/// All that the compiler has worked out for one grammar.
pub(crate) struct Compiled {
    pub(crate) tables: OwnedTables,
    pub(crate) separate: SeparateTables,
    /// There are none if the grammar has errors that stop its conversion.
    pub(crate) actions: Option<Actions>,
    /// What `!x` has taken on trust, for rustc to check.
    pub(crate) presumptions: Vec<Presumption>,
}

/// Returns the macro's output. `cyk` is the path by which the user's code names the crate.
pub(crate) fn emit(
    cyk: &TokenStream,
    grammar: &Grammar,
    scope: &Scope<'_>,
    compiled: Option<&Compiled>,
    report: &Report,
) -> TokenStream {
    let Declaration { visibility, static_name, enum_name, for_static, for_everything, .. } =
        &grammar.declaration;
    let diagnostics = diagnostics::emit(grammar, report);
    let Some(compiled) = compiled else { return diagnostics };
    let functions = match (&compiled.actions, report.errors.first()) {
        (Some(actions), _) => functions::emit(cyk, grammar, scope, actions),
        (None, Some(error)) => {
            functions::stand_ins(cyk, grammar, scope, &diagnostics::error(grammar, error))
        }
        (None, None) => TokenStream::new(),
    };

    let enumeration = enumeration::definition(grammar, scope);
    let alphabet = match grammar.options.alphabet {
        AlphabetKind::Text => quote!(Text),
        AlphabetKind::Bytes => quote!(Bytes),
        AlphabetKind::Words => quote!(Words),
        AlphabetKind::Tokens => quote!(Tokens<Self>),
    };
    let traits =
        enumeration::traits(cyk, enum_name, scope, &alphabet, &tables::emit(cyk, scope, compiled));
    let patterns = patterns::emit(cyk, grammar, compiled);
    // Including a file is what makes cargo build again when it changes.
    let files =
        grammar.files.iter().filter_map(|file| file.path.to_str()).filter(|path| !path.is_empty());
    let docs = format!("\n\nThe grammar whose nonterminals are `{enum_name}`.");
    quote! {
        #enumeration

        #functions

        #for_everything #for_static
        #[doc = #docs]
        #[allow(dead_code, unreachable_pub, clippy::redundant_pub_crate)]
        #visibility static #static_name: #cyk::Grammar<#enum_name> =
            #cyk::__private::grammar({
                static __CYK_FOR_RECOGNIZE: #cyk::__private::Tables<'static> =
                    <#enum_name as #cyk::NonterminalEnum>::TABLES.for_recognize();
                &__CYK_FOR_RECOGNIZE
            });

        #for_everything
        const _: () = {
            #traits
            #patterns
            #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*
            #diagnostics
        };
    }
}
