//! The runtime of the `cyk` crate. Depend on `cyk`, which re-exports all of this.

#![no_std]

// The crate has seven top-level modules, and each uses only those before it in this list.
// `tests/layers.rs` checks that, and docs/architecture.md has the whole design.
//
//   support     limits, the budget, integers and maps
//   tables      the layout of what the macro writes
//   recognize   input, the lexer and the three engines: is the input accepted, and if not, why
//   parse       trees, parts, forests, weights and values
//   generate    words, samples and the ambiguity search
//   explain     errors and their wording, text and pictures
//   api         the public, generic types, and what the macro asks at compile time

extern crate alloc;
#[cfg(test)]
extern crate std;

mod api;
mod explain;
mod generate;
mod parse;
mod recognize;
mod support;
mod tables;

pub use api::ambiguous::AmbiguousNode;
pub use api::chart::Chart;
pub use api::forest::Forest;
pub use api::generator::Generator;
pub use api::grammar::Grammar;
pub use api::hotspot::Hotspot;
pub use api::input::{Input, Sequence, alphabet};
pub use api::lexemes::Lexeme;
pub use api::node::{Child, Node};
pub use api::nonterminal::{NonterminalEnum, UnknownNonterminal};
pub use api::normal_form::{Cnf, CnfStep, CnfSteps};
pub use api::pump::Pump;
pub use api::reason::Reason;
pub use api::recognizer::Recognizer;
#[cfg(feature = "rand")]
pub use api::sampler::{SampleError, Sampler};
#[cfg(feature = "proptest")]
pub use api::strategy::WordStrategy;
pub use api::tree::{Derivation, Tree};
pub use explain::error::{ActionError, Error, Expected, Rejection};
pub use generate::ambiguity::Ambiguity;
#[cfg(feature = "bigint")]
#[doc(no_inline)]
pub use num_bigint::BigUint;
pub use parse::derive::count::Count;
pub use support::limits::{Limit, Limits};

/// What the macro and the code that it writes need. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::api::compile_time::{AmbiguitySearch, Witness, check, find_ambiguity, spell};
    pub use crate::api::context::{ContextPart, CopiedContext, LendCopy};
    pub use crate::api::evaluate::{
        Returns, act, attempt, evaluate, give, no_longer_matches, take, take_last,
    };
    pub use crate::api::grammar::{grammar, try_descent};
    pub use crate::api::input::symbol::{
        Patterns, Probe, TokenType, WithDebug, WithoutDebug, write_token,
    };
    pub use crate::api::nonterminal::{parse_name, write_name, write_variant};
    pub use crate::explain::error::around_in_line;
    pub use crate::explain::render::quote::{byte as quote_byte, visible};
    pub use crate::explain::render::rules::{Item, write_rules};
    pub use crate::explain::render::width::width;
    pub use crate::parse::Descended;
    pub use crate::parse::values::RightSide;
    pub use crate::recognize::Needs;
    pub use crate::recognize::input::classes::{SURROGATES, code_ranges};
    pub use crate::recognize::nesting::LEXER_HOOKS;
    pub use crate::support::graph::{Component, Components};
    pub use crate::support::int::{block_and_bit, to_u32, to_usize};
    pub use crate::tables::*;
    pub use alloc::vec::Vec;
}
