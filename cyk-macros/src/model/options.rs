//! What stands before the rules: the options and the declaration.

use cyk_runtime::__private::{AlphabetKind, Weighting};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Name;
use crate::diagnostic::Location;

pub(crate) struct Options {
    /// From `#![start(..)]`.
    pub(crate) starts: Vec<Name>,
    /// From the first imported file, if it says `%start`.
    pub(crate) file_start: Option<Name>,
    pub(crate) alphabet: AlphabetKind,
    /// The argument of `#![terminals(..)]`, if there is one, and its text.
    pub(crate) terminal_type: Option<(TokenStream, String)>,
    pub(crate) weighting: Weighting,
    pub(crate) imports: Vec<Import>,
    pub(crate) examples: Vec<Example>,
    pub(crate) unambiguous_up_to: Option<(usize, Location)>,
    pub(crate) keeps_steps: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            starts: Vec::new(),
            file_start: None,
            alphabet: AlphabetKind::Text,
            terminal_type: None,
            weighting: Weighting::Unweighted,
            imports: Vec::new(),
            examples: Vec::new(),
            unambiguous_up_to: None,
            keeps_steps: false,
        }
    }
}

#[derive(Clone)]
pub(crate) struct Import {
    pub(crate) path: String,
    pub(crate) span: Span,
}

pub(crate) struct Example {
    pub(crate) is_accepted: bool,
    pub(crate) input: ExampleInput,
    pub(crate) location: Location,
}

pub(crate) enum ExampleInput {
    Text(String),
    Bytes(Vec<u8>),
    Words(Vec<String>),
}

/// The names of the generated items, and whole attributes for them.
pub(crate) struct Declaration {
    pub(crate) visibility: TokenStream,
    pub(crate) static_name: Ident,
    pub(crate) enum_name: Ident,
    pub(crate) for_static: TokenStream,
    pub(crate) for_enum: TokenStream,
    pub(crate) for_everything: TokenStream,
}

impl Default for Declaration {
    fn default() -> Self {
        Self {
            visibility: quote!(pub),
            static_name: Ident::new("GRAMMAR", Span::call_site()),
            enum_name: Ident::new("Nonterminal", Span::call_site()),
            for_static: TokenStream::new(),
            for_enum: TokenStream::new(),
            for_everything: TokenStream::new(),
        }
    }
}
