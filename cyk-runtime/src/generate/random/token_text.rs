//! Draws varied texts for tokens, so that not every name in a sample is `a`.

use alloc::vec::Vec;

use super::dice::Dice;
use crate::generate::letters::Code;
use crate::generate::ordering::sort;
use crate::generate::texts::Texts;
use crate::support::int::to_usize;
use crate::tables::ClassId;

/// A token has at most this many random characters. The simplest ending that completes the token
/// follows them.
const MAX_CHARACTERS: usize = 12;

/// Returns how the token's text should begin, for [`Texts::spell_preferring`].
///
/// The text is a random walk through the lexer that keeps to states from which the token can still
/// be finished. The seed alone decides the walk, and seed 0 gives the token's simplest text.
/// `ranges_by_class` has the ranges of each class of characters.
///
/// In a huge lexer, [`Texts::tokens_ahead`] may list too much, so the walk can stray. The search
/// then spells the token without regard to this text.
pub(super) fn preferred_text(
    texts: &Texts<'_>,
    ranges_by_class: &[Vec<usize>],
    token: ClassId,
    seed: u32,
) -> Vec<Code> {
    if seed == 0 {
        return texts.simplest(token).to_vec();
    }
    let mut state = u64::from(seed);
    let dice = &mut Dice(&mut || split_mix_64(&mut state));
    let mut text = Vec::new();
    let mut node = texts.home(token);
    for _ in 0..=dice.below(MAX_CHARACTERS) {
        // A move is a next node, with a range of characters that leads there.
        let mut moves = Vec::new();
        for edge in &texts.nodes[to_usize(node)].edges {
            let stays_in_token = text.is_empty() || edge.ended_token.is_none();
            if stays_in_token && texts.tokens_ahead(edge.to).contains(&token) {
                for &range in &ranges_by_class[edge.class.index()] {
                    moves.push((edge.to, range));
                }
            }
        }
        if moves.is_empty() {
            break;
        }
        // Each next node is as likely as another, so an escape is as likely as a plain character.
        sort(&mut moves);
        (node, _) = dice.pick_by(&moves, |&(to, _)| to);
        let mut ranges = Vec::new();
        for (to, range) in moves {
            if to == node {
                ranges.push(range);
            }
        }
        text.push(dice.letter(&texts.characters, &ranges));
    }
    text
}

/// Returns the next number of the generator SplitMix64.
fn split_mix_64(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*state ^ (*state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ (mixed >> 31)
}
