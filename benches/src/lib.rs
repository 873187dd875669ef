//! The work that the benchmark measures, and the peers that it is measured against.

#[cfg(feature = "corpora")]
mod corpora;
mod inputs;
#[path = "../../examples/grammars/json.rs"]
mod json;
mod peers;
mod work;

pub use work::{Contender, Growth, Work, all_growth, all_work};
