//! Random words and near misses.

use core::fmt;
use core::ops::{Range, RangeInclusive, RangeTo, RangeToInclusive};

use rand_core::Rng;

use super::generator::Generator;
use super::grammar::Grammar;
use super::nonterminal::NonterminalEnum;
use super::spelling::{Spelled, Word, WordOf};
use crate::api::input::Input;
use crate::api::input::typed::Typed;
use crate::generate::random::dice::Dice;
use crate::generate::random::{Distribution, Letter, word_of};
use crate::support::limits::Limit;

/// How many edited words [`Sampler::near_miss`] tries.
const NEAR_MISS_TRIES: usize = 1000;

/// A length, or a range of lengths with an upper end.
#[diagnostic::on_unimplemented(
    message = "expected a length such as `8`, or a range such as `1..=20`"
)]
pub trait Lengths {
    #[doc(hidden)]
    fn inclusive(self) -> Option<RangeInclusive<usize>>;
}

macro_rules! lengths {
    ($($kind:ty => |$this:ident| $range:expr;)*) => {$(
        impl Lengths for $kind {
            fn inclusive(self) -> Option<RangeInclusive<usize>> {
                let $this = self;
                Some($range)
            }
        }
    )*};
}

lengths! {
    usize => |length| length..=length;
    Range<usize> => |range| range.start..=range.end.checked_sub(1)?;
    RangeInclusive<usize> => |range| range;
    RangeTo<usize> => |range| 0..=range.end.checked_sub(1)?;
    RangeToInclusive<usize> => |range| 0..=range.end;
}

/// Why there is no [`Sampler`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SampleError {
    /// The language has no word of any of the lengths asked for.
    NoWord,
    /// Finding which lengths have words, or holding a word of the greatest, exceeds a limit.
    Limit(Limit),
}

impl fmt::Display for SampleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoWord => f.write_str("the language has no word of the length asked for"),
            Self::Limit(limit) => limit.fmt(f),
        }
    }
}

impl core::error::Error for SampleError {}

impl<N: NonterminalEnum<Alphabet: Spelled>> Grammar<N> {
    /// A source of random words with a length such as `8`, or in a range such as `1..=20`.
    ///
    /// # Errors
    ///
    /// If no word has such a length, or a limit is reached.
    pub fn sampler(&self, lengths: impl Lengths) -> Result<Sampler<N, WordOf<N>>, SampleError> {
        self.generator().sampler(lengths)
    }
}

impl<N: NonterminalEnum, W: Word + Input<N::Alphabet>> Generator<N, W> {
    /// See [`Grammar::sampler`].
    ///
    /// # Errors
    ///
    /// If no word has such a length, or a limit is reached.
    pub fn sampler(&self, lengths: impl Lengths) -> Result<Sampler<N, W>, SampleError> {
        let lengths = lengths.inclusive().ok_or(SampleError::NoWord)?;
        let longest = *lengths.end() as u64;
        let words = Distribution::new(&self.letters, &self.grammar.setup(), lengths)
            .map_err(SampleError::Limit)?;
        if words.wanted.is_empty() {
            if !words.is_exact_up_to(longest) {
                return Err(SampleError::Limit(Limit::OpenModes));
            }
            return Err(SampleError::NoWord);
        }
        Ok(Sampler { generator: self.clone(), words })
    }
}

/// Draws random words `W` with the user's generator, so a seed repeats them.
///
/// Each length that has a word is equally likely, and then each tree of that length, with a class
/// counting as one choice. Weights play no part. The members of a class lean towards the ends of
/// its ranges and towards printable ASCII. Where cycles make the trees infinitely many, those of
/// the normal form are drawn instead.
///
/// The first draw counts the trees, in time that grows with the square of the greatest length.
/// Where that would exceed the [`Limits`](crate::Limits), which by default is at a few thousand
/// symbols, the sampler is [`balanced`](Self::balanced) from the start.
///
/// ```
/// use rand::{SeedableRng, rngs::StdRng};
///
/// cyk::grammar! { S -> '(' S ')' S | (); }
///
/// let mut rng = StdRng::seed_from_u64(1);
/// let sampler = GRAMMAR.sampler(10..=20)?;
/// assert!(GRAMMAR.recognize(sampler.sample(&mut rng)));
/// assert!(!GRAMMAR.recognize(sampler.near_miss(&mut rng).unwrap()));
/// assert!(GRAMMAR.sampler(7).is_err());
/// # Ok::<(), cyk::SampleError>(())
/// ```
pub struct Sampler<N, W: Word> {
    generator: Generator<N, W>,
    pub(super) words: Distribution<'static>,
}

impl<N: NonterminalEnum, W: Word + Input<N::Alphabet>> Sampler<N, W> {
    /// Draws evenly among the alternatives that fit a node's length, rather than among trees.
    ///
    /// Keywords and rare constructs then come up often, white space stays short, and nothing is
    /// counted, so words can be long. Each length that has a word is still equally likely.
    ///
    /// ```
    /// use rand::{SeedableRng, rngs::StdRng};
    ///
    /// cyk::grammar! { Statement -> "continue" | ('a' | 'b' | 'c')+; }
    ///
    /// let (sampler, mut rng) = (GRAMMAR.sampler(8)?.balanced(), StdRng::seed_from_u64(1));
    /// let keywords = (0..100).filter(|_| sampler.sample(&mut rng) == "continue").count();
    /// assert!((35..65).contains(&keywords));
    /// assert_eq!(GRAMMAR.sampler(10_000)?.balanced().sample(&mut rng).len(), 10_000);
    /// # Ok::<(), cyk::SampleError>(())
    /// ```
    #[must_use]
    pub fn balanced(mut self) -> Self {
        self.words.balance();
        self
    }

    /// A word of the language.
    pub fn sample(&self, rng: &mut (impl Rng + ?Sized)) -> W {
        self.spell(&word_of(&self.words.draw(&mut Dice(&mut || rng.next_u64()))))
    }

    pub(super) fn spell(&self, word: &[Letter]) -> W {
        self.generator.spell(&self.words.spell(word).expect("a derived word has a text"))
    }

    /// An input that the grammar rejects, made from a sample by inserting, deleting or replacing
    /// one symbol.
    ///
    /// It is `None` if 1,000 tries find none, as in a language that holds nearly everything, or if
    /// checking one reaches a limit.
    pub fn near_miss(&self, rng: &mut (impl Rng + ?Sized)) -> Option<W> {
        for _ in 0..NEAR_MISS_TRIES {
            let edited = self.words.draw_edited(&mut Dice(&mut || rng.next_u64()));
            let Some(codes) = self.words.spell(&edited) else { continue };
            let word = self.generator.spell(&codes);
            let setup = self.generator.grammar.setup();
            if !setup.accepts(&Typed::new(word.sequence()), N::NEEDS).ok()? {
                return Some(word);
            }
        }
        None
    }
}

impl<N: Copy, W: Word> Clone for Sampler<N, W> {
    fn clone(&self) -> Self {
        Self { generator: self.generator.clone(), words: self.words.clone() }
    }
}

impl<N, W: Word> fmt::Debug for Sampler<N, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shortest, longest) = (self.words.wanted.first(), self.words.wanted.last());
        f.debug_struct("Sampler")
            .field("shortest", &shortest)
            .field("longest", &longest)
            .field("is_balanced", &self.words.is_balanced())
            .finish_non_exhaustive()
    }
}
