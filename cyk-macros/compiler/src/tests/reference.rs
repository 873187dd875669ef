//! The meaning of a grammar, straight from the definitions: slow, and with no normal form.

use std::collections::{BTreeSet, HashMap};

use cyk_runtime::Count;

use super::random::{LETTERS, Part, Sketch, Weights};

/// A set of positions. Words here are shorter than 256 letters.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Positions([u128; 2]);

impl Positions {
    fn one(position: usize) -> Self {
        let mut set = Self::default();
        set.0[position / 128] = 1 << (position % 128);
        set
    }

    fn has(self, position: usize) -> bool {
        self.0[position / 128] >> (position % 128) & 1 == 1
    }

    fn members(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let half = self.0.iter().position(|&bits| bits != 0)?;
            let member = 128 * half + self.0[half].trailing_zeros() as usize;
            self.0[half] &= self.0[half] - 1;
            Some(member)
        })
    }

    fn or(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

/// A tree as `N0.1[0..2](..)`, with its alternatives and spans, and its weight.
pub(super) type Drawn = (String, f64);
/// A nonterminal, a start and an end.
type Cell = (usize, usize, usize);

pub(super) struct Reference<'a> {
    sketch: &'a Sketch,
    word: Vec<char>,
    /// Whether the word is only a beginning, so that at its end any letter matches. There is then a
    /// position past the end for each set of letters that may not come next.
    goes_on: bool,
    /// By nonterminal and start.
    ends: Vec<Vec<Positions>>,
}

impl<'a> Reference<'a> {
    pub(super) fn new(sketch: &'a Sketch, word: &str) -> Self {
        Self::solve(sketch, word, false)
    }

    /// Whether some word of the language begins with `prefix`.
    pub(super) fn is_viable(sketch: &'a Sketch, prefix: &str) -> bool {
        Self::solve(sketch, prefix, true).accepts()
    }

