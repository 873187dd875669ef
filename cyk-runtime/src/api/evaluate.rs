//! Helpers for the generated functions that parse an input and return a typed value.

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
/// `may_lead_parent` says whether the action with a given number takes a span, and its node may be
/// both empty and the first thing in its parent.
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
    match setup.evaluate(grammar.descent(), input, may_lead_parent, actions, N::NEEDS) {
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

/// Panics because a token no longer matches the pattern by which it was read.
#[cold]
pub fn no_longer_matches() -> ! {
    unreachable!("this token has matched its pattern before")
}

/// Names the result of a function type. A type alias may not leave out a lifetime, as in `&str`,
/// but it may be `<fn(&'input ()) -> &str as Returns>::Output`, which means `&'input str`.
pub trait Returns {
    /// What follows the arrow.
    type Output;
}

impl<A, R> Returns for fn(A) -> R {
    type Output = R;
}

/// Runs an action's body, so that a `?` in it converts its error to the common boxed type.
#[inline(always)]
pub fn attempt<T>(action: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    action()
}

/// Pushes a value onto the stack for its type. The first push reserves some room, as most of a
/// short input's time would otherwise go to growing the stack.
#[inline(always)]
pub fn give<T>(stack: &mut Vec<T>, value: T) {
    if stack.capacity() == 0 {
        stack.reserve_exact(FIRST_BYTES / size_of::<T>().max(1));
    }
    stack.push(value);
}

/// Pops the latest value off the stack for its type.
#[inline(always)]
pub fn take<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect("each typed rule has left its value")
}

/// Removes the latest `count` values from a stack, and returns them oldest first.
#[inline(always)]
pub fn take_last<T>(stack: &mut Vec<T>, count: usize) -> Vec<T> {
    stack.split_off(stack.len() - count)
}
