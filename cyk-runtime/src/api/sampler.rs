//! Random words and near misses.

use core::fmt;
use core::ops::{Range, RangeInclusive, RangeTo, RangeToInclusive};

use rand_core::Rng;

use super::generator::Generator;
use super::nonterminal::NonterminalEnum;
use super::spelling::Word;
use crate::generate::sample::{Counts, Dice, word_of};
use crate::input::Input;
use crate::input::source::Typed;
use crate::limits::Limit;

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
    /// Counting the trees of those lengths exceeds a limit.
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

/// Draws random words `W` with the user's generator, so a seed repeats them.
///
/// Each length that has a word is equally likely, and then each tree of that length, with a class
/// counting as one choice. Weights play no part. The members of a class lean towards the ends of
/// its ranges and towards printable ASCII. Where cycles make the trees infinitely many, those of
/// the normal form are drawn instead.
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
    pub(super) generator: Generator<N, W>,
    pub(super) counts: Counts<'static>,
}

impl<N: NonterminalEnum, W: Word + Input<N::Alphabet>> Sampler<N, W> {
    pub(super) fn new(
        generator: Generator<N, W>,
        lengths: Option<RangeInclusive<usize>>,
    ) -> Result<Self, SampleError> {
        let (setup, lengths) = (generator.grammar.setup, lengths.ok_or(SampleError::NoWord)?);
        let counts =
            Counts::new(generator.letters.clone(), setup.start, lengths, &mut setup.budget())
                .map_err(SampleError::Limit)?;
        if counts.wanted.is_empty() {
            Err(SampleError::NoWord)
        } else {
            Ok(Self { generator, counts })
        }
    }

    /// A word of the language.
    pub fn sample(&self, rng: &mut (impl Rng + ?Sized)) -> W {
        self.generator.spell(&word_of(&self.counts.draw(&mut Dice(&mut || rng.next_u64()))))
    }

    /// An input that the grammar rejects, made from a sample by inserting, deleting or replacing
    /// one symbol.
    ///
    /// It is `None` if 1,000 tries find none, as in a language that holds nearly everything, or if
    /// checking one reaches a limit.
    pub fn near_miss(&self, rng: &mut (impl Rng + ?Sized)) -> Option<W> {
        for _ in 0..NEAR_MISS_TRIES {
            let word =
                self.generator.spell(&self.counts.draw_edited(&mut Dice(&mut || rng.next_u64())));
            if !self.generator.grammar.setup.accepts(&Typed::new(word.sequence()), N::NEEDS).ok()? {
                return Some(word);
            }
        }
        None
    }
}

impl<N: Copy, W: Word> Clone for Sampler<N, W> {
    fn clone(&self) -> Self {
        Self { generator: self.generator.clone(), counts: self.counts.clone() }
    }
}

impl<N, W: Word> fmt::Debug for Sampler<N, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shortest, longest) = (self.counts.wanted.first(), self.counts.wanted.last());
        f.debug_struct("Sampler")
            .field("shortest", &shortest)
            .field("longest", &longest)
            .finish_non_exhaustive()
    }
}
