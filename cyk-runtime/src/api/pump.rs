//! The pumping lemma's split of a word.

use alloc::string::String;
use alloc::vec::Vec;
use core::iter::{once, repeat_n};

use super::grammar::Grammar;
use super::nonterminal::NonterminalEnum;
use crate::api::input::typed::Typed;
use crate::api::input::{Input, Sequence};
use crate::explain::error::Error;
use crate::generate::pump::{Nesting, find_nesting};
use crate::generate::pumped_tokens::{first_skipped, keeps_tokens};

impl<N: NonterminalEnum> Grammar<N> {
    /// Splits a word so that it can be grown into a long or deep one. It is `None` if the word's
    /// tree has no nonterminal inside itself, and no repetition without an upper bound that goes on
    /// longer than it must. With tokens, it is also `None` if no skipped text keeps them apart.
    ///
    /// # Errors
    ///
    /// If the word is rejected, or a limit is reached.
    pub fn pump<'i, I>(&self, word: &'i I) -> Result<Option<Pump<'i, I::Sequence>>, Error>
    where
        I: Input<N::Alphabet> + ?Sized,
    {
        let word = word.sequence();
        let source = Typed::new(word);
        let setup = self.setup();
        let nesting =
            find_nesting(&setup, &source).map_err(|cause| Error::of(cause, &setup, &source))?;
        let Some(Nesting { outer, inner }) = nesting else { return Ok(None) };

        // An empty node is stored before any skipped text, so the cuts may be out of order.
        let mut cuts = [0, outer.start, inner.start, inner.end, outer.end, word.end()];
        for index in 1..cuts.len() {
            cuts[index] = cuts[index].max(cuts[index - 1]);
        }
        let parts = core::array::from_fn(|part| word.part(cuts[part]..cuts[part + 1]));
        let nothing = word.part(0..0);
        if !setup.tables.has_lexer() {
            return Ok(Some(Pump { parts, gap: nothing }));
        }

        let (space, newline) = (word.blanks().part(0..1), word.blanks().part(1..2));
        let skipped_in_word = word.part(first_skipped(setup.tables, &source));
        for gap in [nothing, space, newline, skipped_in_word] {
            if keeps_tokens(setup.tables, parts.map(Sequence::codes), gap.codes()) {
                return Ok(Some(Pump { parts, gap }));
            }
        }
        Ok(None)
    }
}

/// A word split as `u v x y z`, where `v` or `y` is not empty, and `u vⁱ x yⁱ z` is a word for
/// every `i`. Where tokens would join, [`word`](Self::word) puts skipped text between the parts.
///
/// ```
/// cyk::grammar! { Value -> 'x' | '[' Value ']'; }
///
/// let pump = GRAMMAR.pump("[x]")?.unwrap();
/// assert_eq!(pump.parts(), ["", "[", "x", "]", ""]);
/// assert_eq!(pump.word(3), "[[[x]]]");
/// # Ok::<(), cyk::Error>(())
/// ```
#[derive(Debug, PartialEq, Eq)]
pub struct Pump<'i, S: ?Sized = str> {
    parts: [&'i S; 5],
    /// What goes between two parts, so that their tokens do not join.
    gap: &'i S,
}

impl<'i, S: ?Sized> Pump<'i, S> {
    /// `[u, v, x, y, z]`
    pub fn parts(&self) -> [&'i S; 5] {
        self.parts
    }

    fn pieces(&self, times: usize) -> impl Iterator<Item = &'i S> {
        let [u, v, x, y, z] = self.parts;
        let gap = self.gap;
        let later = repeat_n(v, times).chain([x]).chain(repeat_n(y, times)).chain([z]);
        once(u).chain(later.flat_map(move |piece| [gap, piece]))
    }
}

impl Pump<'_, str> {
    /// The word with `v` and `y` each repeated `times` times.
    pub fn word(&self, times: usize) -> String {
        self.pieces(times).collect()
    }
}

impl<T: Clone> Pump<'_, [T]> {
    /// The word with `v` and `y` each repeated `times` times.
    pub fn word(&self, times: usize) -> Vec<T> {
        self.pieces(times).flatten().cloned().collect()
    }
}

impl<S: ?Sized> Copy for Pump<'_, S> {}
impl<S: ?Sized> Clone for Pump<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}
