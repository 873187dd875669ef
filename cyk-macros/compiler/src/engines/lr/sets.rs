//! Sets of lookahead columns, many to a vector. The loops are written out because the macro runs
//! unoptimised, and this is where the builder spends its time.

#[derive(Clone)]
pub(super) struct Sets {
    words: Vec<u64>,
    /// The words in one set.
    width: usize,
}

impl Sets {
    /// `count` empty sets of numbers below `bound`.
    pub(super) fn new(count: usize, bound: usize) -> Self {
        let width = bound.div_ceil(64);
        Self { words: vec![0; count * width], width }
    }

    pub(super) fn len(&self) -> usize {
        self.words.len() / self.width
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn has(&self, set: usize, member: u32) -> bool {
        self.words.as_slice()[set * self.width + member as usize / 64] >> (member % 64) & 1 != 0
    }

    pub(super) fn insert(&mut self, set: usize, member: u32) {
        self.words.as_mut_slice()[set * self.width + member as usize / 64] |= 1 << (member % 64);
    }

    pub(super) fn members(&self, set: usize) -> Vec<u32> {
        let mut members = Vec::new();
        for (base, &word) in (0..).step_by(64).zip(&self.words[set * self.width..][..self.width]) {
            let mut rest = word;
            while rest != 0 {
                members.push(base + rest.trailing_zeros());
                rest &= rest - 1;
            }
        }
        members
    }

    /// Adds one of `others` to a set, and says whether that grew.
    pub(super) fn add(&mut self, set: usize, others: &Self, other: usize) -> bool {
        let (own, others, width) = (self.words.as_mut_slice(), others.words.as_slice(), self.width);
        let (mut word, mut new) = (0, 0);
        while word < width {
            new |= others[other * width + word] & !own[set * width + word];
            own[set * width + word] |= others[other * width + word];
            word += 1;
        }
        new != 0
    }

    /// Adds one of these sets to another, and says whether that grew.
    pub(super) fn add_own(&mut self, set: usize, other: usize) -> bool {
        let (words, width) = (self.words.as_mut_slice(), self.width);
        let (mut word, mut new) = (0, 0);
        while word < width {
            new |= words[other * width + word] & !words[set * width + word];
            words[set * width + word] |= words[other * width + word];
            word += 1;
        }
        new != 0
    }

    /// Adds each of `others` to the set with its number, and says whether any grew.
    pub(super) fn add_each(&mut self, others: &Self) -> bool {
        let (own, others) = (self.words.as_mut_slice(), others.words.as_slice());
        let (mut word, mut new) = (0, 0);
        while word < others.len() {
            new |= others[word] & !own[word];
            own[word] |= others[word];
            word += 1;
        }
        new != 0
    }

    pub(super) fn meets(&self, set: usize, others: &Self, other: usize) -> bool {
        let (own, others, width) = (self.words.as_slice(), others.words.as_slice(), self.width);
        let mut word = 0;
        while word < width && own[set * width + word] & others[other * width + word] == 0 {
            word += 1;
        }
        word < width
    }
}
