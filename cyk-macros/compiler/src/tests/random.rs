//! Seeded random grammars, rich in empty rules, unit rules and cycles, and words to try on them.

use std::fmt;

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

pub(super) const LETTERS: [char; 3] = ['a', 'b', 'c'];

#[derive(Clone, Debug)]
pub(super) enum Part {
    Letters(char, char),
    /// `!` before letters.
    Not(char, char),
    Nonterminal(usize),
    Group(Vec<Vec<Part>>),
    Repeat(Box<Part>, usize, Option<usize>),
}

#[derive(Clone, Debug)]
pub(super) struct Alternative {
    pub(super) parts: Vec<Part>,
    pub(super) weight: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Weights {
    None,
    Cost,
    Probability,
}

#[derive(Clone, Debug)]
pub(super) struct Sketch {
    pub(super) rules: Vec<Vec<Alternative>>,
    pub(super) starts: Vec<usize>,
    pub(super) weights: Weights,
}

/// Each with the generator that made it, for drawing words.
pub(super) fn sketches(
    seeds: std::ops::Range<u64>,
    weights: Weights,
) -> impl Iterator<Item = (Sketch, StdRng)> {
    seeds.map(move |seed| {
        let mut rng = StdRng::seed_from_u64(seed);
        let count = rng.random_range(1..=5);
        let style = Style {
            count,
            is_plain: weights == Weights::Probability || rng.random_bool(0.5),
            terminal_share: [0.3, 0.5, 0.7][rng.random_range(0..3)],
        };
        let rules = (0..count).map(|_| style.alternatives(weights, &mut rng)).collect();
        let starts = if count > 1 && rng.random_bool(0.15) { vec![count - 1, 0] } else { vec![0] };
        (Sketch { rules, starts, weights }, rng)
    })
}

struct Style {
    count: usize,
    is_plain: bool,
    terminal_share: f64,
}

impl Style {
    fn alternatives(&self, weights: Weights, rng: &mut StdRng) -> Vec<Alternative> {
        let mut all: Vec<_> = (0..rng.random_range(1..=4))
            .map(|_| Alternative {
                parts: self.sequence(2, rng),
                weight: f64::from(rng.random_range(0..4)),
            })
            .collect();
        let total: f64 = all.iter().map(|alternative| alternative.weight + 1.0).sum();
        for alternative in &mut all {
            match weights {
                Weights::None => alternative.weight = 0.0,
                Weights::Cost => {}
                Weights::Probability => alternative.weight = (alternative.weight + 1.0) / total,
            }
        }
        all
    }

    fn sequence(&self, depth: usize, rng: &mut StdRng) -> Vec<Part> {
        let length = [0, 1, 1, 1, 2, 2, 2, 3, 3, 4][rng.random_range(0..10)];
        (0..length).map(|_| self.part(depth, rng)).collect()
    }

    fn part(&self, depth: usize, rng: &mut StdRng) -> Part {
        if !self.is_plain && depth > 0 && rng.random_bool(0.25) {
            if rng.random_bool(0.4) {
                return Part::Group(
                    (0..rng.random_range(1..=2)).map(|_| self.sequence(depth - 1, rng)).collect(),
                );
            }
            let bounds = [
                (0, Some(1)),
                (0, None),
                (1, None),
                (2, None),
                (3, None),
                (2, Some(2)),
                (0, Some(3)),
                (1, Some(4)),
                (0, Some(0)),
            ];
            let (min, max) = bounds[rng.random_range(0..bounds.len())];
            return Part::Repeat(Box::new(self.part(depth - 1, rng)), min, max);
        }
        if rng.random_bool(self.terminal_share) {
            let (low, high) = [
                ('a', 'a'),
                ('a', 'a'),
                ('b', 'b'),
                ('b', 'b'),
                ('c', 'c'),
                ('a', 'b'),
                ('b', 'c'),
            ][rng.random_range(0..7)];
            return Part::Letters(low, high);
        }
        Part::Nonterminal(rng.random_range(0..self.count))
    }
}

impl Sketch {
    /// Puts a `!` here and there, at any depth.
    pub(super) fn add_lookahead(&mut self, rng: &mut StdRng) {
        let share = [0.08, 0.15, 0.3][rng.random_range(0..3)];
        for alternative in self.rules.iter_mut().flatten() {
            add_lookahead(&mut alternative.parts, share, rng);
        }
    }
}

fn add_lookahead(parts: &mut Vec<Part>, share: f64, rng: &mut StdRng) {
    for place in (0..=parts.len()).rev() {
        let mut inner = parts.get_mut(place);
        while let Some(Part::Repeat(round, ..)) = inner {
            inner = Some(round);
        }
        if let Some(Part::Group(choices)) = inner {
            choices.iter_mut().for_each(|parts| add_lookahead(parts, share, rng));
        }
        if rng.random_bool(share) {
            let sets = [('a', 'a'), ('b', 'b'), ('c', 'c'), ('a', 'b'), ('b', 'c'), ('a', 'c')];
            let (low, high) = sets[rng.random_range(0..sets.len())];
            parts.insert(place, Part::Not(low, high));
        }
    }
}

fn sequence_text(parts: &[Part]) -> String {
    if parts.is_empty() {
        "()".into()
    } else {
        parts.iter().map(Part::to_string).collect::<Vec<_>>().join(" ")
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Letters(low, high) if low == high => write!(f, "{low:?}"),
            Self::Letters(low, high) => write!(f, "[{low:?}..={high:?}]"),
            Self::Not(low, high) => write!(f, "!{}", Self::Letters(*low, *high)),
            Self::Nonterminal(index) => write!(f, "N{index}"),
            Self::Group(choices) => write!(
                f,
                "({})",
                choices.iter().map(|c| sequence_text(c)).collect::<Vec<_>>().join(" | ")
            ),
            Self::Repeat(part, min, max) => {
                write!(f, "{part}{{{min},{}}}", max.map(|max| max.to_string()).unwrap_or_default())
            }
        }
    }
}

impl fmt::Display for Sketch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let starts: Vec<String> = self.starts.iter().map(|start| format!("N{start}")).collect();
        write!(f, "#![allow(unproductive)] #![start({})] ", starts.join(", "))?;
        f.write_str(
            ["", "#![weights(cost)] ", "#![weights(probability)] "][self.weights as usize],
        )?;
        for (index, alternatives) in self.rules.iter().enumerate() {
            let text = |alternative: &Alternative| match self.weights {
                Weights::None => sequence_text(&alternative.parts),
                _ => format!("{} @ {:?}", sequence_text(&alternative.parts), alternative.weight),
            };
            write!(
                f,
                "N{index} -> {}; ",
                alternatives.iter().map(text).collect::<Vec<_>>().join(" | ")
            )?;
        }
        Ok(())
    }
}

/// Every word over [`LETTERS`] up to a length: shortest first, then alphabetically.
pub(super) fn all_words(max_length: usize) -> Vec<String> {
    let (mut words, mut from) = (vec![String::new()], 0);
    while words[from].len() < max_length {
        let stem = words[from].clone();
        words.extend(LETTERS.map(|letter| format!("{stem}{letter}")));
        from += 1;
    }
    words
}

/// The word with one letter changed.
pub(super) fn mutated(word: &str, rng: &mut StdRng) -> String {
    let mut letters: Vec<char> = word.chars().collect();
    let place = rng.random_range(0..=letters.len());
    letters.splice(place..letters.len().min(place + 1), [LETTERS[rng.random_range(0..3)]]);
    letters.into_iter().collect()
}
