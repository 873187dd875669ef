//! What the typed functions call.

use alloc::vec::Vec;
use core::ops::Range;

use super::grammar::Grammar;
use super::nonterminal::NonterminalEnum;
use crate::api::input::Sequence;
use crate::api::input::typed::Typed;
use crate::explain::error::{ActionError, Error};
use crate::parse::values::{Evaluation, Failure, RightSide};
use crate::recognize::setup::Setup;
use crate::support::budget::FIRST_BYTES;

/// Reads the whole input as `start`, runs the actions, and returns the span of the root.
///
/// `may_lead_parent` tells the actions that take a span, and whose node may be both empty and the
/// first thing in its parent.
#[inline(always)]
pub fn evaluate<N: NonterminalEnum, S: Sequence<N::Alphabet> + ?Sized>(
    grammar: Grammar<N>,
    start: N,
    input: &S,
    may_lead_parent: impl Fn(u32) -> bool,
    actions: impl FnMut(u32, &mut RightSide<'_>) -> Result<(), Failure>,
) -> Result<Range<usize>, Error> {
    let setup = Setup { start: start.to_symbol(), ..grammar.setup() };
    let input = &Typed::new(input);
    match setup.evaluate(input, may_lead_parent, actions, N::NEEDS) {
        Ok(Evaluation::Done(span)) => Ok(span),
        Ok(Evaluation::Failed(failure, span)) => {
            Err(Error::Action(ActionError::new(setup.tables, &*failure, input, span)))
        }
        Err(cause) => Err(Error::of(cause, &setup, input)),
    }
}

/// Runs the code of one alternative, and gives that closure's parameters their types.
// It is not `inline(always)`, which would put its locals into the frame that all actions share.
#[inline]
pub fn act<S>(
    side: &mut RightSide<'_>,
    state: &mut S,
    code: impl FnOnce(&mut RightSide<'_>, &mut S) -> Result<(), Failure>,
) -> Result<(), Failure> {
    code(side, state)
}

/// For a token that does not match the pattern by which it was read.
#[cold]
pub fn no_longer_matches() -> ! {
    unreachable!("this token has matched its pattern before")
}

/// Names the result of a function type. There a lifetime may be left out, which in an alias it may not.
pub trait Returns {
    /// What follows the arrow.
    type Output;
}

impl<A, R> Returns for fn(A) -> R {
    type Output = R;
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
