//! Writes rules, charts, trees and forests as text and pictures.

pub(crate) mod dot;
pub(crate) mod quote;
pub(crate) mod rules;
#[cfg(feature = "svg")]
pub(crate) mod svg;
pub(crate) mod text;
pub(crate) mod triangle;
pub(crate) mod walk;
pub(crate) mod width;

use core::fmt;

/// Returns a value whose `Display` calls `write`.
pub(crate) fn from_fn(write: impl Fn(&mut fmt::Formatter<'_>) -> fmt::Result) -> impl fmt::Display {
    struct FromFn<F>(F);

    impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> fmt::Display for FromFn<F> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            self.0(f)
        }
    }

    FromFn(write)
}
