#![doc = include_str!("../docs/overview.md")]
#![no_std]

#[doc(hidden)]
pub use cyk_macros::grammar as __grammar;
#[doc(inline)]
pub use cyk_runtime::*;

/// Checks a context-free grammar and compiles it into a static [`Grammar`] and an enum of its
/// nonterminals.
///
#[doc = include_str!("../docs/grammar-language.md")]
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        // `$crate` finds this crate under whatever name the user gave it.
        $crate::__grammar! { [$crate] $($grammar)* }
    };
}
