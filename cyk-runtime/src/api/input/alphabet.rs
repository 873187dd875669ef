//! The four kinds of terminal, as types.
//!
//! `#![terminals(..)]` picks one as the grammar's [`Alphabet`](crate::NonterminalEnum).
//! They need naming only in code that is generic over grammars:
//!
//! ```
//! use cyk::{Grammar, NonterminalEnum, alphabet::Text};
//!
//! fn accepts_all<N: NonterminalEnum<Alphabet = Text>>(grammar: Grammar<N>, text: &str) -> bool {
//!     text.lines().all(|line| grammar.recognize(line))
//! }
//!
//! cyk::grammar! { Number -> ['0'..='9']+; }
//! assert!(accepts_all(GRAMMAR, "12\n345"));
//! ```

use core::marker::PhantomData;

/// Terminals are characters. This is the default.
#[derive(Debug)]
pub struct Text(());

/// Terminals are bytes: `#![terminals(u8)]`.
#[derive(Debug)]
pub struct Bytes(());

/// Terminals are whole strings: `#![terminals(&str)]`.
#[derive(Debug)]
pub struct Words(());

/// Terminals are patterns over the token type of the grammar whose enum is `N`.
#[derive(Debug)]
pub struct Tokens<N>(PhantomData<N>);
