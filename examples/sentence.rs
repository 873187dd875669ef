//! Ranks the readings of an ambiguous sentence by probability.
//!
//! ```text
//! cargo run --example sentence -- "she paints a fox with a brush in a barn"
//! ```

use std::process::ExitCode;

cyk::grammar! {
    #![terminals(&str)]
    #![weights(probability)]

    S -> NP VP;
    VP -> V NP @ 0.6 | VP PP @ 0.3 | V @ 0.1;
    NP -> Det N @ 0.55 | NP PP @ 0.2 | "she" @ 0.25;
    PP -> P NP;

    V -> "paints" @ 0.7 | "sees" @ 0.3;
    N -> "fox" @ 0.4 | "brush" @ 0.35 | "barn" @ 0.25;
    P -> "with" @ 0.6 | "in" @ 0.4;
    Det -> "a" @ 0.5 | "the" @ 0.5;
}

const MAX_SHOWN: usize = 10;

fn show_readings(words: &[&str]) -> Result<(), cyk::Error> {
    let forest = GRAMMAR.forest(words)?;
    let total = forest.log_probability().expect("the grammar has probabilities");
    println!("readings: {}, with a probability of {:.3e} in all\n", forest.count(), total.exp());
    for tree in forest.ranked().take(MAX_SHOWN) {
        let own = tree.log_probability().expect("the grammar has probabilities");
        println!("{:5.1}%  {tree}", 100.0 * (own - total).exp());
    }
    println!("\n{}", forest.best().indented());
    Ok(())
}

fn main() -> ExitCode {
    let sentence = std::env::args().nth(1);
    let sentence = sentence.as_deref().unwrap_or("she paints a fox with a brush in a barn");
    match show_readings(&sentence.split_whitespace().collect::<Vec<_>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error:#}");
            ExitCode::FAILURE
        }
    }
}
