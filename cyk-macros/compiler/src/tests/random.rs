//! Makes seeded random grammars, and words to try on them. The grammars are small, and rich in
//! empty rules, unit rules and cycles.

use std::fmt;

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

/// The alphabet of every random grammar.
pub(super) const LETTERS: [char; 3] = ['a', 'b', 'c'];

/// How deeply groups and repetitions may nest.
const MAX_DEPTH: usize = 2;

// Each of these lists is drawn from evenly, so an entry that is repeated is more likely.
const SEQUENCE_LENGTHS: [usize; 10] = [0, 1, 1, 1, 2, 2, 2, 3, 3, 4];
const LETTER_RANGES: [(char, char); 7] =
    [('a', 'a'), ('a', 'a'), ('b', 'b'), ('b', 'b'), ('c', 'c'), ('a', 'b'), ('b', 'c')];
const FORBIDDEN_RANGES: [(char, char); 6] =
    [('a', 'a'), ('b', 'b'), ('c', 'c'), ('a', 'b'), ('b', 'c'), ('a', 'c')];
const REPETITION_BOUNDS: [(usize, Option<usize>); 9] = [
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

/// One item of a right side.
#[derive(Clone, Debug)]
pub(super) enum Part {
    /// Matches one letter in this inclusive range.
    Letters(char, char),
    /// Matches the empty word, unless the next letter is in this inclusive range.
    Not(char, char),
    /// Holds an index into `Sketch::rules`.
    Nonterminal(usize),
    /// Matches any one of these sequences.
    Group(Vec<Vec<Part>>),
    /// Holds what is repeated, the least number of rounds, and the greatest if there is one.
    Repeat(Box<Part>, usize, Option<usize>),
}

#[derive(Clone, Debug)]
pub(super) struct Alternative {
    pub(super) parts: Vec<Part>,
    pub(super) weight: f64,
}

/// What the weights of a grammar's alternatives mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Weights {
    None,
    Cost,
    Probability,
}

/// A grammar in the tests' own form. `Display` writes it in the macro's notation.
#[derive(Clone, Debug)]
pub(super) struct Sketch {
    /// The alternatives of the nonterminals `N0`, `N1` and so on.
    pub(super) rules: Vec<Vec<Alternative>>,
    pub(super) starts: Vec<usize>,
    pub(super) weights: Weights,
}

/// Makes one grammar for each seed. Each comes with the generator that made it, from which a test
/// can go on to draw words.
pub(super) fn sketches(
    seeds: std::ops::Range<u64>,
    weights: Weights,
) -> impl Iterator<Item = (Sketch, StdRng)> {
    seeds.map(move |seed| {
        let mut rng = StdRng::seed_from_u64(seed);
        let count = rng.random_range(1..=5);
        let style = Style {
            nonterminal_count: count,
            is_plain: weights == Weights::Probability || rng.random_bool(0.5),
            terminal_share: pick(&[0.3, 0.5, 0.7], &mut rng),
        };
        let rules = (0..count).map(|_| style.alternatives(weights, &mut rng)).collect();
        let starts = if count > 1 && rng.random_bool(0.15) { vec![count - 1, 0] } else { vec![0] };
        (Sketch { rules, starts, weights }, rng)
    })
}

fn pick<T: Copy>(options: &[T], rng: &mut StdRng) -> T {
    options[rng.random_range(0..options.len())]
}

/// The choices that are made once for a whole grammar.
struct Style {
    nonterminal_count: usize,
    /// Whether the grammar has no groups and no repetitions.
    is_plain: bool,
    /// The chance that a simple part is a terminal rather than a nonterminal.
    terminal_share: f64,
}

