//! Seeded inputs.

use std::fmt::Write;

use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

const WORDS: [&str; 12] = [
    "amber",
    "basalt",
    "cedar",
    "delta",
    "ember",
    "fjord",
    "granite",
    "harbour",
    "iris",
    "juniper",
    "café",
    "line\\nbreak",
];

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

fn word(rng: &mut StdRng) -> &'static str {
    WORDS[rng.random_range(0..WORDS.len())]
}

/// An array of flat records, one to a line, as a service might send.
pub fn json_records(bytes: usize) -> String {
    json_array(bytes, ",\n", |text, rng| {
        let (id, active) = (rng.random_range(0..1_000_000), rng.random_bool(0.5));
        let (score, x) = (rng.random_range(-1e3..1e3_f64), rng.random_range(0.0..90_f64));
        let [first, last, tag, other] = [(); 4].map(|()| word(rng));
        write!(
            text,
            r#"  {{"id": {id}, "name": "{first} {last}", "active": {active}, "score": {score:.2}, "#
        )
        .unwrap();
        write!(text, r#""tags": ["{tag}", "{other}"], "place": {{"x": {x:.4}, "note": null}}}}"#)
            .unwrap();
    })
}

/// Arrays and objects nested at random, so that the same context seldom comes twice.
pub fn json_nested(bytes: usize) -> String {
    json_array(bytes, ",", |text, rng| nested_value(text, 14, rng))
}

fn json_array(bytes: usize, separator: &str, item: impl Fn(&mut String, &mut StdRng)) -> String {
    let (mut rng, mut text) = (rng(), String::from("["));
    item(&mut text, &mut rng);
    while text.len() < bytes {
        text.push_str(separator);
        item(&mut text, &mut rng);
    }
    text + "]"
}

fn nested_value(text: &mut String, depth: usize, rng: &mut StdRng) {
    if depth == 0 || rng.random_bool(0.3) {
        return match rng.random_range(0..4) {
            0 => write!(text, "{}", rng.random_range(0..1000)).unwrap(),
            1 => write!(text, "\"{}\"", word(rng)).unwrap(),
            2 => text.push_str("true"),
            _ => text.push_str("null"),
        };
    }
    let is_object = rng.random_bool(0.5);
    text.push(if is_object { '{' } else { '[' });
    for index in 0..rng.random_range(1..=3) {
        text.push_str(if index > 0 { "," } else { "" });
        if is_object {
            write!(text, "\"{}\":", word(rng)).unwrap();
        }
        nested_value(text, depth - 1, rng);
    }
    text.push(if is_object { '}' } else { ']' });
}

#[cfg(feature = "corpora")]
pub fn uris(count: usize) -> Vec<String> {
    let mut rng = rng();
    let mut uri = |_| {
        let [host, folder, file, key, part] = [(); 5].map(|()| WORDS[rng.random_range(0..10)]);
        format!(
            "https://{host}.example.org/{folder}/{file}%20a?{key}={}#{part}",
            rng.random_range(0..10_000)
        )
    };
    (0..count).map(&mut uri).collect()
}

/// The spaces before the commas are what lookahead cannot see past.
#[cfg(feature = "corpora")]
pub fn toml_array(items: usize) -> String {
    let mut rng = rng();
    let items: Vec<String> = (0..items).map(|_| rng.random_range(0..1000).to_string()).collect();
    format!("numbers = [ {} ]\n", items.join(" , "))
}
