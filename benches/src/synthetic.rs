//! Seeded inputs, for ambiguous grammars and for growth.

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

const MAX_DEPTH: usize = 14;

fn rng() -> StdRng {
    StdRng::seed_from_u64(2026)
}

pub fn random_letters(length: usize, seed: u64) -> String {
    let mut rng = StdRng::seed_from_u64(seed);
    (0..length).map(|_| if rng.random_bool(0.5) { 'a' } else { 'b' }).collect()
}

pub fn palindrome(length: usize) -> String {
    let half = random_letters(length / 2, 1);
    half.chars().chain(half.chars().rev()).collect()
}

/// Operands and operators, with a parenthesis opened before this share of the operands.
pub fn expression(length: usize, parentheses: f64) -> String {
    let (mut rng, mut text, mut depth) = (rng(), String::new(), 0);
    loop {
        while text.len() + depth + 3 <= length && rng.random_bool(parentheses) {
            text.push('(');
            depth += 1;
        }
        text.push('x');
        while depth > 0 && (text.len() + depth >= length || rng.random_bool(2.0 * parentheses)) {
            text.push(')');
            depth -= 1;
        }
        if text.len() >= length {
            return text;
        }
        text.push(if rng.random_bool(0.5) { '+' } else { '*' });
    }
}

/// Arrays and objects nested at random, so that the same context seldom comes twice.
pub fn json(bytes: usize) -> String {
    let (mut rng, mut text) = (rng(), String::from("["));
    while text.len() < bytes {
        nested(&mut text, MAX_DEPTH, &["17", "\"word\"", "true", "null"], 0.5, &mut rng);
        text.push(',');
    }
    text + "0]"
}

/// On each line, lists of `x` nested at random.
pub fn nested_lines(bytes: usize) -> String {
    let (mut rng, mut text) = (rng(), String::new());
    while text.len() < bytes {
        nested(&mut text, MAX_DEPTH, &["x"], 0.0, &mut rng);
        text.push('\n');
    }
    text
}

fn nested(text: &mut String, depth: usize, leaves: &[&str], object_share: f64, rng: &mut StdRng) {
    if depth == 0 || rng.random_bool(0.3) {
        return text.push_str(leaves[rng.random_range(0..leaves.len())]);
    }
    let [open, key, close] =
        if rng.random_bool(object_share) { ["{", "\"key\":", "}"] } else { ["[", "", "]"] };
    for index in 0..rng.random_range(1..=3) {
        text.extend([if index == 0 { open } else { "," }, key]);
        nested(text, depth - 1, leaves, object_share, rng);
    }
    text.push_str(close);
}
