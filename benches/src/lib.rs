//! The work that the benchmark measures, and the peers that it is measured against.

// Without the corpora, only the tests call the peers that read JSON and URIs.
#![cfg_attr(not(feature = "corpora"), allow(dead_code))]

#[cfg(test)]
mod agreement;
#[cfg(feature = "corpora")]
mod files;
mod grammars;
mod peers;
mod row;
mod synthetic;
mod tables;
mod value;

pub use row::{Contender, Fate, Filter, Kind, Row, Table};
pub use tables::tables;
