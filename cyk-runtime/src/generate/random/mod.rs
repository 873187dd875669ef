//! Draws random derivations of given lengths, from the top down.
//!
//! A draw first picks a length for the whole word. Each node then picks a rule that can derive its
//! length, and divides the length between its children, so no draw ever fails or starts again.
//! [`uniform`] and [`balanced`] are the two ways to make those choices.

mod balanced;
pub(crate) mod dice;
#[cfg(feature = "proptest")]
pub(crate) mod shrink;
mod token_text;
mod uniform;

use alloc::vec;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::lengths::Lengths;
use super::letters::{Code, Letters};
use super::usable::{Form, UsableGrammar};
use crate::recognize::setup::Setup;
use crate::support::limits::Limit;
use crate::tables::{Body, ClassId, SymbolId, TerminalId};
use balanced::Balanced;
use dice::Dice;
use token_text::preferred_text;
use uniform::Uniform;

/// One letter of a drawn word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Letter {
    code: Code,
    /// For a token of the lexer, this decides the token's text. The text thus stays the same while
    /// the rest of the word shrinks. Other letters have the seed 0.
    seed: u32,
}

/// A node of a derivation. A derivation is a list of its nodes in preorder, without the subtrees
/// that derive the empty word.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "proptest"), allow(dead_code, reason = "only shrinking reads the shape"))]
pub(crate) struct DerivationNode {
    symbol: SymbolId,
    depth: usize,
    /// The terminal and the letter drawn for it, if the node's rule is a terminal.
    letter: Option<(TerminalId, Letter)>,
}

/// Returns the word that a derivation derives.
pub(crate) fn word_of(nodes: &[DerivationNode]) -> Vec<Letter> {
    let mut word = Vec::new();
    for node in nodes {
        if let Some((_, letter)) = node.letter {
            word.push(letter);
        }
    }
    word
}

/// A node whose rule is still to be drawn.
struct PendingNode {
    symbol: SymbolId,
    /// How many letters the node must derive.
    length: u64,
    depth: usize,
}

/// All that is needed to draw words of some lengths from one grammar.
#[derive(Clone)]
pub(crate) struct Distribution<'t> {
    grammar: UsableGrammar<'t>,
    lengths: Lengths,
    /// The lengths that were asked for and have a word, ascending.
    pub(crate) wanted: Vec<u64>,
    /// It is `None` if draws are balanced, either by request or because counting costs too much.
    uniform: Option<Uniform>,
    balanced: Balanced,
}

impl<'t> Distribution<'t> {
    /// Whether no word of up to this length has been left out because of the lexer's modes.
    pub(crate) fn is_exact_up_to(&self, length: u64) -> bool {
        length <= self.grammar.exact_up_to
    }

    pub(crate) fn new(
        letters: &Letters<'t>,
        setup: &Setup<'_>,
        asked: RangeInclusive<usize>,
    ) -> Result<Self, Limit> {
        let budget = &mut setup.budget();
        let mut grammar = UsableGrammar::new(letters, setup.start, Form::Written, budget)?;
        if grammar.same_length_order().has_cycle() {
            // Nothing is uniform over infinitely many trees. The normal form has finitely many.
            grammar = UsableGrammar::new(letters, setup.start, Form::Normal, budget)?;
        }
        let mut lengths = Lengths::new(&grammar);
        lengths.settle(*asked.end() as u64, budget)?;
        let longest = lengths.longest(grammar.start).min(*asked.end() as u64);
        // A derivation has a node for each letter, and about as many inner nodes.
        budget.require(2 * u128::from(longest) * size_of::<DerivationNode>() as u128)?;
        let mut wanted = Vec::new();
        for length in *asked.start() as u64..=longest {
            budget.spend(1)?;
            if lengths.has(grammar.start, length) {
                budget.push(&mut wanted, length)?;
            }
        }
        let uniform = Uniform::new(&grammar, &lengths, longest, &mut setup.budget()).ok();
        Ok(Self { balanced: Balanced::new(&grammar), grammar, lengths, wanted, uniform })
    }

    /// Makes all later draws balanced.
    pub(crate) fn balance(&mut self) {
        self.uniform = None;
    }

    pub(crate) fn is_balanced(&self) -> bool {
        self.uniform.is_none()
    }

    /// Draws one of the wanted lengths with equal chances, and then a derivation of that length.
    pub(crate) fn draw(&self, dice: &mut Dice<'_>) -> Vec<DerivationNode> {
        let Self { grammar, lengths, .. } = self;
        let length = self.wanted[dice.below(self.wanted.len())];
        let mut pending = vec![PendingNode { symbol: grammar.start, length, depth: 0 }];
        let mut nodes = Vec::new();
        while let Some(PendingNode { symbol, length, depth }) = pending.pop() {
            if length == 0 {
                continue;
            }
            let (body, left_length) = match &self.uniform {
                Some(uniform) => uniform.choose(grammar, lengths, symbol, length, dice),
                None => self.balanced.choose(grammar, lengths, symbol, length, dice),
            };
            let child = |symbol, length| PendingNode { symbol, length, depth: depth + 1 };
            let mut letter = None;
            match body {
                Body::Empty => {}
                Body::Terminal(terminal) => {
                    letter = Some((terminal, self.draw_letter(grammar.matching(terminal), dice)));
                }
                Body::Unit(only) => pending.push(child(only, length)),
                Body::Binary(left, right) => {
                    pending.push(child(right, length - left_length));
                    pending.push(child(left, left_length));
                }
            }
            nodes.push(DerivationNode { symbol, depth, letter });
        }
        nodes
    }

    /// Draws a letter from the ranges with these indices.
    fn draw_letter(&self, ranges: &[usize], dice: &mut Dice<'_>) -> Letter {
        let code = dice.letter(&self.grammar.letters, ranges);
        let seed = if self.grammar.texts.is_some() { dice.bits() as u32 } else { 0 };
        Letter { code, seed }
    }

    /// Draws a word, and inserts, replaces or deletes one letter. The result may still be in the
    /// language.
    pub(crate) fn draw_edited(&self, dice: &mut Dice<'_>) -> Vec<Letter> {
        let mut word = word_of(&self.draw(dice));
        let range_count = self.grammar.letters.ranges.len();
        let mut letter = None;
        if range_count > 0 {
            let range = dice.below(range_count);
            letter = Some(self.draw_letter(&[range], dice));
        }
        // The three edits are an insertion, a replacement and a deletion.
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

    /// Turns a word into input. Returns `None` if no text reads as the word's tokens, which can
    /// only happen to an edited word.
    pub(crate) fn spell(&self, word: &[Letter]) -> Option<Vec<Code>> {
        let Some(texts) = &self.grammar.texts else {
            return Some(word.iter().map(|letter| letter.code).collect());
        };
        let ranges_by_class = texts.characters.by_class();
        let mut tokens = Vec::new();
        let mut preferred = Vec::new();
        for letter in word {
            let token = ClassId(letter.code);
            tokens.push(token);
            preferred.push(preferred_text(texts, &ranges_by_class, token, letter.seed));
        }
        let preferred: Vec<&[Code]> = preferred.iter().map(Vec::as_slice).collect();
        texts.spell_preferring(&tokens, &preferred)
    }
}
