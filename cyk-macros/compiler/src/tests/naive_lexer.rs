//! Random sets of tokens, and a naive lexer that tries each token's expression as it is written. It
//! shares no code with the product.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use rand::RngExt;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;

/// The alphabet of the tests. Its characters take one, two and three bytes in UTF-8.
pub(super) const LETTERS: [char; 5] = ['a', 'b', 'c', 'é', '猫'];

/// The right side of a token rule. It prints in the macro's notation.
enum Regex {
    Class {
        letters: Vec<char>,
        is_negated: bool,
    },
    /// `![..]`.
    Not(Vec<char>),
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat {
        item: Box<Regex>,
        min: usize,
        max: Option<usize>,
    },
    /// `x+ % separator`.
    List(Box<Regex>, char),
    /// `x - y`.
    Difference(Box<Regex>, Box<Regex>),
    Until(Box<Regex>),
    Nested(Vec<char>, Vec<char>),
}

impl Regex {
    /// Returns an expression that cannot be empty. It may hold `!x` only if `looks_ahead` is set,
    /// and never does within `x - y` or `Until<x>`.
    fn random(depth: usize, looks_ahead: bool, rng: &mut StdRng) -> Self {
        let letters = |rng: &mut StdRng| {
            let count = rng.random_range(1..=2);
            LETTERS.sample(rng, count).copied().collect()
        };
        let part = |rng: &mut StdRng| Self::random(depth - 1, looks_ahead, rng);
        let operand = |rng: &mut StdRng| Box::new(Self::random(depth - 1, false, rng));
        match if depth == 0 { 0 } else { rng.random_range(0..14) } {
            0..=1 => Self::Class { letters: letters(rng), is_negated: rng.random_bool(0.15) },
            2..=3 if looks_ahead => Self::Sequence(vec![part(rng), Self::Not(letters(rng))]),
            2..=6 => Self::Sequence(vec![part(rng), part(rng)]),
            7 => Self::Choice(vec![part(rng), part(rng)]),
            8..=10 => {
                let bounds = [(0, None), (1, None), (0, Some(1)), (2, Some(3))];
                let (min, max) = *bounds.choose(rng).unwrap();
                let repeated = Self::Repeat { item: Box::new(part(rng)), min, max };
                Self::Sequence(vec![repeated, Self::random(0, false, rng)])
            }
            11 => Self::List(Box::new(part(rng)), *LETTERS.choose(rng).unwrap()),
            12 => Self::Difference(operand(rng), operand(rng)),
            _ => Self::Until(operand(rng)),
        }
    }

    /// Returns an expression that has `Nested<open, close>` in a last place.
    fn random_around(open: &str, close: &str, rng: &mut StdRng) -> Self {
        let nested = Self::Nested(open.chars().collect(), close.chars().collect());
        match rng.random_range(0..4) {
            0 => Self::Sequence(vec![Self::random(1, true, rng), nested]),
            1 => Self::Choice(vec![Self::random(1, true, rng), nested]),
            _ => nested,
        }
    }

    /// Returns the positions where a match from any of the starts can end.
    fn ends(&self, text: &[char], starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        let each_start = starts.iter().copied();
        let ends_from = |regex: &Self, start| regex.ends(text, &BTreeSet::from([start]));
        match self {
            Self::Class { letters, is_negated } => each_start
                .filter(|&at| text.get(at).is_some_and(|c| letters.contains(c) != *is_negated))
                .map(|at| at + 1)
                .collect(),
            Self::Not(letters) => {
                each_start.filter(|&at| text.get(at).is_none_or(|c| !letters.contains(c))).collect()
            }
            Self::Sequence(parts) => parts.iter().fold(starts.clone(), |at, x| x.ends(text, &at)),
            Self::Choice(parts) => parts.iter().flat_map(|x| x.ends(text, starts)).collect(),
            Self::Repeat { item, min, max } => {
                let mut rounds = (0..*min).fold(starts.clone(), |at, _| item.ends(text, &at));
                let mut all = rounds.clone();
                for _ in *min..max.unwrap_or(usize::MAX) {
                    rounds = &item.ends(text, &rounds) - &all;
                    if rounds.is_empty() {
                        break;
                    }
                    all.extend(&rounds);
                }
                all
            }
            Self::List(item, separator) => {
                let mut all = BTreeSet::new();
                let mut last = item.ends(text, starts);
                while !last.is_empty() {
                    all.extend(&last);
                    let separator = Self::Class { letters: vec![*separator], is_negated: false };
                    let after = separator.ends(text, &last);
                    last = &item.ends(text, &after) - &all;
                }
                all
            }
            Self::Difference(kept, removed) => each_start
                .flat_map(|start| &ends_from(kept, start) - &ends_from(removed, start))
                .collect(),
            Self::Until(end) => each_start
                .filter_map(|start| end.ends(text, &(start..=text.len()).collect()).pop_first())
                .collect(),
            Self::Nested(open, close) => {
                each_start.filter_map(|start| end_of_nested(text, start, open, close)).collect()
            }
        }
    }
}

