//! What the typed functions call.

use alloc::vec::Vec;
use core::ops::Range;

use super::grammar::Grammar;
use super::nonterminal::NonterminalEnum;
use crate::budget::FIRST_BYTES;
use crate::error::Error;
use crate::input::Sequence;
use crate::input::source::Typed;
use crate::setup::Setup;
use crate::values::{Failure, RightSide};

/// Reads the whole input as `start`, runs the actions, and returns the span of the root.
#[inline(always)]
pub fn evaluate<N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized>(
    (grammar, start): (Grammar<N>, N),
    input: &S,
    actions: impl FnMut(u32, RightSide<'_>) -> Result<(), Failure>,
) -> Result<Range<usize>, Error> {
    let setup = Setup { start: start.to_symbol(), ..grammar.setup() };
    setup.evaluate(&Typed::new(input), actions, N::NEEDS)
}

/// Gives an action's `?` its type.
#[inline(always)]
pub fn attempt<T>(action: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    action()
}

/// Keeps a value. Most of a short input's time would go to growing its stack from nothing.
#[inline(always)]
pub fn give<T>(stack: &mut Vec<T>, value: T) {
    if stack.capacity() == 0 {
        stack.reserve_exact(FIRST_BYTES / size_of::<T>().max(1));
    }
    stack.push(value);
}

/// The latest value of a type.
#[inline(always)]
pub fn take<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect("each typed rule has left its value")
}

/// The latest values of a type, in order.
#[inline(always)]
pub fn take_last<T>(stack: &mut Vec<T>, count: usize) -> Vec<T> {
    stack.split_off(stack.len() - count)
}
