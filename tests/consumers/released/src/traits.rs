//! The traits of the public types, auto traits included. Compiling is the test.

use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

use cyk::alphabet::{Bytes, Text, Tokens, Words};
use cyk::*;
use proptest::strategy::Strategy;

cyk::grammar! { static TEXT: Grammar<N>; S -> 'a'; }
cyk::grammar! { #![terminals(u8)] static BYTES: Grammar<B>; S -> b'a'; }
cyk::grammar! { #![terminals(&str)] static WORDS: Grammar<W>; S -> "a"; }
cyk::grammar! { #![terminals(bool)] static TOKENS: Grammar<T>; S -> [true]; }

trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

macro_rules! have {
    ($([$($type:ty),+] => ($($bounds:tt)+);)+) => {$(
        const _: () = {
            const fn has<X: Auto + Debug + 'static + $($bounds)+>() {}
            $(has::<$type>();)+
        };
    )+};
}

have! {
    [N] => (NonterminalEnum<Alphabet = Text> + FromStr<Err = UnknownNonterminal>);
    [B] => (NonterminalEnum<Alphabet = Bytes>);
    [W] => (NonterminalEnum<Alphabet = Words>);
    [T] => (NonterminalEnum<Alphabet = Tokens<T>>);
    [N, Count] => (Copy + Ord + Hash + Display);
    [Text, Bytes, Words, Tokens<T>] => (Sized);
    [Grammar<N>, Grammar<T>] => (Copy);
    [Cnf, CnfStep, Node<'static, N>, Node<'static, T, [bool]>] => (Copy + Display);
    [CnfSteps] => (Clone + Display + ExactSizeIterator<Item = CnfStep>);
    [Chart<N>, Reason<N>] => (Clone + Display);
    [Tree<'static, N>, Tree<'static, B, [u8]>] => (Clone + Eq + Display);
    [Forest<'static, N>, Forest<'static, W, [String]>, Child<'static, N>, Recognizer<N>] => (Clone);
    [Generator<N, String>, Sampler<N, String>, Sampler<T, Vec<bool>>] => (Clone);
    [WordStrategy<N, String>] => (Clone + Strategy<Value = String>);
    [Pump<'static>, Pump<'static, [u8]>] => (Copy + Eq);
    [Ambiguity<String>] => (Clone + Eq);
    [Expected] => (Clone + Eq + Hash + Display);
    [Limits] => (Copy + Eq + Hash + Default);
    [Limit] => (Copy + Eq + Hash + StdError);
    [SampleError] => (Copy + Eq + StdError);
    [Error] => (Clone + Eq + StdError + From<Limit>);
    [Rejection, UnknownNonterminal] => (Clone + Eq + StdError);
    [BigUint] => (Display);
}

/// The iterators that have no names.
const _: fn() = || {
    fn has(_: impl Auto) {}
    let (chart, forest) = (TEXT.chart("a").unwrap(), TEXT.forest("a").unwrap());
    let (tree, Err(Error::Rejected(rejection))) = (forest.best(), TEXT.check("")) else { return };
    has((TEXT.nonterminals(), TEXT.words(), TOKENS.with_tokens([true]).words()));
    has((chart.cell(..), chart.reasons(..), forest.trees(), forest.ranked()));
    has(tree.root().children());
    has((rejection.expected(), TEXT.recognizer().expected()));
};

/// These two do not cross threads.
const _: fn(Derivation<'static, N>, Node<'static, N>) = |derivation, node| {
    fn walks<I: Iterator<Item = Item> + Unpin, Item>(iterator: I, _: Item) -> I {
        iterator
    }
    let _ = format!("{0} {0:?}", walks(derivation, node));
    let _ = walks(node.children_with_terminals(), Child::Node(node));
};

/// A result that borrows for long serves where one that borrows for less is wanted.
type Borrowing<'a> = (Tree<'a, N>, Forest<'a, N>, Node<'a, N>, Child<'a, N>, Pump<'a>);
const _: for<'a> fn(Borrowing<'static>, &'a str) -> Borrowing<'a> = |results, _| results;
