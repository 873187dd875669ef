//! The pumping lemma's split of a word.

use alloc::string::String;
use alloc::vec::Vec;
use core::iter::{once, repeat_n};

use super::grammar::Grammar;
use super::nonterminal::NonterminalEnum;
use crate::api::input::typed::Typed;
use crate::api::input::{Input, Sequence};
use crate::explain::error::Error;
use crate::generate::pump::find_nesting;
use crate::generate::pumped_tokens::{first_skipped, keeps_tokens};

impl<N: NonterminalEnum> Grammar<N> {
    /// Splits a word so that it can be grown into a long or deep one. It is `None` if the word's
    /// tree has no nonterminal inside itself, and no repetition without an upper bound that
    /// goes on longer than it must. With tokens, it is also `None` if no skipped text keeps them apart.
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
        Ok(nesting.and_then(|(outer, inner)| {
            let mut cuts = [0, outer.start, inner.start, inner.end, outer.end, word.end()];
            // An empty node is stored before any skipped text.
            (1..cuts.len()).for_each(|cut| cuts[cut] = cuts[cut].max(cuts[cut - 1]));
            let parts = core::array::from_fn(|part| word.part(cuts[part]..cuts[part + 1]));
            let gap = match self.setup().tables.has_lexer() {
                false => word.part(0..0),
                true => {
                    let (blanks, own) =
                        (word.blanks(), first_skipped(self.setup().tables, &source));
                    let gaps =
                        [word.part(0..0), blanks.part(0..1), blanks.part(1..2), word.part(own)];
                    let fits = |gap: &&I::Sequence| {
                        keeps_tokens(self.setup().tables, parts.map(Sequence::codes), gap.codes())
                    };
                    gaps.into_iter().find(fits)?
                }
            };
            Some(Pump { parts, gap })
        }))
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
    /// The word with `v` and `y` each so many times.
    pub fn word(&self, times: usize) -> String {
        self.pieces(times).collect()
    }
}

impl<T: Clone> Pump<'_, [T]> {
    /// The word with `v` and `y` each so many times.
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
