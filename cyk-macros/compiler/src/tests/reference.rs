//! A slow and simple parser for random grammars, against which the real engines are tested.
//!
//! It works straight from the definitions, on the grammar as written, and uses no normal form. For
//! each nonterminal and each start position it finds the positions where the nonterminal can end.
//! It goes from the last start to the first, and applies the rules at each until nothing changes.
//!
//! ```text
//! N0 -> 'a' N0 | 'b'   on "ab"
//!
//! from 2: no ends     from 1: {2}, by 'b'     from 0: {2}, by 'a' N0, so "ab" is accepted
//! ```
//!
//! Trees are then counted, listed and weighed by recursing over the ways to divide each span.

use std::collections::{BTreeSet, HashMap};
use std::slice;

use cyk_runtime::Count;

use super::random::{LETTERS, Part, Sketch, Weights};

/// The most sweeps that `Reference::probability` makes over one span before it settles.
const MAX_SWEEPS: usize = 2000;

/// A set of positions, with a bit for each. Words here are shorter than 256 letters.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Positions([u128; 2]);

impl Positions {
    const NONE: Self = Self([0; 2]);

    fn one(position: usize) -> Self {
        let mut set = Self::NONE;
        set.0[position / 128] = 1 << (position % 128);
        set
    }

    fn has(self, position: usize) -> bool {
        self.0[position / 128] >> (position % 128) & 1 == 1
    }

    /// Removes and returns the lowest position.
    fn pop_first(&mut self) -> Option<usize> {
        let half = self.0.iter().position(|&bits| bits != 0)?;
        let bit = self.0[half].trailing_zeros() as usize;
        self.0[half] ^= 1 << bit;
        Some(128 * half + bit)
    }

    fn or(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

/// Returns the letters from `low` to `high` as a set, in which bit 0 stands for `'a'`.
fn letter_set(low: char, high: char) -> usize {
    (low..=high).map(|letter| 1 << (letter as u8 - b'a')).sum()
}

/// The text of a tree and its weight. `N0.1[0..2](ab)` is a node for alternative 1 of `N0`, which
/// spans positions 0 to 2 and has two letters as its children.
pub(super) type Drawn = (String, f64);

/// A nonterminal over one span of the word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Cell {
    symbol: usize,
    start: usize,
    end: usize,
}

/// The number of trees of each cell so far. `None` means infinitely many.
type Counts = HashMap<Cell, Option<u128>>;

/// What one grammar derives within one word.
pub(super) struct Reference<'a> {
    sketch: &'a Sketch,
    word: Vec<char>,
    /// Whether the word is only the beginning of the input, so that any letters may follow.
    ///
    /// Position `word.len() + set` then stands for any point from the end of the word onward at
    /// which a `!` forbids the letters in `set`, which is a `letter_set`.
    is_prefix: bool,
    /// `ends[symbol][start]` holds the positions where that nonterminal can end.
    ends: Vec<Vec<Positions>>,
}

impl<'a> Reference<'a> {
    pub(super) fn new(sketch: &'a Sketch, word: &str) -> Self {
        Self::solve(sketch, word, false)
    }

    /// Returns whether some word of the language begins with `prefix`.
    pub(super) fn is_viable(sketch: &'a Sketch, prefix: &str) -> bool {
        Self::solve(sketch, prefix, true).accepts()
    }

    fn solve(sketch: &'a Sketch, word: &str, is_prefix: bool) -> Self {
        let word: Vec<char> = word.chars().collect();
        let length = word.len();
        let position_count = length + if is_prefix { 1 << LETTERS.len() } else { 1 };
        let ends = vec![vec![Positions::NONE; position_count]; sketch.rules.len()];
        let mut reference = Self { sketch, word, is_prefix, ends };
        // The positions at the end depend on each other, and every other only on later ones.
        reference.find_ends(length..position_count);
        for start in (0..length).rev() {
            reference.find_ends(start..start + 1);
        }
        reference
    }

