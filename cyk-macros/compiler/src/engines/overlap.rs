//! Which of a grammar's token patterns may match one token. Only rustc knows, so this goes by how
//! they are written: different variants or literals in the same place keep two patterns apart.

use cyk_runtime::__private::{Lists, to_u32, to_usize};

use crate::rust::{Pattern, Trust};

/// Pairs of classes.
#[derive(Default)]
pub(crate) struct Overlaps(Vec<(u32, u32)>);

impl Overlaps {
    pub(crate) fn of(patterns: &[Pattern], meets: Lists<'_>, trust: Trust) -> Self {
        // A pattern's own class is the meet of that pattern alone.
        let own: Vec<u32> = (0..to_u32(patterns.len())).map(|index| 2 * index + 1).collect();
        let meets =
            meets.offsets.windows(2).map(|ends| &meets.items[to_usize(ends[0])..to_usize(ends[1])]);
        let classes: Vec<&[u32]> = own.chunks(1).chain(meets).collect();
        let agree = |a: u32, b: u32| match a & b & 1 {
            1 => a == b || patterns[to_usize(a / 2)].may_overlap(&patterns[to_usize(b / 2)], trust),
            _ => a != b ^ 1,
        };
        let mut pairs = Vec::new();
        for (later, tests) in (1..).zip(&classes) {
            let overlaps =
                |others: &[u32]| tests.iter().all(|&a| others.iter().all(|&b| agree(a, b)));
            let earlier = (1..later).zip(&classes).filter(|(_, others)| overlaps(others));
            pairs.extend(earlier.map(|(class, _)| (class, later)));
        }
        Self(pairs)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The first pair on both of which a state acts, and in different ways.
    pub(crate) fn find<T: PartialEq>(
        &self,
        action: impl Fn(u32) -> Option<T>,
    ) -> Option<(u32, u32)> {
        let differ =
            |&(a, b): &(u32, u32)| action(a).is_some_and(|a| action(b).is_some_and(|b| a != b));
        self.0.iter().copied().find(differ)
    }
}