    fn solve(sketch: &'a Sketch, word: &str, goes_on: bool) -> Self {
        let word: Vec<char> = word.chars().collect();
        let (length, beyond) = (word.len(), if goes_on { 1 << LETTERS.len() } else { 1 });
        let ends = vec![vec![Positions::default(); length + beyond]; sketch.rules.len()];
        let mut this = Self { sketch, word, goes_on, ends };
        for starts in
            std::iter::once(length..length + beyond).chain((0..length).rev().map(|s| s..s + 1))
        {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                let symbols =
                    |start| sketch.rules.iter().enumerate().map(move |rule| (start, rule));
                for (start, (symbol, alternatives)) in starts.clone().flat_map(symbols) {
                    let each = alternatives
                        .iter()
                        .map(|a| this.after_all(&a.parts, Positions::one(start)));
                    let ends = each.fold(Positions::default(), Positions::or);
                    changed |= std::mem::replace(&mut this.ends[symbol][start], ends) != ends;
                }
            }
        }
        this
    }

    fn after_all(&self, parts: &[Part], from: Positions) -> Positions {
        parts.iter().fold(from, |from, part| self.after(part, from))
    }

    fn after(&self, part: &Part, from: Positions) -> Positions {
        let each = |ends: &dyn Fn(usize) -> Positions| {
            from.members().map(ends).fold(Positions::default(), Positions::or)
        };
        let length = self.word.len();
        let set =
            |low: char, high: char| (low..=high).map(|c| 1 << (c as u8 - b'a')).sum::<usize>();
        match part {
            Part::Not(low, high) => each(&|start| match self.word.get(start) {
                Some(letter) if (low..=high).contains(&letter) => Positions::default(),
                None if self.goes_on => {
                    Positions::one(length + ((start - length) | set(*low, *high)))
                }
                _ => Positions::one(start),
            }),
            Part::Letters(low, high) => each(&|start| match self.word.get(start) {
                Some(letter) if (low..=high).contains(&letter) => Positions::one(start + 1),
                None if self.goes_on && set(*low, *high) & !(start - length) != 0 => {
                    Positions::one(length)
                }
                _ => Positions::default(),
            }),
            Part::Nonterminal(symbol) => each(&|start| self.ends[*symbol][start]),
            Part::Group(choices) => choices
                .iter()
                .map(|parts| self.after_all(parts, from))
                .fold(Positions::default(), Positions::or),
            Part::Repeat(round, min, max) => {
                let mut ends = (0..*min).fold(from, |from, _| self.after(round, from));
                for _ in *min..max.unwrap_or(usize::MAX) {
                    let more = ends.or(self.after(round, ends));
                    if std::mem::replace(&mut ends, more) == more {
                        break;
                    }
                }
                ends
            }
        }
    }

    pub(super) fn derives(&self, symbol: usize, start: usize, end: usize) -> bool {
        self.ends[symbol][start].has(end)
    }

    pub(super) fn accepts(&self) -> bool {
        let is_whole =
            |start| (self.word.len()..self.ends[0].len()).any(|end| self.derives(start, 0, end));
        self.sketch.starts.iter().copied().any(is_whole)
    }

    /// The ends of the first part that let the others reach `end`, the last first.
    pub(super) fn splits(
        &self,
        first: &Part,
        rest: &[Part],
        start: usize,
        end: usize,
    ) -> Vec<usize> {
        let ends = self.after(first, Positions::one(start));
        (start..=end)
            .rev()
            .filter(|&split| {
                ends.has(split) && self.after_all(rest, Positions::one(split)).has(end)
            })
            .collect()
    }

    fn roots(&self) -> Part {
        Part::Group(
            self.sketch.starts.iter().map(|&start| vec![Part::Nonterminal(start)]).collect(),
        )
    }

    pub(super) fn count(&self) -> Count {
        match self.count_all(&[self.roots()], (0, self.word.len()), &mut HashMap::new()) {
            None => Count::Infinite,
            Some(u128::MAX) => Count::Overflow,
            Some(count) => Count::Finite(count),
        }
    }

    /// Only goes where there is a tree, so coming back to a cell that is open means infinitely
    /// many.
    fn count_all(
        &self,
        parts: &[Part],
        (start, end): (usize, usize),
        known: &mut HashMap<Cell, Option<u128>>,
    ) -> Option<u128> {
        let Some((first, rest)) = parts.split_first() else {
            return Some(u128::from(start == end));
        };
        let mut total = 0_u128;
        for split in self.splits(first, rest, start, end) {
            let sum = |choices: Vec<Vec<Part>>, known: &mut _| {
                choices.iter().try_fold(0_u128, |sum, parts| {
                    Some(sum.saturating_add(self.count_all(parts, (start, split), known)?))
                })
            };
            let own = match first {
                Part::Letters(..) => 1,
                Part::Repeat(round, _, None)
                    if self.after(round, Positions::one(start)).has(start) =>
                {
                    return None;
                }
                Part::Nonterminal(symbol) if known.contains_key(&(*symbol, start, split)) => {
                    known[&(*symbol, start, split)]?
                }
                Part::Nonterminal(symbol) => {
                    known.insert((*symbol, start, split), None);
                    let count = sum(self.choices(first), known);
                    known.insert((*symbol, start, split), count);
                    count?
                }
                _ => sum(self.choices(first), known)?,
            };
            total = total.saturating_add(own.saturating_mul(self.count_all(
                rest,
                (split, end),
                known,
            )?));
        }
        Some(total)
    }

    /// A repetition either stops, or takes a round and goes on.
    fn choices(&self, part: &Part) -> Vec<Vec<Part>> {
        match part {
            Part::Letters(..) => Vec::new(),
            Part::Not(..) => vec![Vec::new()],
            Part::Nonterminal(symbol) => {
                self.sketch.rules[*symbol].iter().map(|a| a.parts.clone()).collect()
            }
            Part::Group(choices) => choices.clone(),
            Part::Repeat(round, min, max) => {
                let rest = Part::Repeat(
                    round.clone(),
                    min.saturating_sub(1),
                    max.map(|max| max.saturating_sub(1)),
                );
                let (stop, go_on) = (
                    (*min == 0).then(Vec::new),
                    (*max != Some(0)).then(|| vec![(**round).clone(), rest]),
                );
                stop.into_iter().chain(go_on).collect()
            }
        }
    }

    fn join(&self, a: f64, b: f64) -> f64 {
        if self.sketch.weights == Weights::Probability { a * b } else { a + b }
    }

    fn nothing(&self) -> Drawn {
        (String::new(), f64::from(self.sketch.weights == Weights::Probability))
    }

    /// Wraps what a choice matched in a node, if it is a nonterminal's.
    fn node(
        &self,
        part: &Part,
        choice: usize,
        (start, end): (usize, usize),
        inside: Drawn,
    ) -> Drawn {
        let Part::Nonterminal(symbol) = part else { return inside };
        (
            format!("N{symbol}.{choice}[{start}..{end}]({})", inside.0),
            self.join(self.sketch.rules[*symbol][choice].weight, inside.1),
        )
    }

    /// Only for a finite count.
    pub(super) fn trees(&self) -> Vec<Drawn> {
        self.trees_of(&[self.roots()], 0, self.word.len())
    }

    fn trees_of(&self, parts: &[Part], start: usize, end: usize) -> Vec<Drawn> {
        let Some((first, rest)) = parts.split_first() else {
            return (start == end).then(|| self.nothing()).into_iter().collect();
        };
        let mut all = Vec::new();
        for split in self.splits(first, rest, start, end) {
            let mut own = Vec::new();
            if let Part::Letters(..) = first {
                own.push((self.word[start].to_string(), self.nothing().1));
            }
            for (choice, parts) in self.choices(first).iter().enumerate() {
                own.extend(
                    self.trees_of(parts, start, split)
                        .into_iter()
                        .map(|inside| self.node(first, choice, (start, split), inside)),
                );
            }
            for right in self.trees_of(rest, split, end) {
                all.extend(
                    own.iter()
                        .map(|left| (format!("{}{}", left.0, right.0), self.join(left.1, right.1))),
                );
            }
        }
        all
    }

    /// By backtracking in the documented order.
    pub(super) fn first_tree(&self) -> Option<String> {
        self.first_of(&[self.roots()], 0, self.word.len(), &BTreeSet::new())
    }

    fn first_of(
        &self,
        parts: &[Part],
        start: usize,
        end: usize,
        open: &BTreeSet<Cell>,
    ) -> Option<String> {
        let Some((first, rest)) = parts.split_first() else {
            return (start == end).then(String::new);
        };
        self.splits(first, rest, start, end).into_iter().find_map(|split| {
            let mut inner = open.clone();
            let own = match first {
                Part::Letters(..) => self.word[start].to_string(),
                Part::Nonterminal(symbol) if !inner.insert((*symbol, start, split)) => return None,
                // A spare round that is empty would be a cycle.
                Part::Repeat(round, 0, None) if start < split => {
                    let splits = self
                        .splits(round, std::slice::from_ref(first), start, split)
                        .into_iter()
                        .filter(|&at| at > start);
                    splits.into_iter().find_map(|at| {
                        let one = self.first_of(std::slice::from_ref(round), start, at, open)?;
                        Some(one + &self.first_of(std::slice::from_ref(first), at, split, open)?)
                    })?
                }
                _ => self.choices(first).iter().enumerate().find_map(|(choice, parts)| {
                    Some(
                        self.node(
                            first,
                            choice,
                            (start, split),
                            (self.first_of(parts, start, split, &inner)?, 0.0),
                        )
                        .0,
                    )
                })?,
            };
            Some(own + &self.first_of(rest, split, end, open)?)
        })
    }

    /// The sum or the greatest of the trees' probabilities, by iterating from zero. For plain
    /// rules.
    pub(super) fn probability(&self, merge: fn(f64, f64) -> f64) -> f64 {
        let length = self.word.len();
        let mut values: HashMap<Cell, f64> = HashMap::new();
        for (start, end) in (0..=length)
            .flat_map(|width| (0..=length - width).map(move |start| (start, start + width)))
        {
            for _ in 0..2000 {
                let mut changed = false;
                for symbol in
                    (0..self.sketch.rules.len()).filter(|&symbol| self.derives(symbol, start, end))
                {
                    let each = self.sketch.rules[symbol]
                        .iter()
                        .map(|a| a.weight * self.product(&a.parts, (start, end), &values, merge));
                    let value = each.fold(0.0, merge);
                    changed |= values.insert((symbol, start, end), value) != Some(value);
                }
                if !changed {
                    break;
                }
            }
        }
        self.sketch
            .starts
            .iter()
            .filter_map(|&start| values.get(&(start, 0, length)).copied())
            .fold(0.0, merge)
    }

    fn product(
        &self,
        parts: &[Part],
        (start, end): (usize, usize),
        values: &HashMap<Cell, f64>,
        merge: fn(f64, f64) -> f64,
    ) -> f64 {
        let Some((first, rest)) = parts.split_first() else { return f64::from(start == end) };
        let each = self.splits(first, rest, start, end).into_iter().map(|split| {
            let own = if let Part::Nonterminal(symbol) = first {
                values.get(&(*symbol, start, split)).copied().unwrap_or(0.0)
            } else {
                1.0
            };
            own * self.product(rest, (split, end), values, merge)
        });
        each.fold(0.0, merge)
    }
}