/// Returns the end of the `close` that balances an `open` at `start`.
fn end_of_nested(text: &[char], start: usize, open: &[char], close: &[char]) -> Option<usize> {
    let mut rest = text[start..].strip_prefix(open)?;
    let mut depth = 1;
    while depth > 0 {
        let literals = [(open, 1), (close, -1)].into_iter();
        let fitting = literals.filter(|(literal, _)| rest.starts_with(literal));
        let longest = fitting.map(|(literal, change)| (literal.len(), change)).max();
        let (length, change) = longest.unwrap_or((1, 0));
        rest = rest.get(length..)?;
        depth += change;
    }
    Some(text.len() - rest.len())
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let class = |letters: &[char]| join(letters.iter().map(|c| format!("{c:?}")), " | ");
        match self {
            Self::Class { letters, is_negated: false } => write!(f, "[{}]", class(letters)),
            Self::Class { letters, is_negated: true } => write!(f, "[^{}]", class(letters)),
            Self::Not(letters) => write!(f, "![{}]", class(letters)),
            Self::Sequence(parts) => write!(f, "({})", join(parts, " ")),
            Self::Choice(parts) => write!(f, "({})", join(parts, " | ")),
            Self::Repeat { item, min, max: None } => write!(f, "({item}{{{min},}})"),
            Self::Repeat { item, min, max: Some(max) } => write!(f, "({item}{{{min},{max}}})"),
            Self::List(item, separator) => write!(f, "({item}+ % {separator:?})"),
            Self::Difference(kept, removed) => write!(f, "({kept} - {removed})"),
            Self::Until(end) => write!(f, "Until<{end}>"),
            Self::Nested(open, close) => {
                write!(f, "Nested<{:?}, {:?}>", String::from_iter(open), String::from_iter(close))
            }
        }
    }
}

