//! Runs the pages of the manual that use other crates as doctests.

#![cfg(all(doctest, feature = "proptest"))]

#[doc = include_str!("../../docs/testing-with-grammars.md")]
struct TestingWithGrammars;

#[doc = include_str!("../../docs/tutorial.md")]
struct Tutorial;
