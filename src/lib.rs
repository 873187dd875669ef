//! Any context-free grammar, as written, checked at compile time and recognized fast.
//!
//! ```
//! cyk::grammar! {
//!     Sum -> Sum '+' Sum | Number;
//!     Number -> ['0'..='9']+;
//! }
//!
//! assert!(GRAMMAR.recognize("1+20+3"));
//! assert_eq!(GRAMMAR.forest("1+20+3")?.count(), cyk::Count::Finite(2));
//!
//! let error = GRAMMAR.check("1++3").unwrap_err();
//! assert_eq!(error.to_string(), "line 1, column 3: expected '0'..='9', found '+'");
//! # Ok::<(), cyk::Error>(())
//! ```
//!
//! [`grammar!`] describes the notation. It yields a static [`Grammar`], which has everything else:
//! verdicts, the [`Chart`], a [`Tree`] or the [`Forest`] of all, and inputs for tests.
//!
//! # Costs and untrusted input
//!
//! The macro compiles most practical grammars to tables that read input in linear time, and
//! `#![linear]` makes that a promise. The rest run on CYK, where an ambiguous grammar can take cubic
//! time and quadratic memory. So every call runs within [`Limits`]. Use [`Grammar::check`] on
//! untrusted input: it returns an error where [`Grammar::recognize`] would panic.
//!
//! Pick something else for error recovery, for incremental parsing, or for a grammar that is only
//! known at run time.
//!
//! # Features
//!
//! All are off by default. The crate is `no_std` and needs `alloc`; only `proptest` brings in
//! `std`.
//!
//! | Feature | Adds |
//! |---|---|
//! | `bigint` | `Forest::count_exact`, on `num-bigint` 0.5 |
//! | `svg` | `Tree::svg`, `Chart::svg` and `Chart::svg_with` |
//! | `rand` | `Grammar::sampler`, for generators of `rand` 0.10 |
//! | `proptest` | `Grammar::strategy`, and all of `rand` |

#![no_std]

#[doc(hidden)]
pub use cyk_macros::grammar as __grammar;
#[doc(inline)]
pub use cyk_runtime::*;

/// Checks a context-free grammar and compiles it into a static [`Grammar`] and an enum of its
/// nonterminals.
#[doc = include_str!("../docs/grammar-language.md")]
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        // `$crate` finds this crate under whatever name the user gave it.
        $crate::__grammar! { [$crate] $($grammar)* }
    };
}

/// Runs the code in the README and the manual as doctests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/notation.md")]
    struct Notation;
    #[doc = include_str!("../docs/recognizing.md")]
    struct Recognizing;
    #[doc = include_str!("../docs/tokens.md")]
    struct Tokens;
    #[doc = include_str!("../docs/lints-and-limits.md")]
    struct LintsAndLimits;
    #[doc = include_str!("../docs/trees-and-weights.md")]
    struct TreesAndWeights;
    #[doc = include_str!("../docs/importing.md")]
    struct Importing;
    #[doc = include_str!("../docs/values.md")]
    struct Values;
    #[doc = include_str!("../docs/engines.md")]
    struct Engines;
    #[doc = include_str!("../docs/performance.md")]
    struct Performance;
    #[doc = include_str!("../docs/architecture.md")]
    struct Architecture;
}
