//! Decides between the kinds that match one text.

use cyk_runtime::__private::{ClassId, Outcome, to_u32, to_usize};

use super::kinds::{Kinds, Rank};
use super::nfa::Ending;
use crate::support::interner::Interner;

pub(super) struct Ranking {
    character_class_count: usize,
    /// By class of tokens: its kinds. First none, then each kind alone, then those that tie.
    pub(super) classes: Interner,
    /// By colour: the encoded outcome. If that depends on what follows, there is one for each class
    /// of characters and then one for the end.
    pub(super) outcomes: Interner,
    /// By kind: whether it is ever among the winners.
    pub(super) wins: Vec<bool>,
    /// Each set of kinds that match one text, ascending.
    pub(super) rivals: Interner,
}

impl Ranking {
    pub(super) fn new(kinds: &Kinds, character_class_count: usize) -> Self {
        let (mut classes, mut outcomes) = (Interner::default(), Interner::default());
        classes.intern(&[]);
        for kind in 0..to_u32(kinds.read_count()) {
            classes.intern(&[kind]);
        }
        outcomes.intern(&[Outcome::None.encode()]);
        let (wins, rivals) = (vec![false; kinds.all.len()], Interner::default());
        Self { character_class_count, classes, outcomes, wins, rivals }
    }

    /// The colour of a state that has these tags.
    pub(super) fn colour(&mut self, tags: &[u32], endings: &[Ending], kinds: &Kinds) -> u32 {
        let endings = || tags.iter().map(|&tag| &endings[to_usize(tag)]);
        let looks_ahead = endings().any(|ending| !ending.not_before.is_empty());
        let end = to_u32(self.character_class_count);
        let mut outcomes = Vec::new();
        for next in if looks_ahead { 0 } else { end }..=end {
            let fitting =
                endings().filter(|ending| ending.not_before.binary_search(&next).is_err());
            outcomes.push(self.winner(fitting.map(|ending| ending.root).collect(), kinds).encode());
        }
        self.outcomes.intern(&outcomes).0
    }

    fn winner(&mut self, mut matching: Vec<u32>, kinds: &Kinds) -> Outcome {
        matching.sort_unstable();
        matching.dedup();
        self.rivals.intern(&matching);
        let rank = |&kind: &u32| kinds.all[to_usize(kind)].rank;
        let Some(best) = matching.iter().map(rank).min() else { return Outcome::None };
        matching.retain(|kind| rank(kind) == best);
        matching.iter().for_each(|&kind| self.wins[to_usize(kind)] = true);
        let first = &kinds.all[to_usize(matching[0])];
        match (first.extender, first.variant) {
            (Some(number), _) => Outcome::Then(number),
            (None, Some(rule)) if best == Rank::Skip => Outcome::Skip(rule),
            _ => Outcome::Token(ClassId(self.classes.intern(&matching).0)),
        }
    }
}
