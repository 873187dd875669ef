//! Stores many sets of small numbers as rows of bits in one vector, for the lookahead of LR states.
//!
//! The LR builder spends most of its time here. The macro runs unoptimised, so the loops use
//! `while` and index into slices, which without optimisation is much faster than using iterators
//! or indexing a `Vec`.

const WORD_BITS: usize = 64;

/// A list of sets, each of which is named by its index. The parameters `set` and `other` are such
/// indices. Two lists that meet in one call must have been made with the same `bound`.
#[derive(Clone)]
pub(super) struct BitSets {
    /// The bits of all the sets, one set after another. A *word* in this file is 64 bits.
    words: Vec<u64>,
    /// The number of words in one set.
    width: usize,
}

impl BitSets {
    /// Makes `count` empty sets, which can hold the numbers below `bound`. `bound` must not be 0.
    pub(super) fn new(count: usize, bound: usize) -> Self {
        let width = bound.div_ceil(WORD_BITS);
        Self { words: vec![0; count * width], width }
    }

    /// The number of sets.
    pub(super) fn len(&self) -> usize {
        self.words.len() / self.width
    }

    /// The number of words in one set, which is a measure of the work of one union.
    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn contains(&self, set: usize, member: u32) -> bool {
        let word = set * self.width + member as usize / WORD_BITS;
        self.words.as_slice()[word] & (1 << (member as usize % WORD_BITS)) != 0
    }

    pub(super) fn insert(&mut self, set: usize, member: u32) {
        let word = set * self.width + member as usize / WORD_BITS;
        self.words.as_mut_slice()[word] |= 1 << (member as usize % WORD_BITS);
    }

    /// Returns the members of a set in ascending order.
    pub(super) fn members(&self, set: usize) -> Vec<u32> {
        let mut members = Vec::new();
        // This is the member that bit 0 of the current word stands for.
        let mut first_of_word = 0;
        for &word in &self.words[set * self.width..][..self.width] {
            let mut rest = word;
            while rest != 0 {
                members.push(first_of_word + rest.trailing_zeros());
                // This clears the lowest bit that is set.
                rest &= rest - 1;
            }
            first_of_word += u64::BITS;
        }
        members
    }

    /// Adds the members of the set `other` in `others` to `set`.
    pub(super) fn union_with(&mut self, set: usize, others: &Self, other: usize) {
        let width = self.width;
        let own = self.words.as_mut_slice();
        let others = others.words.as_slice();
        let mut word = 0;
        while word < width {
            own[set * width + word] |= others[other * width + word];
            word += 1;
        }
    }

    /// Adds the members of the set `other` in this list to `set`. Returns whether `set` grew.
    pub(super) fn union_within(&mut self, set: usize, other: usize) -> bool {
        let width = self.width;
        let words = self.words.as_mut_slice();
        let mut new_bits = 0;
        let mut word = 0;
        while word < width {
            new_bits |= words[other * width + word] & !words[set * width + word];
            words[set * width + word] |= words[other * width + word];
            word += 1;
        }
        new_bits != 0
    }

    /// Adds each set of `others`, which may be a shorter list, to the set with the same index.
    /// Returns whether any set grew.
    pub(super) fn union_pairwise(&mut self, others: &Self) -> bool {
        let own = self.words.as_mut_slice();
        let others = others.words.as_slice();
        let mut new_bits = 0;
        let mut word = 0;
        while word < others.len() {
            new_bits |= others[word] & !own[word];
            own[word] |= others[word];
            word += 1;
        }
        new_bits != 0
    }

    /// Whether `set` has a member in common with the set `other` in `others`.
    pub(super) fn intersects(&self, set: usize, others: &Self, other: usize) -> bool {
        let width = self.width;
        let own = self.words.as_slice();
        let others = others.words.as_slice();
        let mut word = 0;
        while word < width && own[set * width + word] & others[other * width + word] == 0 {
            word += 1;
        }
        word < width
    }
}