fn join(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

const MODES: [&str; 3] = ["default", "one", "two"];

/// A token rule or a skipped rule. Modes are indices into `MODES`.
struct Rule {
    regex: Regex,
    modes: Vec<usize>,
    pops: bool,
    pushes: Option<usize>,
}

impl Rule {
    fn in_default_mode(regex: Regex) -> Self {
        Self { regex, modes: vec![0], pops: false, pushes: None }
    }

    /// Returns the attribute that says all this.
    fn attribute(&self) -> String {
        if self.modes == [0] && !self.pops && self.pushes.is_none() {
            return "#[token]".into();
        }
        let modes = self.modes.iter().map(|&mode| format!("mode = {}", MODES[mode]));
        let pop = self.pops.then(|| "pop".into());
        let push = self.pushes.map(|mode| format!("push = {}", MODES[mode]));
        format!("#[token({})]", join(modes.chain(pop).chain(push), ", "))
    }
}

/// All that a lexer looks for. The rules are named `T0`, `T1` and so on, and the skips `K0`, `K1`.
pub(super) struct Tokens {
    literals: Vec<String>,
    rules: Vec<Rule>,
    skips: Vec<Rule>,
    /// The two literals of each `Nested` among those.
    brackets: Vec<[String; 2]>,
}

/// What the naive lexer has read in one go.
#[derive(Debug, PartialEq)]
pub(super) struct Piece {
    pub(super) bytes: Range<usize>,
    pub(super) winner: Winner,
}

#[derive(Debug, PartialEq)]
pub(super) enum Winner {
    Literal,
    /// The token rules that tie.
    Rules(Vec<usize>),
    /// The first of the skips that tie.
    Skip(usize),
    /// Nothing matches, and the piece is one character.
    Nothing,
}

/// A piece that the rules see.
pub(super) struct Token {
    pub(super) bytes: Range<usize>,
    /// The token rules that tie for it. A literal has none.
    pub(super) rules: Vec<usize>,
}

impl Tokens {
    /// Returns tokens that have neither modes nor `Nested`.
    pub(super) fn random(rng: &mut StdRng) -> Self {
        let mut literals: Vec<String> =
            (0..rng.random_range(0..3)).map(|_| random_text(1..4, rng)).collect();
        literals.dedup();
        let rule = |depth, rng: &mut StdRng| Rule::in_default_mode(Regex::random(depth, true, rng));
        let rules = (0..rng.random_range(1..4)).map(|_| rule(3, rng)).collect();
        let skips = (0..rng.random_range(0..3)).map(|_| rule(2, rng)).collect();
        Self { literals, rules, skips, brackets: Vec::new() }
    }

    /// Returns tokens that have modes, or `Nested`, or both.
    pub(super) fn random_with_stack(rng: &mut StdRng) -> Self {
        let mut tokens = Self::random(rng);
        let (has_modes, has_nested) =
            *[(true, false), (false, true), (true, true)].choose(rng).unwrap();
        if has_nested {
            tokens.add_nested(rng);
        }
        if has_modes {
            tokens.add_modes(rng);
        }
        tokens
    }

    fn add_nested(&mut self, rng: &mut StdRng) {
        let mut pair = [(); 2].map(|()| random_text(1..3, rng));
        for _ in 0..rng.random_range(1..=3) {
            // Two `Nested` that share a literal often match the same text.
            if rng.random_bool(0.6) {
                pair[rng.random_range(0..2)] = random_text(1..4, rng);
            }
            let rules = if rng.random_bool(0.6) { &mut self.rules } else { &mut self.skips };
            rules.push(Rule::in_default_mode(Regex::random_around(&pair[0], &pair[1], rng)));
            self.brackets.push(pair.clone());
        }
    }

    fn add_modes(&mut self, rng: &mut StdRng) {
        let count = rng.random_range(2..=MODES.len());
        let all: Vec<usize> = (0..count).collect();
        for rule in self.rules.iter_mut().chain(&mut self.skips) {
            let mode_count = rng.random_range(1..=count);
            rule.modes = all.sample(rng, mode_count).copied().collect();
            rule.pops = rng.random_bool(0.15);
            rule.pushes = all.choose(rng).copied().filter(|_| rng.random_bool(0.15));
        }
        // These make sure that each mode is entered and can be left.
        for mode in 1..count {
            let mut short = || Regex::random(rng.random_range(0..2), true, rng);
            let entry =
                Rule { regex: short(), modes: vec![mode - 1], pops: false, pushes: Some(mode) };
            let exit = Rule { regex: short(), modes: vec![mode], pops: true, pushes: None };
            self.rules.extend([entry, exit]);
        }
    }

    /// Returns a text as [`random_text`] does, but with brackets if there is a `Nested`.
    pub(super) fn random_text(&self, pieces: Range<usize>, rng: &mut StdRng) -> String {
        let Some([open, close]) = self.brackets.choose(rng) else {
            return random_text(pieces, rng);
        };
        let mut text = String::new();
        for _ in 0..rng.random_range(pieces) {
            // A long run of brackets is needed for a count that leaves marks for later ones.
            let depth = if rng.random_bool(0.05) { 40 } else { rng.random_range(1..5) };
            text += &match rng.random_range(0..6) {
                0 => open.repeat(depth),
                1 => close.repeat(depth),
                2 | 3 => open.repeat(depth) + &random_text(0..3, rng) + &close.repeat(depth),
                _ => random_text(1..2, rng),
            };
        }
        text
    }

    /// Whether there are modes or a `Nested`.
    pub(super) fn has_stack(&self) -> bool {
        !self.brackets.is_empty() || self.rules.iter().any(|rule| rule.pushes.is_some())
    }

    pub(super) fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// Returns each kind of token, as a plain rule names it.
    pub(super) fn names(&self) -> Vec<String> {
        let rules = (0..self.rules.len()).map(|number| format!("T{number}"));
        rules.chain(self.literals.iter().map(|literal| format!("{literal:?}"))).collect()
    }

    /// Returns a grammar with the rule `S -> start`, these tokens, and then the rules in `others`.
    /// The token rules are its nonterminals from 1 on.
    pub(super) fn source(&self, start: &str, others: &str) -> String {
        let skips = join((0..self.skips.len()).map(|number| format!("K{number}")), ", ");
        let mut source = if skips.is_empty() { skips } else { format!("#![skip({skips})] ") };
        if self.has_stack() {
            source += "#![allow(unproductive)] ";
        }
        source += &format!("S -> {start};");
        for (number, rule) in self.rules.iter().enumerate() {
            source += &format!(" {} T{number} -> {};", rule.attribute(), rule.regex);
        }
        for (number, skip) in self.skips.iter().enumerate() {
            // A skipped rule needs no bare `#[token]`.
            let attribute = skip.attribute().replace("#[token]", "");
            source += &format!(" {attribute} K{number} -> {};", skip.regex);
        }
        source + others
    }

    /// This is the naive lexer.
    pub(super) fn pieces(&self, text: &str) -> Vec<Piece> {
        let characters: Vec<char> = text.chars().collect();
        let offset = |at: usize| characters[..at].iter().map(|c| c.len_utf8()).sum::<usize>();
        let mut pieces = Vec::new();
        let mut stack = Vec::new();
        let mut start = 0;
        while start < characters.len() {
            let mode = stack.last().copied().unwrap_or(0);
            let longest = |rule: &Rule| {
                let starts = rule.modes.contains(&mode).then_some(start);
                rule.regex.ends(&characters, &starts.into_iter().collect()).pop_last()
            };
            let rest = &text[offset(start)..];
            let fitting =
                self.literals.iter().filter(|literal| mode == 0 && rest.starts_with(*literal));
            let literal = fitting.map(|literal| start + literal.chars().count()).max();
            let rules: Vec<_> = self.rules.iter().map(longest).collect();
            let skips: Vec<_> = self.skips.iter().map(longest).collect();
            let end = *rules.iter().chain(&skips).chain([&literal]).max().unwrap();
            let tied: Vec<usize> = (0..rules.len()).filter(|&rule| rules[rule] == end).collect();
            let (winner, rule) = if end.is_none() {
                (Winner::Nothing, None)
            } else if literal == end {
                (Winner::Literal, None)
            } else if let Some(&first) = tied.first() {
                (Winner::Rules(tied), Some(&self.rules[first]))
            } else {
                let skip = skips.iter().position(|&skip| skip == end).unwrap();
                (Winner::Skip(skip), Some(&self.skips[skip]))
            };
            if let Some(rule) = rule {
                stack.truncate(stack.len().saturating_sub(rule.pops.into()));
                stack.extend(rule.pushes);
            }
            let end = end.unwrap_or(start + 1);
            pieces.push(Piece { bytes: offset(start)..offset(end), winner });
            start = end;
        }
        pieces
    }

    /// Returns the tokens, or the first offset at which nothing matches.
    pub(super) fn cut(&self, text: &str) -> Result<Vec<Token>, usize> {
        let mut tokens = Vec::new();
        for Piece { bytes, winner } in self.pieces(text) {
            match winner {
                Winner::Literal => tokens.push(Token { bytes, rules: Vec::new() }),
                Winner::Rules(rules) => tokens.push(Token { bytes, rules }),
                Winner::Skip(_) => {}
                Winner::Nothing => return Err(bytes.start),
            }
        }
        Ok(tokens)
    }
}

/// Returns a text with a number of pieces in this range. A piece is mostly one letter. If there may
/// be more than three, some are long runs, so that the lexer reads far before it falls back.
pub(super) fn random_text(pieces: Range<usize>, rng: &mut StdRng) -> String {
    let has_runs = pieces.end > 4;
    let piece = |rng: &mut StdRng| {
        let letters: String = LETTERS.sample(rng, if has_runs { 2 } else { 1 }).collect();
        match rng.random_range(0..20) {
            0 if has_runs => letters.repeat(20),
            1 if has_runs => letters.chars().take(1).collect::<String>().repeat(40),
            _ => letters.chars().take(1).collect(),
        }
    };
    (0..rng.random_range(pieces)).map(|_| piece(rng)).collect()
}
