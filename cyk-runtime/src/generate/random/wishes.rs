//! Varied texts for tokens.

use alloc::vec::Vec;

use super::dice::Dice;
use crate::generate::letters::Code;
use crate::generate::ordering::sort;
use crate::generate::texts::Texts;
use crate::support::int::to_usize;
use crate::tables::ClassId;

/// The most random characters in a token. The simplest ending that completes it follows them.
const MAX_CHARACTERS: usize = 12;

/// How the token's text should begin: a random walk through the lexer, which the seed decides.
/// Seed 0 is for the simplest text.
pub(super) fn wish(
    texts: &Texts<'_>,
    by_class: &[Vec<usize>],
    token: ClassId,
    seed: u32,
) -> Vec<Code> {
    if seed == 0 {
        return texts.simplest(token).to_vec();
    }
    // The generator SplitMix64.
    let mut state = u64::from(seed);
    let mut next_number = || {
        state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (state ^ (state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    };
    let dice = &mut Dice(&mut next_number);
    let (mut text, mut node) = (Vec::new(), 0);
    for _ in 0..=dice.below(MAX_CHARACTERS) {
        let mut moves = Vec::new();
        for edge in &texts.nodes[to_usize(node)].edges {
            if (node == 0 || edge.ends.is_none()) && texts.ahead(edge.to).contains(&token) {
                moves.extend(by_class[edge.class.index()].iter().map(|&run| (edge.to, run)));
            }
        }
        if moves.is_empty() {
            break;
        }
        // Each next state is as likely as another, so an escape is as likely as a plain character.
        sort(&mut moves);
        node = dice.pick_by(&moves, |&(to, _)| to).0;
        let runs = Vec::from_iter(moves.iter().filter(|step| step.0 == node).map(|step| step.1));
        text.push(dice.letter(&texts.characters, &runs));
    }
    text
}
