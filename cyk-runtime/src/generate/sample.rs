//! Draws derivations of a given length uniformly, by counting them first.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::letters::{Code, Letters};
use super::usable::{Usable, divisions};
use crate::budget::Budget;
use crate::limits::Limit;
use crate::support::int::narrow;
use crate::support::wide::Wide;
use crate::tables::{Body, SymbolId, TerminalId};

const PRINTABLE: RangeInclusive<Code> = 0x20..=0x7E;

/// The user's generator of random bits.
pub(crate) struct Dice<'a>(pub(crate) &'a mut dyn FnMut() -> u64);

impl Dice<'_> {
    /// Below `bound`, which is so far below 2^64 that the bias cannot be measured.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0()) * bound as u128) >> 64) as usize
    }

    fn fraction(&mut self) -> Wide {
        Wide::new((self.0() >> 11) as f64 / (1_u64 << 53) as f64)
    }

    /// Any member of some ranges, of which there is at least one, with equal chances.
    fn member(&mut self, ranges: &[RangeInclusive<Code>]) -> Code {
        let size = |range: &RangeInclusive<Code>| range.end() - range.start() + 1;
        let mut place = narrow(self.below(ranges.iter().map(size).sum::<Code>() as usize));
        let mut rest = ranges;
        while place >= size(&rest[0]) {
            place -= size(&rest[0]);
            rest = &rest[1..];
        }
        rest[0].start() + place
    }
}

/// A node of a derivation that is listed in preorder, without its empty subtrees.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "proptest"), allow(dead_code, reason = "only shrinking reads the shape"))]
pub(crate) struct Step {
    pub(crate) symbol: SymbolId,
    pub(crate) depth: usize,
    pub(crate) letter: Option<(TerminalId, Code)>,
}

pub(crate) fn word_of(steps: &[Step]) -> Vec<Code> {
    steps.iter().filter_map(|step| Some(step.letter?.1)).collect()
}

#[derive(Clone)]
pub(crate) struct Counts<'t> {
    pub(crate) letters: Letters<'t>,
    pub(crate) usable: Usable,
    /// By symbol: the lengths at which it has derivations, and how many at every length.
    lengths: Vec<Vec<u64>>,
    counts: Vec<Vec<Wide>>,
    /// The lengths asked for that have a word.
    pub(crate) wanted: Vec<u64>,
}

impl<'t> Counts<'t> {
    pub(crate) fn new(
        letters: Letters<'t>,
        start: SymbolId,
        wanted: RangeInclusive<usize>,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let mut usable = Usable::as_written(&letters, start);
        let mut order = usable.same_length_order();
        if order.has_cycle() {
            // Nothing is uniform over infinitely many trees. The normal form has finitely many.
            usable = Usable::normal(&letters, start);
            order = usable.same_length_order();
        }
        let order: Vec<SymbolId> =
            order.iter().map(|component| SymbolId(component.nodes[0])).collect();
        let order: Vec<SymbolId> =
            order.into_iter().filter(|&s| !usable.rules_of(s).is_empty()).collect();
        let (lengths, counts) =
            (vec![Vec::new(); usable.symbol_count()], vec![Vec::new(); usable.symbol_count()]);
        let mut this = Self { letters, usable, lengths, counts, wanted: Vec::new() };
        let mut longest_seen = 0;
        for length in 0..=*wanted.end() as u64 {
            // A longer word would have a part longer than the longest so far, but not twice as
            // long.
            if length > 2 * longest_seen + 1 {
                break;
            }
            for &symbol in &order {
                let (mut total, mut steps) = (Wide::ZERO, 4 * this.usable.rules_of(symbol).len());
                for (_, _, count) in this.choices(symbol, length) {
                    (total, steps) = (total + count, steps + 8);
                }
                budget.spend(steps)?;
                budget.push(&mut this.counts[symbol.index()], total)?;
                if !total.is_zero() {
                    budget.push(&mut this.lengths[symbol.index()], length)?;
                    longest_seen = length;
                }
            }
        }
        let own = this.lengths[this.usable.start.index()].iter().copied();
        this.wanted = own.filter(|&length| length >= *wanted.start() as u64).collect();
        Ok(this)
    }

