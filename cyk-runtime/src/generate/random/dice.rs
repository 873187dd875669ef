//! Random numbers and letters.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use crate::generate::letters::{Code, Letters};
use crate::support::int::{to_u32, to_usize};

const PRINTABLE: RangeInclusive<Code> = 0x20..=0x7E;

/// A generator of random bits.
pub(crate) struct Dice<'a>(pub(crate) &'a mut dyn FnMut() -> u64);

impl Dice<'_> {
    /// Below `bound`, which is so far below 2^64 that the bias cannot be measured.
    pub(super) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0()) * bound as u128) >> 64) as usize
    }

    /// In `0.0..1.0`.
    pub(super) fn fraction(&mut self) -> f64 {
        (self.0() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// One of the items that have any of the keys, which stand together: first a key with equal
    /// chances, then one of its items.
    pub(super) fn pick_by<T: Copy, K: PartialEq>(&mut self, items: &[T], key: fn(&T) -> K) -> T {
        let groups: Vec<&[T]> = items.chunk_by(|a, b| key(a) == key(b)).collect();
        let group = groups[self.below(groups.len())];
        group[self.below(group.len())]
    }

    /// A member of some ascending runs. Of characters and bytes, a quarter are ends of ranges and
    /// half are printable ASCII, where the runs have any.
    pub(super) fn letter(&mut self, letters: &Letters<'_>, runs: &[usize]) -> Code {
        let mut ranges: Vec<RangeInclusive<Code>> = Vec::new();
        for codes in runs.iter().map(|&run| &letters.runs[run].codes) {
            match ranges.last_mut() {
                Some(last) if last.end() + 1 == *codes.start() => {
                    *last = *last.start()..=*codes.end()
                }
                _ => ranges.push(codes.clone()),
            }
        }
        let leaning: Vec<RangeInclusive<Code>> = match self.below(4) {
            _ if !letters.are_codes => Vec::new(),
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
        self.member(if leaning.is_empty() { &ranges } else { &leaning })
    }

    /// Any member of some ranges, of which there is at least one, with equal chances.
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
