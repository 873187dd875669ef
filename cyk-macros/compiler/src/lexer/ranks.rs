//! Decides between the kinds of token that match the same text.
//!
//! The kinds with the best rank win. Where lex would take the first of several winners, we keep
//! them all: they *tie*, and become one class of tokens that the grammar may read as any of them.
//!
//! ```text
//! "if"     #[token] Name -> ['a'..='z']+;     #[token] Hex -> ['0'..='9' | 'a'..='f']+;
//!
//! text   kinds that match   outcome
//! if     "if", Name         the class of "if", as a literal beats a rule
//! x      Name               the class of Name
//! face   Name, Hex          a new class for Name and Hex
//! ```

use cyk_runtime::__private::{ClassId, Outcome, to_u32, to_usize};

use super::kinds::Kinds;
use crate::finite::Ending;
use crate::support::interner::Interner;

/// Begins the list of a colour whose states are yet to become traps. No encoded outcome is 0.
const WITH_COUNTS: u32 = 0;

/// The decisions for all the states of the lexer, which are collected while its DFA is built.
pub(super) struct Ranking {
    character_class_count: usize,
    /// By class of tokens: its kinds. Class 0 has none, class `n + 1` has kind `n` alone, and the
    /// classes of several tied kinds come last. Skipped kinds have no class.
    pub(super) token_classes: Interner,
    /// A *colour* is a number that the DFA states with the same outcomes share (see
    /// [`Self::colour`]). By colour: the encoded [`Outcome`] of a text that ends in such a state.
    /// If a `!x` makes that depend on what follows, there is one outcome for each class of
    /// characters, and then one for the end of the input.
    pub(super) outcomes: Interner,
    /// By kind: whether it is among the winners for some text.
    pub(super) ever_wins: Vec<bool>,
    /// Each set of kinds that match the same text, whether they win or not. A set is ascending.
    pub(super) matching_sets: Interner,
}

impl Ranking {
    pub(super) fn new(kinds: &Kinds, character_class_count: usize) -> Self {
        let mut token_classes = Interner::default();
        token_classes.intern(&[]);
        for kind in 0..to_u32(kinds.unskipped().len()) {
            token_classes.intern(&[kind]);
        }
        // Colour 0 is for the states that are not final.
        let mut outcomes = Interner::default();
        outcomes.intern(&[Outcome::None.encode()]);
        Self {
            character_class_count,
            token_classes,
            outcomes,
            ever_wins: vec![false; kinds.all.len()],
            matching_sets: Interner::default(),
        }
    }

    /// Returns the colour for a state of the DFA. That state is a set of NFA states, and `reached`
    /// lists the ones where a token can end, as positions in `endings`. An ending's `tag` is its
    /// kind, and its `not_before` lists the classes of characters that a `!x` forbids after the
    /// token. States with the same outcomes get the same colour.
    ///
    /// The tags after the kinds stand for the *counts* of [`super::traps`], in order.
    pub(super) fn colour(&mut self, reached: &[u32], endings: &[Ending], kinds: &Kinds) -> u32 {
        let mut tokens = Vec::new();
        let mut counts = Vec::new();
        for &ending in reached {
            match endings[to_usize(ending)].tag.checked_sub(to_u32(kinds.all.len())) {
                Some(count) => counts.push(count),
                None => tokens.push(ending),
            }
        }
        let colour = self.colour_of_tokens(&tokens, endings, kinds);
        if counts.is_empty() {
            return colour;
        }
        self.outcomes.intern(&[&[WITH_COUNTS, colour], &counts[..]].concat()).0
    }

    fn colour_of_tokens(&mut self, reached: &[u32], endings: &[Ending], kinds: &Kinds) -> u32 {
        let looks_ahead =
            reached.iter().any(|&ending| !endings[to_usize(ending)].not_before.is_empty());
        // The end of the input counts as one more class, which no `!x` forbids.
        let end_of_input = to_u32(self.character_class_count);
        // Without a `!x` the next character makes no difference, so one outcome is enough.
        let first = if looks_ahead { 0 } else { end_of_input };
        let mut outcomes = Vec::new();
        for next_class in first..=end_of_input {
            let mut matching = Vec::new();
            for &ending in reached {
                let ending = &endings[to_usize(ending)];
                if ending.not_before.binary_search(&next_class).is_err() {
                    matching.push(ending.tag);
                }
            }
            outcomes.push(self.decide(matching, kinds).encode());
        }
        self.outcomes.intern(&outcomes).0
    }

    /// Returns the outcome of a text that just these kinds match, and updates `matching_sets` and
    /// `ever_wins`.
    fn decide(&mut self, mut matching: Vec<u32>, kinds: &Kinds) -> Outcome {
        matching.sort_unstable();
        matching.dedup();
        self.matching_sets.intern(&matching);
        let winners = kinds.winners(&matching);
        for &kind in &winners {
            self.ever_wins[to_usize(kind)] = true;
        }
        // Only the first winner is examined. If one of several has `#[token(then = ..)]`,
        // `checks::check_overlaps` reports an error. If several skipped rules tie, the engines see
        // none of them, so any will do.
        match winners.first().map_or(Outcome::None, |&first| kinds.outcome(first)) {
            Outcome::Token(_) => Outcome::Token(ClassId(self.token_classes.intern(&winners).0)),
            outcome => outcome,
        }
    }

    /// Returns the outcome of a text that would have `outcome`, if `kind` did not match it too.
    pub(super) fn join(&mut self, outcome: Outcome, kind: u32, kinds: &Kinds) -> Outcome {
        let mut matching = match outcome {
            Outcome::Token(class) => self.token_classes.get(class.0).to_vec(),
            _ => (0..to_u32(kinds.all.len())).filter(|&it| kinds.outcome(it) == outcome).collect(),
        };
        matching.push(kind);
        self.decide(matching, kinds)
    }

    /// If counts begin in the states of this colour, returns the colour that those states would
    /// have without them, and the numbers of the counts.
    pub(super) fn counts_in(&self, colour: u32) -> Option<(u32, &[u32])> {
        match self.outcomes.get(colour) {
            [WITH_COUNTS, plain_colour, counts @ ..] => Some((*plain_colour, counts)),
            _ => None,
        }
    }

    /// Returns, for each class of several kinds, the class of the first of them.
    pub(super) fn first_of_ties(&self, kinds: &Kinds) -> Vec<u32> {
        let ties = to_u32(kinds.unskipped().len() + 1)..to_u32(self.token_classes.len());
        ties.map(|tie| self.token_classes.get(tie)[0] + 1).collect()
    }
}

/// Returns, for each kind with `#[token(then = ..)]`, the encoded outcome that applies once that
/// function has found the end of the token.
pub(super) fn extended_outcomes(kinds: &Kinds) -> Vec<u32> {
    let extended = (0..).zip(&kinds.all).filter(|(_, kind)| kind.extender.is_some());
    extended.map(|(number, _)| kinds.finished_outcome(number).encode()).collect()
}
