//! Draws derivations of given lengths, from the top down.

mod balanced;
pub(crate) mod dice;
#[cfg(feature = "proptest")]
pub(crate) mod shrink;
mod uniform;
mod wishes;

use alloc::vec;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::lengths::Lengths;
use super::letters::{Code, Letters};
use super::usable::{Form, Usable};
use crate::recognize::setup::Setup;
use crate::support::limits::Limit;
use crate::tables::{Body, ClassId, SymbolId, TerminalId};
use balanced::Balanced;
use dice::Dice;
use uniform::Uniform;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Letter {
    code: Code,
    /// For a token of the lexer: what decides its text, so that shrinking the rest leaves it be.
    seed: u32,
}

/// A node of a derivation that is listed in preorder, without its empty subtrees.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "proptest"), allow(dead_code, reason = "only shrinking reads the shape"))]
pub(crate) struct Step {
    symbol: SymbolId,
    depth: usize,
    letter: Option<(TerminalId, Letter)>,
}

pub(crate) fn word_of(steps: &[Step]) -> Vec<Letter> {
    steps.iter().filter_map(|step| Some(step.letter?.1)).collect()
}

#[derive(Clone)]
pub(crate) struct Distribution<'t> {
    usable: Usable<'t>,
    lengths: Lengths,
    /// The lengths asked for that have a word.
    pub(crate) wanted: Vec<u64>,
    /// Without this, draws are balanced.
    uniform: Option<Uniform>,
    balanced: Balanced,
}

impl<'t> Distribution<'t> {
    pub(crate) fn new(
        letters: &Letters<'t>,
        setup: &Setup<'_>,
        asked: RangeInclusive<usize>,
    ) -> Result<Self, Limit> {
        let budget = &mut setup.budget();
        let mut usable = Usable::new(letters, setup.start, Form::Written, budget)?;
        if usable.same_length_order().has_cycle() {
            // Nothing is uniform over infinitely many trees. The normal form has finitely many.
            usable = Usable::new(letters, setup.start, Form::Normal, budget)?;
        }
        let (mut lengths, mut wanted) = (Lengths::new(&usable), Vec::new());
        lengths.settle(*asked.end() as u64, budget)?;
        let longest = lengths.longest(usable.start).min(*asked.end() as u64);
        // A derivation has a step for each letter, and about as many above those.
        budget.require(2 * u128::from(longest) * size_of::<Step>() as u128)?;
        for length in *asked.start() as u64..=longest {
            budget.spend(1)?;
            if lengths.has(usable.start, length) {
                budget.push(&mut wanted, length)?;
            }
        }
        let uniform = Uniform::new(&usable, &lengths, longest, &mut setup.budget()).ok();
        Ok(Self { balanced: Balanced::new(&usable), usable, lengths, wanted, uniform })
    }

    pub(crate) fn balance(&mut self) {
        self.uniform = None;
    }

    pub(crate) fn is_balanced(&self) -> bool {
        self.uniform.is_none()
    }

    /// A length with equal chances, then a derivation of it.
    pub(crate) fn draw(&self, dice: &mut Dice<'_>) -> Vec<Step> {
        let (usable, lengths, mut steps) = (&self.usable, &self.lengths, Vec::new());
        let mut pending = vec![(usable.start, self.wanted[dice.below(self.wanted.len())], 0)];
        while let Some((symbol, length, depth)) = pending.pop() {
            if length == 0 {
                continue;
            }
            let (body, first) = match &self.uniform {
                Some(uniform) => uniform.choose(usable, lengths, (symbol, length), dice),
                None => self.balanced.choose(usable, lengths, (symbol, length), dice),
            };
            let (mut letter, below) = (None, depth + 1);
            match body {
                Body::Empty => {}
                Body::Terminal(t) => letter = Some((t, self.draw_letter(usable.matching(t), dice))),
                Body::Unit(child) => pending.push((child, length, below)),
                Body::Binary(left, right) => {
                    pending.extend([(right, length - first, below), (left, first, below)]);
                }
            }
            steps.push(Step { symbol, depth, letter });
        }
        steps
    }

    fn draw_letter(&self, runs: &[usize], dice: &mut Dice<'_>) -> Letter {
        let code = dice.letter(&self.usable.letters, runs);
        Letter { code, seed: if self.usable.texts.is_some() { dice.0() as u32 } else { 0 } }
    }

    /// A word with one letter inserted, deleted or replaced. It may still be in the language.
    pub(crate) fn draw_edited(&self, dice: &mut Dice<'_>) -> Vec<Letter> {
        let mut word = word_of(&self.draw(dice));
        let run_count = self.usable.letters.runs.len();
        let letter = (run_count > 0).then(|| self.draw_letter(&[dice.below(run_count)], dice));
        let (removed, inserted) = match dice.below(3) {
            _ if word.is_empty() => (0, letter),
            0 => (0, letter),
            1 => (1, letter),
            _ => (1, None),
        };
        let place = dice.below(word.len() + 1 - removed);
        word.splice(place..place + removed, inserted);
        word
    }

    /// The word as input. Only an edited one may have no text.
    pub(crate) fn spell(&self, word: &[Letter]) -> Option<Vec<Code>> {
        let codes = word.iter().map(|letter| letter.code);
        let Some(texts) = &self.usable.texts else { return Some(codes.collect()) };
        let (tokens, by_class) = (Vec::from_iter(codes.map(ClassId)), texts.characters.by_class());
        let wish =
            |letter: &Letter| wishes::wish(texts, &by_class, ClassId(letter.code), letter.seed);
        let wishes: Vec<Vec<Code>> = word.iter().map(wish).collect();
        texts.spell_as(&tokens, &Vec::from_iter(wishes.iter().map(Vec::as_slice)))
    }
}
