//! Imports an ABNF file, and takes a line apart with it.
//!
//! ```text
//! cargo run --example abnf -- "1 1/2 cups flour (sifted)"
//! ```

use std::process::ExitCode;

cyk::grammar! {
    #![import("examples/grammars/recipe.abnf")]
    #![accepts("2 eggs", "250 g crème fraîche")]
    #![rejects("eggs", "1/0 tsp salt")]
}

fn main() -> ExitCode {
    let line = std::env::args().nth(1).unwrap_or_else(|| "1 1/2 cups flour (sifted)".into());
    match GRAMMAR.parse(&line) {
        Ok(tree) => {
            // The core rule SP has a variant like any other rule that the grammar uses.
            for part in tree.root().children().filter(|part| part.nonterminal() != Nonterminal::SP)
            {
                println!("{:>7}: {}", part.nonterminal(), part.input());
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error:#}");
            ExitCode::FAILURE
        }
    }
}
