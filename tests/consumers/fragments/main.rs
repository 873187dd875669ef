//! Rust inside a grammar means what it means outside, whatever a user's `macro_rules!` passes in.
//!
//! The build script writes the tests. Each is a macro that has the same Rust both in grammars and
//! outside them, called with seeded fragments of every kind. This file has what that Rust names.

use std::any::{type_name, type_name_of_val};
use std::fmt::Debug;
use std::marker::PhantomData;
use std::ops::BitOr;

const TWO: i64 = 2;
const FIVE: i64 = 5;

const fn double(number: i64) -> i64 {
    2 * number
}

const fn triple(number: i64) -> i64 {
    3 * number
}

struct Constant<const N: i64>;

impl<const N: i64> Constant<N> {
    const VALUE: i64 = N;
}

struct Wrapper<T>(T);

/// Two types in one, without any brackets but the angle ones.
type Both<A, B> = PhantomData<(A, B)>;

/// `Length | number` is a length for `then` to give. No operator in `number` binds looser than `|`.
struct Length;

impl BitOr<i64> for Length {
    type Output = Option<usize>;

    fn bitor(self, number: i64) -> Option<usize> {
        usize::try_from(number.rem_euclid(97)).ok()
    }
}

fn three_more(_: &str, _: &str) -> Option<usize> {
    Some(3)
}

// The generated Rust is odd on purpose.
#[allow(warnings, clippy::all)]
mod generated {
    include!(concat!(env!("OUT_DIR"), "/rounds.rs"));
}
