//! The traits of the new public types, auto traits included. Compiling is the test.

use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::panic::{RefUnwindSafe, UnwindSafe};

use cyk::{ActionError, AmbiguousNode, Error, Grammar, Hotspot, WordStrategy};
use proptest::strategy::Strategy;

cyk::grammar! { static TEXT: Grammar<N>; S -> 'a'; }

trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

const _: () = {
    const fn is_data<X: Auto + Clone + Debug + Display + Eq + 'static>() {}
    const fn is_error<X: StdError>() {}
    const fn is_clone<X: Clone>() {}
    const fn shows<X: Debug>() {}
    is_data::<AmbiguousNode<N>>();
    is_data::<Hotspot<N>>();
    is_data::<ActionError>();
    is_error::<ActionError>();
    is_clone::<<WordStrategy<N, String> as Strategy>::Tree>();
    shows::<<WordStrategy<N, String> as Strategy>::Tree>();
};

/// The iterator that has no name.
const _: fn() = || {
    fn has(_: impl Auto + Clone + Iterator<Item = AmbiguousNode<N>>) {}
    has(TEXT.forest("a").unwrap().ambiguities());
};

/// A grammar with a lexer and actions is a constant like any other.
mod typed {
    cyk::grammar! {
        #![skip(Space)]
        pub fn count = Count;
        Count: usize -> all:Item* => { all.len() };
        #[token(then = super::no_more)] Item -> 'a';
        Space -> ' ';
    }
}

fn no_more(_: &str, _: &str) -> Option<usize> {
    Some(0)
}

const _: Grammar<typed::Nonterminal> = typed::GRAMMAR.with_limits(cyk::Limits::none());
const _: for<'a> fn(&'a str) -> Result<usize, Error> = typed::count;
