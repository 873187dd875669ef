//! Rust inside a grammar means what it means outside. `consumers/fragments` tries that with
//! fragments of every kind.

mod fragments;
mod names;
mod parameters;
mod patterns;
mod stack;
