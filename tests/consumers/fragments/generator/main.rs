//! Writes the tests: a module for each round, with a grammar and a test for each place that takes
//! Rust.
//!
//! Some of that Rust names `X`. In a rule with parameters it is the parameter, whose argument has the
//! type `u8`. Everywhere else it is an alias of `u8`.

mod kinds;
mod places;

use std::path::Path;

use kinds::{KINDS, Kind};
use places::Snippets;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

/// With this many, each fragment is passed and each snippet is used at least once.
const ROUNDS: usize = 11;

fn main() {
    let mut rng = StdRng::seed_from_u64(1);
    let shifts: Vec<usize> = KINDS.iter().map(|_| rng.random_range(0..100)).collect();
    let rounds: String = (0..ROUNDS).map(|number| round(number, &shifts, &mut rng)).collect();
    let folder = std::env::var_os("OUT_DIR").expect("Cargo sets this");
    std::fs::write(Path::new(&folder).join("rounds.rs"), rounds).expect("the folder is ours");
    println!("cargo::rerun-if-changed=generator");
}

/// The rounds take the choices in turn, so that none is missed.
fn in_turn(choices: &[&str], turn: usize) -> Option<String> {
    assert!(choices.len() <= ROUNDS);
    choices.get(turn.checked_rem(choices.len())?).map(ToString::to_string)
}

/// `shifts` decide, by kind, which fragment meets which snippet.
fn round(number: usize, shifts: &[usize], rng: &mut StdRng) -> String {
    let mut snippets = Snippets::default();
    let (mut matchers, mut relayed, mut arguments) = (String::new(), String::new(), String::new());
    for (kind, shift) in KINDS.iter().zip(shifts) {
        let Kind { name, specifier, .. } = kind;
        matchers += &format!("${name}:{specifier}, ");
        let unchanged = format!("${name}");
        let relay = kind.relays.choose(rng).filter(|_| rng.random_bool(0.4));
        relayed += &format!("{}, ", relay.copied().unwrap_or(&unchanged));
        arguments += &format!("{}, ", in_turn(kind.fragments, number + shift).unwrap());

        let expression = in_turn(kind.expressions, number).unwrap();
        let constant = format!("Constant::<{{ {expression} }}>");
        snippets.patterns.extend(in_turn(kind.patterns, number));
        snippets.patterns.push(format!("&{constant}::VALUE"));
        snippets.types.extend(in_turn(kind.types, number));
        snippets.types.push(constant);
        snippets.expressions.push(expression);
    }
    let tests = places::all(&snippets);
    // `total` has the hygiene of the statements that change it.
    format!(
        "mod round_{number} {{
            macro_rules! tests {{ ({matchers} $total:ident, $pair:pat) => {{ {tests} }} }}
            macro_rules! relay {{
                ({matchers} $total:ident, $pair:pat) => {{ tests!({relayed} $total, $pair); }}
            }}
            relay!({arguments} total, (mut total, _));
        }}\n"
    )
}