impl Style {
    /// Draws the alternatives of one nonterminal. If they have probabilities, those add up to 1.
    fn alternatives(&self, weights: Weights, rng: &mut StdRng) -> Vec<Alternative> {
        let mut all = Vec::new();
        for _ in 0..rng.random_range(1..=4) {
            let parts = self.sequence(MAX_DEPTH, rng);
            all.push(Alternative { parts, weight: f64::from(rng.random_range(0..4)) });
        }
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

    /// Draws a sequence in which groups and repetitions nest at most `depth` deep.
    fn sequence(&self, depth: usize, rng: &mut StdRng) -> Vec<Part> {
        let length = pick(&SEQUENCE_LENGTHS, rng);
        (0..length).map(|_| self.part(depth, rng)).collect()
    }

    fn part(&self, depth: usize, rng: &mut StdRng) -> Part {
        if !self.is_plain && depth > 0 && rng.random_bool(0.25) {
            if rng.random_bool(0.4) {
                return Part::Group(
                    (0..rng.random_range(1..=2)).map(|_| self.sequence(depth - 1, rng)).collect(),
                );
            }
            let (min, max) = pick(&REPETITION_BOUNDS, rng);
            return Part::Repeat(Box::new(self.part(depth - 1, rng)), min, max);
        }
        if rng.random_bool(self.terminal_share) {
            let (low, high) = pick(&LETTER_RANGES, rng);
            return Part::Letters(low, high);
        }
        Part::Nonterminal(rng.random_range(0..self.nonterminal_count))
    }
}

impl Sketch {
    /// Inserts lookaheads such as `!'a'` at random places, at any depth.
    pub(super) fn add_lookahead(&mut self, rng: &mut StdRng) {
        let share = pick(&[0.08, 0.15, 0.3], rng);
        for alternative in self.rules.iter_mut().flatten() {
            add_lookahead(&mut alternative.parts, share, rng);
        }
    }

    /// Leaves each nonterminal only its uses of later ones.
    pub(super) fn remove_recursion(&mut self) {
        for (rule, alternatives) in self.rules.iter_mut().enumerate() {
            for alternative in alternatives {
                remove_recursion(&mut alternative.parts, rule);
            }
        }
    }
}

/// Replaces each use of `rule` or of an earlier nonterminal with letters.
fn remove_recursion(parts: &mut [Part], rule: usize) {
    for part in parts {
        match part {
            Part::Nonterminal(used) if *used <= rule => *part = Part::Letters('a', 'b'),
            Part::Group(choices) => choices.iter_mut().for_each(|c| remove_recursion(c, rule)),
            Part::Repeat(round, ..) => remove_recursion(std::slice::from_mut(round), rule),
            _ => {}
        }
    }
}

/// Inserts a lookahead at each place in `parts` and in their groups, with the chance `share`.
fn add_lookahead(parts: &mut Vec<Part>, share: f64, rng: &mut StdRng) {
    for place in (0..=parts.len()).rev() {
        let mut inner = parts.get_mut(place);
        while let Some(Part::Repeat(round, ..)) = inner {
            inner = Some(round);
        }
        if let Some(Part::Group(choices)) = inner {
            for choice in choices {
                add_lookahead(choice, share, rng);
            }
        }
        if rng.random_bool(share) {
            let (low, high) = pick(&FORBIDDEN_RANGES, rng);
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
        f.write_str(match self.weights {
            Weights::None => "",
            Weights::Cost => "#![weights(cost)] ",
            Weights::Probability => "#![weights(probability)] ",
        })?;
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

/// Returns every word over [`LETTERS`] up to a length, shortest first and then alphabetically.
pub(super) fn all_words(max_length: usize) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut from = 0;
    while words[from].len() < max_length {
        let stem = words[from].clone();
        words.extend(LETTERS.map(|letter| format!("{stem}{letter}")));
        from += 1;
    }
    words
}

/// Returns the word with a random letter written over one of its own, or added at its end.
pub(super) fn mutated(word: &str, rng: &mut StdRng) -> String {
    let mut letters: Vec<char> = word.chars().collect();
    let place = rng.random_range(0..=letters.len());
    letters.splice(place..letters.len().min(place + 1), [pick(&LETTERS, rng)]);
    letters.into_iter().collect()
}
