//! The triple loop, with each cell one `u64`. The table is kept both by start and by end, so that
//! the inner loop reads memory in order.

pub const PAIRS_RULES: &[&str] = &["SSS", "Sa"];
pub const AB_RULES: &[&str] = &["SAB", "SBC", "ABC", "Aa", "BCA", "Bb", "CAB", "Ca"];
pub const SUMS_RULES: &[&str] =
    &["EPE", "ETE", "EGR", "Ex", "PEA", "TEM", "GLE", "A+", "M*", "L(", "R)"];

pub struct Textbook {
    /// By byte: the nonterminals that derive it.
    lexical: Vec<u64>,
    /// The bits of the head, the left child and the right child.
    binary: Vec<[u64; 3]>,
    start: u64,
}

impl Textbook {
    /// Nonterminals are capital letters, and the start is the first rule's: `"SAB"` is `S -> A B`,
    /// and `"Aa"` is `A -> 'a'`.
    pub fn new(rules: &[&str]) -> Self {
        let bit = |name: u8| 1_u64 << (name - b'A');
        let mut this =
            Self { lexical: vec![0; 256], binary: Vec::new(), start: bit(rules[0].as_bytes()[0]) };
        for rule in rules {
            match *rule.as_bytes() {
                [head, letter] => this.lexical[usize::from(letter)] |= bit(head),
                [head, left, right] => this.binary.push([head, left, right].map(bit)),
                _ => panic!("{rule} is not in normal form"),
            }
        }
        this
    }

    pub fn recognize(&self, word: &str) -> bool {
        let length = word.len();
        let mut cells = vec![0_u64; 2 * length * length];
        let (by_start, by_end) = cells.split_at_mut(length * length);
        for (last, letter) in word.bytes().enumerate() {
            for first in (0..=last).rev() {
                let mut cell = if first == last { self.lexical[usize::from(letter)] } else { 0 };
                let lefts = &by_start[first * length..][first..last];
                let rights = &by_end[last * length..][first + 1..=last];
                for (&left, &right) in
                    lefts.iter().zip(rights).filter(|(left, right)| **left != 0 && **right != 0)
                {
                    for &[head, wanted_left, wanted_right] in &self.binary {
                        if left & wanted_left != 0 && right & wanted_right != 0 {
                            cell |= head;
                        }
                    }
                }
                by_start[first * length + last] = cell;
                by_end[last * length + first] = cell;
            }
        }
        by_start[length - 1] & self.start != 0
    }
}
