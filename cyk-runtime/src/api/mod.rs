//! The typed, public layer. It puts the user's types on what the other modules compute.

pub(crate) mod ambiguous;
pub(crate) mod chart;
pub(crate) mod compile_time;
pub(crate) mod context;
pub(crate) mod evaluate;
pub(crate) mod forest;
pub(crate) mod generator;
pub(crate) mod grammar;
pub(crate) mod hotspot;
pub(crate) mod input;
pub(crate) mod lexemes;
pub(crate) mod node;
pub(crate) mod nonterminal;
pub(crate) mod normal_form;
pub(crate) mod pump;
pub(crate) mod reason;
pub(crate) mod recognizer;
#[cfg(feature = "rand")]
pub(crate) mod sampler;
pub(crate) mod spelling;
#[cfg(feature = "proptest")]
pub(crate) mod strategy;
pub(crate) mod tree;
