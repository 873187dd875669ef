//! Turns the generators' codes into `String`s and `Vec`s.

use alloc::string::String;
use alloc::vec::Vec;

use crate::api::input::Input;
use crate::api::input::alphabet::{Bytes, Text, Words};
use crate::generate::letters::{Code, vocabulary};
use crate::support::int::to_usize;
use crate::tables::Tables;

/// A generated input: a `String`, or a `Vec` of bytes, words or tokens.
pub trait Word {
    /// The items of the list that a generator's codes are indices into. Text needs no list, as its
    /// codes are its characters.
    type Letter: Clone;

    #[doc(hidden)]
    fn spell(codes: &[Code], letters: &[Self::Letter]) -> Self;
}

impl Word for String {
    type Letter = ();

    fn spell(codes: &[Code], _: &[()]) -> Self {
        codes.iter().map(|&code| char::from_u32(code).expect("no letter is a surrogate")).collect()
    }
}

impl<T: Clone> Word for Vec<T> {
    type Letter = T;

    fn spell(codes: &[Code], letters: &[T]) -> Self {
        codes.iter().map(|&code| letters[to_usize(code)].clone()).collect()
    }
}

/// An alphabet whose symbols can be made without the user's help.
#[diagnostic::on_unimplemented(
    message = "a grammar of tokens cannot make tokens by itself",
    note = "give it some first: `GRAMMAR.with_tokens([..])`"
)]
pub trait Spelled: Sized {
    /// Its generated inputs.
    type Word: Word + Input<Self>;

    #[doc(hidden)]
    fn letters(tables: &Tables<'static>) -> Vec<<Self::Word as Word>::Letter>;
}

impl Spelled for Text {
    type Word = String;

    fn letters(_: &Tables<'static>) -> Vec<()> {
        Vec::new()
    }
}

impl Spelled for Bytes {
    type Word = Vec<u8>;

    fn letters(_: &Tables<'static>) -> Vec<u8> {
        (0..=u8::MAX).collect()
    }
}

impl Spelled for Words {
    type Word = Vec<&'static str>;

    fn letters(tables: &Tables<'static>) -> Vec<&'static str> {
        vocabulary(tables)
    }
}

/// What the grammar of `N` generates.
pub(super) type WordOf<N> = <<N as super::nonterminal::NonterminalEnum>::Alphabet as Spelled>::Word;
