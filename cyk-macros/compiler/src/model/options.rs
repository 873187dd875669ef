//! What stands before the rules: the options and the declaration.

use std::ops::RangeInclusive;

use cyk_runtime::__private::{AlphabetKind, Weighting};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Name;
use crate::support::diagnostic::Location;

pub(crate) struct Options {
    /// From `#![start(..)]`.
    pub(crate) starts: Vec<Name>,
    /// From the first imported file, if it says `%start`.
    pub(crate) file_start: Option<Name>,
    /// From `#![skip(..)]`.
    pub(crate) skips: Vec<Name>,
    pub(crate) alphabet: AlphabetKind,
    /// The argument of `#![terminals(..)]`, if there is one, and its text.
    pub(crate) terminal_type: Option<(TokenStream, String)>,
    /// From `#![context(..)]`.
    pub(crate) context: Vec<ContextEntry>,
    pub(crate) weighting: Weighting,
    pub(crate) imports: Vec<Import>,
    pub(crate) examples: Vec<Example>,
    pub(crate) unambiguous_up_to: Option<(usize, Location)>,
    /// Where it says `#![unambiguous]`, without a length.
    pub(crate) unambiguous: Option<Location>,
    /// Where it says `#![linear]`.
    pub(crate) linear: Option<Location>,
    pub(crate) keeps_steps: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            starts: Vec::new(),
            file_start: None,
            skips: Vec::new(),
            alphabet: AlphabetKind::Text,
            terminal_type: None,
            context: Vec::new(),
            weighting: Weighting::Unweighted,
            imports: Vec::new(),
            examples: Vec::new(),
            unambiguous_up_to: None,
            unambiguous: None,
            linear: None,
            keeps_steps: false,
        }
    }
}

/// The `names: &mut Interner` of `#![context(..)]`.
pub(crate) struct ContextEntry {
    pub(crate) name: Ident,
    pub(crate) value_type: TokenStream,
}

#[derive(Clone)]
pub(crate) struct Import {
    pub(crate) path: String,
    pub(crate) span: Span,
    /// From `lines = 520..=640`. They count from 1, and there is at least one.
    pub(crate) lines: Option<(RangeInclusive<usize>, Location)>,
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

/// `pub fn name = Rule;`
pub(crate) struct Function {
    /// Whole attributes, with its doc comments.
    pub(crate) attributes: TokenStream,
    /// Whether one of those may be a macro, which can see the names of the parameters.
    pub(crate) has_attribute_macro: bool,
    pub(crate) visibility: TokenStream,
    pub(crate) name: Ident,
    pub(crate) rule: Name,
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
