//! Builds the *spotter* of a `Nested<open, close>`: an automaton that finds the two literals in the
//! text after the first `open`, and says at each character how the depth changes.
//!
//! It reads as a person would, from left to right, and takes the longer literal where both begin.
//! As in the matcher of Aho and Corasick (1975), a state is the text that has been read and may yet
//! become a literal. A literal that has been found is used up, so `/*/` is not also a close.
//!
//! ```text
//! Nested<"/*", "*/">
//!
//! state   on '/'       on '*'       on any other
//! ""      "/"          "*"          ""
//! "/"     "/"          "", +1       ""
//! "*"     "", -1       "*"          ""
//! ```

use cyk_runtime::__private::{AlphabetKind, to_u32};

use crate::model::{Brackets, Terminal};
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

pub(super) struct Spotter {
    /// The different terminals of the literals, and then one for all other characters. A *letter*
    /// is an index into this.
    pub(super) letters: Vec<Terminal>,
    /// The letters of `open`.
    pub(super) open: Vec<u32>,
    /// The letter with which `close` ends.
    pub(super) last_letter: u32,
    /// By state and then by letter: what happens. The spotter starts in state 0.
    pub(super) moves: Vec<Vec<Move>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Move {
    pub(super) next: u32,
    /// How many times `open` has been found. If `close` holds `open`, that is known only once the
    /// text has proved to be no `close`, and it may then be more than once.
    pub(super) opens: u32,
    /// Whether a `close` ends here.
    pub(super) closes: bool,
}

impl Move {
    /// Returns the depth after this move. `depth` must be at least 1.
    pub(super) fn depth_after(self, depth: u32) -> u32 {
        depth + self.opens - u32::from(self.closes)
    }
}

impl Spotter {
    pub(super) fn new(
        brackets: &Brackets,
        alphabet: AlphabetKind,
        steps: &mut Steps,
    ) -> Result<Self, OutOfSteps> {
        let mut letters = Vec::new();
        let open = spell(&brackets.open, &mut letters, steps)?;
        let close = spell(&brackets.close, &mut letters, steps)?;
        let mut used_codes = Vec::new();
        for letter in &letters {
            if let Terminal::Codes(ranges) = letter {
                used_codes.extend_from_slice(ranges);
            }
        }
        letters.push(Terminal::all_codes_but(used_codes, alphabet));

        let mut states = Interner::default();
        states.intern(&[]);
        let mut moves: Vec<Vec<Move>> = Vec::new();
        while moves.len() < states.len() {
            let mut row = Vec::new();
            for letter in 0..to_u32(letters.len()) {
                let text = [states.get(to_u32(moves.len())), &[letter]].concat();
                steps.spend(10 * text.len())?;
                let (undecided, opens, closes) = take_literals(&text, &open, &close);
                row.push(Move { next: states.intern(undecided).0, opens, closes });
            }
            moves.push(row);
        }
        Ok(Self { letters, open, last_letter: close[close.len() - 1], moves })
    }
}

/// Returns the letters of a literal, and adds those that are new to `letters`.
fn spell(
    literal: &[Terminal],
    letters: &mut Vec<Terminal>,
    steps: &mut Steps,
) -> Result<Vec<u32>, OutOfSteps> {
    let mut spelling = Vec::new();
    for terminal in literal {
        steps.spend(letters.len())?;
        let known = letters.iter().position(|letter| letter == terminal);
        spelling.push(to_u32(known.unwrap_or(letters.len())));
        if known.is_none() {
            letters.push(terminal.clone());
        }
    }
    Ok(spelling)
}

/// Reads `text` as far as it is decided. Returns the rest, which is a literal's beginning, the
/// number of times that it found `open`, and whether it found `close`.
///
/// `Brackets` makes sure that `open` does not hold `close` before its end. So a `close` is never
/// left undecided, and can only stand at the end of `text`.
fn take_literals<'t>(mut text: &'t [u32], open: &[u32], close: &[u32]) -> (&'t [u32], u32, bool) {
    let mut opens = 0;
    loop {
        let begins = |literal: &[u32]| literal.len() > text.len() && literal.starts_with(text);
        if begins(open) || begins(close) {
            return (text, opens, false);
        } else if text == close {
            return (&[], opens, true);
        } else if let Some(rest) = text.strip_prefix(open) {
            opens += 1;
            text = rest;
        } else {
            text = &text[1..];
        }
    }
}
