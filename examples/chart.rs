//! Prints the CYK table of a word, and whether the grammar accepts it.
//!
//! ```text
//! cargo run --example chart -- aabcbc
//! ```

use std::process::ExitCode;

cyk::grammar! {
    S -> A D | F G;
    A -> 'a';  B -> 'b';  C -> 'c';
    D -> S E | B C;  E -> B C;
    F -> A F | 'a';  G -> B G | C G | 'b';
}

fn main() -> ExitCode {
    let Some(word) = std::env::args().nth(1) else {
        eprintln!("usage: chart WORD, such as aabcbc");
        return ExitCode::FAILURE;
    };
    match GRAMMAR.chart(&word) {
        Ok(chart) => {
            println!("{chart}\n\n{}", if chart.accepted() { "accepted" } else { "rejected" });
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