    /// Applies all the rules at these starts until `ends` stops changing.
    fn find_ends(&mut self, starts: std::ops::Range<usize>) {
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for start in starts.clone() {
                for (symbol, alternatives) in self.sketch.rules.iter().enumerate() {
                    let mut ends = Positions::NONE;
                    for alternative in alternatives {
                        ends = ends.or(self.after_all(&alternative.parts, Positions::one(start)));
                    }
                    has_changed |= ends != self.ends[symbol][start];
                    self.ends[symbol][start] = ends;
                }
            }
        }
    }

    /// Returns the positions where a sequence can end if it starts at any of `starts`.
    fn after_all(&self, parts: &[Part], starts: Positions) -> Positions {
        let mut positions = starts;
        for part in parts {
            positions = self.after(part, positions);
        }
        positions
    }

    /// Returns the positions where `part` can end if it starts at any of `starts`.
    fn after(&self, part: &Part, mut starts: Positions) -> Positions {
        let mut ends = Positions::NONE;
        match part {
            Part::Not(low, high) => {
                while let Some(start) = starts.pop_first() {
                    ends = ends.or(self.after_lookahead(*low, *high, start));
                }
            }
            Part::Letters(low, high) => {
                while let Some(start) = starts.pop_first() {
                    ends = ends.or(self.after_letter(*low, *high, start));
                }
            }
            Part::Nonterminal(symbol) => {
                while let Some(start) = starts.pop_first() {
                    ends = ends.or(self.ends[*symbol][start]);
                }
            }
            Part::Group(choices) => {
                for parts in choices {
                    ends = ends.or(self.after_all(parts, starts));
                }
            }
            Part::Repeat(round, min, max) => {
                ends = starts;
                for _ in 0..*min {
                    ends = self.after(round, ends);
                }
                for _ in *min..max.unwrap_or(usize::MAX) {
                    let with_another_round = ends.or(self.after(round, ends));
                    if with_another_round == ends {
                        break;
                    }
                    ends = with_another_round;
                }
            }
        }
        ends
    }

    /// Returns the position after `![low..=high]` at `start`, or none if the `!` fails there.
    fn after_lookahead(&self, low: char, high: char, start: usize) -> Positions {
        match self.word.get(start) {
            Some(letter) if (low..=high).contains(letter) => Positions::NONE,
            None if self.is_prefix => {
                let forbidden = start - self.word.len();
                Positions::one(self.word.len() + (forbidden | letter_set(low, high)))
            }
            _ => Positions::one(start),
        }
    }

    /// Returns the position after `[low..=high]` at `start`, or none if it does not match there.
    fn after_letter(&self, low: char, high: char, start: usize) -> Positions {
        match self.word.get(start) {
            Some(letter) if (low..=high).contains(letter) => Positions::one(start + 1),
            None if self.is_prefix => {
                let forbidden = start - self.word.len();
                let is_possible = letter_set(low, high) & !forbidden != 0;
                if is_possible { Positions::one(self.word.len()) } else { Positions::NONE }
            }
            _ => Positions::NONE,
        }
    }

    /// Returns whether the nonterminal derives the letters from `start` to `end`.
    pub(super) fn derives(&self, symbol: usize, start: usize, end: usize) -> bool {
        self.ends[symbol][start].has(end)
    }

    /// Returns whether any start symbol derives the whole word.
    pub(super) fn accepts(&self) -> bool {
        let position_count = self.ends[0].len();
        let derives_all =
            |symbol| (self.word.len()..position_count).any(|end| self.derives(symbol, 0, end));
        self.sketch.starts.iter().copied().any(derives_all)
    }

    /// Returns, in descending order, the positions at which the span from `start` to `end` can be
    /// split so that `first` matches the left side and `rest` the right.
    pub(super) fn splits(
        &self,
        first: &Part,
        rest: &[Part],
        start: usize,
        end: usize,
    ) -> Vec<usize> {
        let first_ends = self.after(first, Positions::one(start));
        let mut splits = Vec::new();
        for split in (start..=end).rev() {
            if first_ends.has(split) && self.after_all(rest, Positions::one(split)).has(end) {
                splits.push(split);
            }
        }
        splits
    }

    /// Returns a group that chooses among the start symbols.
    fn any_start(&self) -> Part {
        let choices = self.sketch.starts.iter().map(|&start| vec![Part::Nonterminal(start)]);
        Part::Group(choices.collect())
    }

    /// Returns the sequences that `part` can be replaced with. A repetition either stops, or
    /// matches one round and goes on. Letters cannot be replaced.
    fn choices(&self, part: &Part) -> Vec<Vec<Part>> {
        match part {
            Part::Letters(..) => Vec::new(),
            Part::Not(..) => vec![Vec::new()],
            Part::Nonterminal(symbol) => {
                self.sketch.rules[*symbol].iter().map(|one| one.parts.clone()).collect()
            }
            Part::Group(choices) => choices.clone(),
            Part::Repeat(round, min, max) => {
                let mut choices = Vec::new();
                if *min == 0 {
                    choices.push(Vec::new());
                }
                if *max != Some(0) {
                    let fewer = max.map(|max| max - 1);
                    let rest = Part::Repeat(round.clone(), min.saturating_sub(1), fewer);
                    choices.push(vec![(**round).clone(), rest]);
                }
                choices
            }
        }
    }

    /// Returns the number of trees of the whole word.
    pub(super) fn count(&self) -> Count {
        match self.count_sequence(&[self.any_start()], 0, self.word.len(), &mut Counts::new()) {
            None => Count::Infinite,
            Some(u128::MAX) => Count::Overflow,
            Some(count) => Count::Finite(count),
        }
    }

    /// Counts the ways in which `parts` match a span, or returns `None` for infinitely many.
    fn count_sequence(
        &self,
        parts: &[Part],
        start: usize,
        end: usize,
        counts: &mut Counts,
    ) -> Option<u128> {
        let Some((first, rest)) = parts.split_first() else {
            return Some(u128::from(start == end));
        };
        let mut total = 0_u128;
        for split in self.splits(first, rest, start, end) {
            let left = self.count_part(first, start, split, counts)?;
            let right = self.count_sequence(rest, split, end, counts)?;
            total = total.saturating_add(left.saturating_mul(right));
        }
        Some(total)
    }

    /// Counts the ways in which `part` matches a span that it is known to match.
    fn count_part(
        &self,
        part: &Part,
        start: usize,
        end: usize,
        counts: &mut Counts,
    ) -> Option<u128> {
        match part {
            Part::Letters(..) => Some(1),
            // An unbounded repetition can take any number of empty rounds.
            Part::Repeat(round, _, None) if self.after(round, Positions::one(start)).has(start) => {
                None
            }
            &Part::Nonterminal(symbol) => {
                let cell = Cell { symbol, start, end };
                if let Some(&count) = counts.get(&cell) {
                    return count;
                }
                // We only visit cells that have a tree. So if this one is reached again while it is
                // being counted, it has infinitely many.
                counts.insert(cell, None);
                let count = self.count_choices(part, start, end, counts);
                counts.insert(cell, count);
                count
            }
            _ => self.count_choices(part, start, end, counts),
        }
    }

    fn count_choices(
        &self,
        part: &Part,
        start: usize,
        end: usize,
        counts: &mut Counts,
    ) -> Option<u128> {
        let mut total = 0_u128;
        for parts in self.choices(part) {
            total = total.saturating_add(self.count_sequence(&parts, start, end, counts)?);
        }
        Some(total)
    }

    /// Combines the weights of two pieces of one tree.
    fn combine(&self, left: f64, right: f64) -> f64 {
        if self.sketch.weights == Weights::Probability { left * right } else { left + right }
    }

    /// Returns the weight that changes nothing in `combine`.
    fn neutral_weight(&self) -> f64 {
        if self.sketch.weights == Weights::Probability { 1.0 } else { 0.0 }
    }

    /// Lists all the trees of the whole word. Their number must be finite.
    pub(super) fn trees(&self) -> Vec<Drawn> {
        self.sequence_trees(&[self.any_start()], 0, self.word.len())
    }

    /// Lists the ways in which `parts` match a span.
    fn sequence_trees(&self, parts: &[Part], start: usize, end: usize) -> Vec<Drawn> {
        let mut all = Vec::new();
        let Some((first, rest)) = parts.split_first() else {
            if start == end {
                all.push((String::new(), self.neutral_weight()));
            }
            return all;
        };
        for split in self.splits(first, rest, start, end) {
            let lefts = self.part_trees(first, start, split);
            for (right, right_weight) in self.sequence_trees(rest, split, end) {
                for (left, left_weight) in &lefts {
                    all.push((format!("{left}{right}"), self.combine(*left_weight, right_weight)));
                }
            }
        }
        all
    }

    /// Lists the ways in which `part` matches a span that it is known to match.
    fn part_trees(&self, part: &Part, start: usize, end: usize) -> Vec<Drawn> {
        if let Part::Letters(..) = part {
            return vec![(self.word[start].to_string(), self.neutral_weight())];
        }
        let mut all = Vec::new();
        for (choice, parts) in self.choices(part).iter().enumerate() {
            for (children, mut weight) in self.sequence_trees(parts, start, end) {
                if let Part::Nonterminal(symbol) = part {
                    weight = self.combine(self.sketch.rules[*symbol][choice].weight, weight);
                }
                all.push((draw(part, choice, start, end, children), weight));
            }
        }
        all
    }

    /// Returns the tree that `parse` must give. It is found by backtracking in the order that the
    /// manual gives: each part tries its longest span first, and then its choices in order.
    pub(super) fn first_tree(&self) -> Option<String> {
        self.first_sequence_tree(&[self.any_start()], 0, self.word.len(), &BTreeSet::new())
    }

    /// Returns the first way in which `parts` match a span without using any of the `ancestors`.
    fn first_sequence_tree(
        &self,
        parts: &[Part],
        start: usize,
        end: usize,
        ancestors: &BTreeSet<Cell>,
    ) -> Option<String> {
        let Some((first, rest)) = parts.split_first() else {
            return (start == end).then(String::new);
        };
        for split in self.splits(first, rest, start, end) {
            if let Some(left) = self.first_part_tree(first, start, split, ancestors)
                && let Some(right) = self.first_sequence_tree(rest, split, end, ancestors)
            {
                return Some(left + &right);
            }
        }
        None
    }

    /// Returns the first way in which `part` matches a span that it is known to match, without
    /// using any of the `ancestors`.
    fn first_part_tree(
        &self,
        part: &Part,
        start: usize,
        end: usize,
        ancestors: &BTreeSet<Cell>,
    ) -> Option<String> {
        let mut with_own_cell = ancestors.clone();
        match part {
            Part::Letters(..) => return Some(self.word[start].to_string()),
            &Part::Nonterminal(symbol) => {
                let cell = Cell { symbol, start, end };
                if ancestors.contains(&cell) {
                    return None;
                }
                with_own_cell.insert(cell);
            }
            // The next round of `x*` must not be empty, as that would be a cycle.
            Part::Repeat(round, 0, None) if start < end => {
                let one_round = slice::from_ref(&**round);
                let more_rounds = slice::from_ref(part);
                for split in self.splits(round, more_rounds, start, end) {
                    if split > start
                        && let Some(left) =
                            self.first_sequence_tree(one_round, start, split, ancestors)
                        && let Some(right) =
                            self.first_sequence_tree(more_rounds, split, end, ancestors)
                    {
                        return Some(left + &right);
                    }
                }
                return None;
            }
            _ => {}
        }
        for (choice, parts) in self.choices(part).iter().enumerate() {
            if let Some(children) = self.first_sequence_tree(parts, start, end, &with_own_cell) {
                return Some(draw(part, choice, start, end, children));
            }
        }
        None
    }

    /// Returns the probabilities of all the trees merged into one, where `merge` is either the sum
    /// or the maximum. The grammar must have no groups or repetitions.
    ///
    /// Short spans come first. Cycles are solved by iterating from zero until nothing changes.
    pub(super) fn probability(&self, merge: fn(f64, f64) -> f64) -> f64 {
        let length = self.word.len();
        let mut values = HashMap::new();
        for width in 0..=length {
            for start in 0..=length - width {
                for _ in 0..MAX_SWEEPS {
                    if !self.update_probabilities(start, start + width, &mut values, merge) {
                        break;
                    }
                }
            }
        }
        let mut total = 0.0;
        for &symbol in &self.sketch.starts {
            if let Some(&value) = values.get(&Cell { symbol, start: 0, end: length }) {
                total = merge(total, value);
            }
        }
        total
    }

    /// Recomputes the value of each nonterminal over one span. Returns whether any has changed.
    fn update_probabilities(
        &self,
        start: usize,
        end: usize,
        values: &mut HashMap<Cell, f64>,
        merge: fn(f64, f64) -> f64,
    ) -> bool {
        let mut has_changed = false;
        for (symbol, alternatives) in self.sketch.rules.iter().enumerate() {
            if !self.derives(symbol, start, end) {
                continue;
            }
            let mut value = 0.0;
            for alternative in alternatives {
                let inner =
                    self.sequence_probability(&alternative.parts, start, end, values, merge);
                value = merge(value, alternative.weight * inner);
            }
            has_changed |= values.insert(Cell { symbol, start, end }, value) != Some(value);
        }
        has_changed
    }

    /// Merges the probabilities of the ways in which `parts` match a span, by the `values` so far.
    fn sequence_probability(
        &self,
        parts: &[Part],
        start: usize,
        end: usize,
        values: &HashMap<Cell, f64>,
        merge: fn(f64, f64) -> f64,
    ) -> f64 {
        let Some((first, rest)) = parts.split_first() else { return f64::from(start == end) };
        let mut total = 0.0;
        for split in self.splits(first, rest, start, end) {
            let left = match *first {
                Part::Nonterminal(symbol) => {
                    values.get(&Cell { symbol, start, end: split }).copied().unwrap_or(0.0)
                }
                _ => 1.0,
            };
            total = merge(total, left * self.sequence_probability(rest, split, end, values, merge));
        }
        total
    }
}

/// Returns the text for one choice of `part`. Only a nonterminal puts a node around its children.
fn draw(part: &Part, choice: usize, start: usize, end: usize, children: String) -> String {
    match part {
        Part::Nonterminal(symbol) => format!("N{symbol}.{choice}[{start}..{end}]({children})"),
        _ => children,
    }
}