    fn count(&self, symbol: SymbolId, length: u64) -> Wide {
        self.counts[symbol.index()][length as usize]
    }

    /// Each rule and length of its first child that derive `length` letters, with its count.
    fn choices(&self, head: SymbolId, length: u64) -> impl Iterator<Item = (Body, u64, Wide)> {
        self.usable.rules_of(head).iter().flat_map(move |&body| {
            let lengths = |symbol: SymbolId| &self.lengths[symbol.index()][..];
            let (left, right): (&[u64], &[u64]) = match body {
                Body::Empty => (&[0], &[0]),
                Body::Terminal(_) => (&[1], &[0]),
                Body::Unit(child) => (lengths(child), &[0]),
                Body::Binary(left, right) => (lengths(left), lengths(right)),
            };
            divisions(left, right, length).map(move |first| {
                let parts = body.children().zip([first, length - first]);
                (
                    body,
                    first,
                    parts.fold(Wide::ONE, |all, (child, own)| all * self.count(child, own)),
                )
            })
        })
    }

    /// A length with equal chances, then a derivation of it with equal chances.
    pub(crate) fn draw(&self, dice: &mut Dice<'_>) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut pending = vec![(self.usable.start, self.wanted[dice.below(self.wanted.len())], 0)];
        while let Some((symbol, length, depth)) = pending.pop() {
            if length == 0 {
                continue;
            }
            let mut left_over = self.count(symbol, length) * dice.fraction();
            // If rounding leaves a remainder, the last choice takes it.
            let mut chosen = (Body::Empty, 0);
            for (body, first, count) in self.choices(symbol, length) {
                chosen = (body, first);
                if left_over < count {
                    break;
                }
                left_over = left_over - count;
            }
            let (mut letter, below) = (None, depth + 1);
            match chosen {
                (Body::Empty, _) => {}
                (Body::Terminal(t), _) => {
                    letter = Some((t, self.draw_letter(self.letters.matching(t), dice)))
                }
                (Body::Unit(child), _) => pending.push((child, length, below)),
                (Body::Binary(left, right), first) => {
                    pending.extend([(right, length - first, below), (left, first, below)]);
                }
            }
            steps.push(Step { symbol, depth, letter });
        }
        steps
    }

    /// Of characters and bytes, a quarter are ends of ranges and half are printable ASCII, where
    /// the runs have any.
    fn draw_letter(&self, runs: &[usize], dice: &mut Dice<'_>) -> Code {
        let mut ranges: Vec<RangeInclusive<Code>> = Vec::new();
        for codes in runs.iter().map(|&run| &self.letters.runs[run].codes) {
            match ranges.last_mut() {
                Some(last) if last.end() + 1 == *codes.start() => {
                    *last = *last.start()..=*codes.end()
                }
                _ => ranges.push(codes.clone()),
            }
        }
        let leaning: Vec<RangeInclusive<Code>> = match dice.below(4) {
            _ if !self.letters.are_codes() => Vec::new(),
            0 => Vec::new(),
            1 => {
                ranges.iter().flat_map(|r| [*r.start()..=*r.start(), *r.end()..=*r.end()]).collect()
            }
            _ => {
                let clip = |r: &RangeInclusive<Code>| {
                    *r.start().max(PRINTABLE.start())..=*r.end().min(PRINTABLE.end())
                };
                ranges.iter().map(clip).filter(|range| !range.is_empty()).collect()
            }
        };
        dice.member(if leaning.is_empty() { &ranges } else { &leaning })
    }

    /// A word with one letter inserted, deleted or replaced. It may still be in the language.
    pub(crate) fn draw_edited(&self, dice: &mut Dice<'_>) -> Vec<Code> {
        let mut word = word_of(&self.draw(dice));
        let run_count = self.letters.runs.len();
        let letter = (run_count > 0).then(|| self.draw_letter(&[dice.below(run_count)], dice));
        let (removed, inserted) = match dice.below(3) {
            _ if word.is_empty() => (0, letter),
            0 => (0, letter),
            1 => (1, letter),
            _ => (1, None),
        };
        let place = dice.below(word.len() + 1 - removed);
        word.splice(place..place + removed, inserted);
        word
    }
}
