//! Evaluates an arithmetic expression by folding its tree into a number.
//!
//! ```text
//! cargo run --example calculator -- "2 * (3 + 4) - 2 ^ 3 ^ 2 / 64"
//! ```

use std::process::ExitCode;

// Precedence and associativity come from the shape of the rules, as in any textbook. Left recursion
// needs no rewriting, and the compiler checks that short inputs have one reading.
cyk::grammar! {
    #![unambiguous(up_to = 7)]

    static CALCULATOR: Grammar<Part>;

    Line -> ' '* Sum;
    Sum -> Sum '+' ' '* Product | Sum '-' ' '* Product | Product;
    Product -> Product '*' ' '* Signed | Product '/' ' '* Signed | Signed;
    Signed -> '-' ' '* Signed | Power;
    Power -> Atom '^' ' '* Signed | Atom;
    Atom -> Number ' '* | '(' ' '* Sum ')' ' '*;
    Number -> ['0'..='9']+ ('.' ['0'..='9']+)?;
}

fn evaluate(text: &str) -> Result<f64, cyk::Error> {
    // `fold` goes from the leaves up. Each node comes with the values of its nonterminals, and
    // `alternative` says which of its rule's alternatives it used.
    let value = CALCULATOR.parse(text)?.fold(|node, values: Vec<f64>| {
        match (node.nonterminal(), node.alternative(), &values[..]) {
            (Part::Number, _, _) => node.input().parse().expect("the grammar allows only decimals"),
            (Part::Sum, 0, [left, right]) => left + right,
            (Part::Sum, 1, [left, right]) => left - right,
            (Part::Product, 0, [left, right]) => left * right,
            (Part::Product, 1, [left, right]) => left / right,
            (Part::Signed, 0, [value]) => -value,
            (Part::Power, 0, [base, exponent]) => base.powf(*exponent),
            // Every other alternative passes on the value of its one nonterminal.
            _ => values[0],
        }
    });
    Ok(value)
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| "2 * (3 + 4) - 2 ^ 3 ^ 2 / 64".into());
    match evaluate(&text) {
        Ok(value) => {
            println!("{text} = {value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error:#}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn precedence_and_associativity_hold() {
    assert_eq!(evaluate("2 * (3 + 4) - 2 ^ 3 ^ 2 / 64"), Ok(6.0));
    assert_eq!(evaluate(" 10-3-2 + -2^2"), Ok(1.0));
}
