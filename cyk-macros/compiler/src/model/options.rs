//! Holds what stands before the rules: the options, the declaration and the functions.

use std::ops::RangeInclusive;

use cyk_runtime::__private::{AlphabetKind, Weighting};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::Name;
use crate::support::diagnostic::Location;

/// What the `#![..]` options say.
pub(crate) struct Options {
    /// The rules that `#![start(..)]` names.
    pub(crate) starts: Vec<Name>,
    /// The rule that the first imported file names with `%start`, if it does.
    pub(crate) file_start: Option<Name>,
    /// The rules that `#![skip(..)]` names.
    pub(crate) skips: Vec<Name>,
    /// What the input consists of, as `#![terminals(..)]` decides.
    pub(crate) alphabet: AlphabetKind,
    /// The argument of `#![terminals(..)]`, if there is one, and its text.
    pub(crate) terminal_type: Option<(TokenStream, String)>,
    /// The entries of `#![context(..)]`.
    pub(crate) context: Vec<ContextEntry>,
    /// What the weights mean, as `#![weights(..)]` decides.
    pub(crate) weighting: Weighting,
    pub(crate) imports: Vec<Import>,
    pub(crate) examples: Vec<Example>,
    /// The length in `#![unambiguous(up_to = 8)]`, and the location of that option.
    pub(crate) unambiguous_up_to: Option<(usize, Location)>,
    /// The location of `#![unambiguous]`, if it is given without a length.
    pub(crate) unambiguous: Option<Location>,
    /// The location of `#![linear]`, if it is given.
    pub(crate) linear: Option<Location>,
    /// Whether `#![steps]` asks for the grammar after each pass of the conversion to normal form.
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

/// One entry of `#![context(..)]`, such as `names: &mut Interner`. It becomes a parameter of the
/// generated functions.
pub(crate) struct ContextEntry {
    pub(crate) name: Ident,
    pub(crate) value_type: TokenStream,
}

/// A file that `#![import(..)]` names.
#[derive(Clone)]
pub(crate) struct Import {
    pub(crate) path: String,
    /// The span of the path's literal.
    pub(crate) span: Span,
    /// The range in `lines = 520..=640`, and its location. Lines count from 1, and the range is not
    /// empty.
    pub(crate) lines: Option<(RangeInclusive<usize>, Location)>,
}

/// An input in `#![accepts(..)]` or `#![rejects(..)]`, which is checked during compilation.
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

/// `pub fn name = Rule;`, which asks for a function that parses its input into the value of `Rule`.
pub(crate) struct Function {
    /// The attributes and doc comments, each with its `#[..]`.
    pub(crate) attributes: TokenStream,
    /// Whether one of the attributes may be a macro, which can see the names of the parameters.
    pub(crate) has_attribute_macro: bool,
    pub(crate) visibility: TokenStream,
    pub(crate) name: Ident,
    pub(crate) rule: Name,
}

/// What `pub static GRAMMAR: Grammar<Nonterminal>;` says of the generated items.
pub(crate) struct Declaration {
    pub(crate) visibility: TokenStream,
    pub(crate) static_name: Ident,
    pub(crate) enum_name: Ident,
    /// The attributes for the static, each with its `#[..]`.
    pub(crate) for_static: TokenStream,
    /// The attributes for the enum.
    pub(crate) for_enum: TokenStream,
    /// The attributes for all generated items, such as `#[cfg(..)]`.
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
