//! The runtime of the `cyk` crate. Depend on `cyk`, which re-exports all of this.

#![no_std]

// `input` turns symbols into classes, and `engine` chooses who reads them: one of the loops in
// `compiled`, or `cyk`, whose table `derive` reads trees from. `generate` and `render` build on those,
// and `api` puts the user's types on top. docs/architecture.md has the whole design.

extern crate alloc;
#[cfg(test)]
extern crate std;

mod api;
mod budget;
mod compile_time;
mod compiled;
mod cost;
mod cyk;
mod derive;
mod engine;
mod error;
mod generate;
mod input;
mod limits;
mod render;
mod setup;
mod support;
mod tables;
mod tree;
mod values;

pub use api::ambiguous::AmbiguousNode;
pub use api::chart::Chart;
pub use api::forest::Forest;
pub use api::generator::Generator;
pub use api::grammar::Grammar;
pub use api::hotspot::Hotspot;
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
pub use derive::count::Count;
pub use error::{ActionError, Error, Expected, Rejection};
pub use generate::ambiguity::Ambiguity;
pub use input::{Input, Sequence, alphabet};
pub use limits::{Limit, Limits};
#[cfg(feature = "bigint")]
#[doc(no_inline)]
pub use num_bigint::BigUint;

/// What the macro and the code that it writes need. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::api::context::{ContextPart, CopiedContext, LendCopy};
    pub use crate::api::evaluate::{
        Returns, act, attempt, evaluate, give, no_longer_matches, take, take_last,
    };
    pub use crate::api::grammar::grammar;
    pub use crate::api::nonterminal::{parse_name, write_name, write_variant};
    pub use crate::compile_time::{AmbiguitySearch, Witness, check, find_ambiguity, spell};
    pub use crate::engine::Needs;
    pub use crate::error::around_in_line;
    pub use crate::input::classes::{SURROGATES, code_ranges};
    pub use crate::input::symbol::{
        Patterns, Probe, TokenType, WithDebug, WithoutDebug, write_token,
    };
    pub use crate::render::quote::{byte as quote_byte, visible};
    pub use crate::render::rules::{Item, write_rules};
    pub use crate::render::width::width;
    pub use crate::support::graph::{Component, Components};
    pub use crate::support::int::{block_and_bit, narrow, wide};
    pub use crate::tables::*;
    pub use crate::values::RightSide;
    pub use alloc::vec::Vec;
}
