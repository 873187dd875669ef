//! Turns random bits into numbers, choices and letters.
//!
//! A seed must always give the same words. So the order and number of draws matter, even for a
//! draw whose result is not used.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::generate::letters::{Code, Letters};
use crate::support::int::{to_u32, to_usize};

const PRINTABLE: RangeInclusive<Code> = 0x20..=0x7E;

/// A source of randomness. The function returns 64 random bits at each call.
pub(crate) struct Dice<'a>(pub(crate) &'a mut dyn FnMut() -> u64);

impl Dice<'_> {
    /// Draws 64 random bits.
    pub(super) fn bits(&mut self) -> u64 {
        self.0()
    }

    /// Draws a number below `bound`. Bounds are so far below 2^64 that the bias cannot be measured.
    pub(super) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }

    /// Draws a number in `0.0..1.0`.
    pub(super) fn fraction(&mut self) -> f64 {
        const PRECISION: u32 = f64::MANTISSA_DIGITS;
        (self.bits() >> (u64::BITS - PRECISION)) as f64 / (1_u64 << PRECISION) as f64
    }

    /// Draws one of the items' keys with equal chances, and then one of the items with that key.
    /// Items with the same key must stand together.
    pub(super) fn pick_by<T: Copy, K: PartialEq>(&mut self, items: &[T], key: fn(&T) -> K) -> T {
        let groups: Vec<&[T]> = items.chunk_by(|a, b| key(a) == key(b)).collect();
        let group = groups[self.below(groups.len())];
        group[self.below(group.len())]
    }

    /// Draws a letter from some of the ranges of `letters`, whose indices must be ascending.
    ///
    /// Even chances over all of Unicode would rarely give a readable character or a boundary case.
    /// So for characters and bytes, a quarter of the draws take an end of a range, and half take
    /// printable ASCII if the ranges have any.
    pub(super) fn letter(&mut self, letters: &Letters<'_>, indices: &[usize]) -> Code {
        let ranges = merge_adjacent(letters, indices);
        let quarter = self.below(4);
        if !letters.are_characters_or_bytes || quarter == 0 {
            return self.member(&ranges);
        }
        let mut favoured = Vec::new();
        for range in &ranges {
            let (low, high) = (*range.start(), *range.end());
            if quarter == 1 {
                favoured.push(low..=low);
                favoured.push(high..=high);
            } else {
                let printable = low.max(*PRINTABLE.start())..=high.min(*PRINTABLE.end());
                if !printable.is_empty() {
                    favoured.push(printable);
                }
            }
        }
        self.member(if favoured.is_empty() { &ranges } else { &favoured })
    }

    /// Draws any member of the ranges with equal chances. There must be at least one member.
    fn member(&mut self, mut ranges: &[RangeInclusive<Code>]) -> Code {
        let size = |range: &RangeInclusive<Code>| range.end() - range.start() + 1;
        let mut place = to_u32(self.below(to_usize(ranges.iter().map(size).sum())));
        while place >= size(&ranges[0]) {
            place -= size(&ranges[0]);
            ranges = &ranges[1..];
        }
        ranges[0].start() + place
    }
}

/// Returns the codes of the ranges with these indices, where ranges that touch are joined.
fn merge_adjacent(letters: &Letters<'_>, indices: &[usize]) -> Vec<RangeInclusive<Code>> {
    let mut merged: Vec<RangeInclusive<Code>> = Vec::new();
    for &index in indices {
        let codes = &letters.ranges[index].codes;
        match merged.last_mut() {
            Some(last) if last.end() + 1 == *codes.start() => *last = *last.start()..=*codes.end(),
            _ => merged.push(codes.clone()),
        }
    }
    merged
}
