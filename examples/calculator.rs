//! Evaluates an arithmetic expression, with precedence levels and typed actions.
//!
//! ```text
//! cargo run --example calculator -- "2 * (3 + 4) - 2 ^ 3 ^ 2 / 64"
//! ```

use std::process::ExitCode;

cyk::grammar! {
    // Spaces may stand between any two tokens.
    #![skip(Space)]
    // The compiler proves that no input has two readings.
    #![unambiguous]

    /// Computes an arithmetic expression.
    fn calculate = Expr;

    // `>` separates the levels, tightest first. An alternative without an action passes on the
    // value of its one rule, and `?` in an action fails the whole call.
    #[expected("an expression")]
    Expr: f64 -> n:Number => { n.parse()? }
        | '(' Expr ')'
        | "sum" '(' terms:Expr* % ',' ')' => { terms.iter().sum() }
        > #[right] a:Expr '^' b:Expr => { a.powf(b) }
        > '-' a:Expr => { -a }
        > #[left] a:Expr '*' b:Expr => { a * b }
        | a:Expr '/' b:Expr => { if b == 0.0 { Err("division by zero")? } else { a / b } }
        > #[left] a:Expr '+' b:Expr => { a + b }
        | a:Expr '-' b:Expr => { a - b };

    #[token] Number -> ['0'..='9']+ ('.' ['0'..='9']+)?;
    Space -> [' ' | '\t']+;
}

fn main() -> ExitCode {
    let text = std::env::args().nth(1).unwrap_or_else(|| "2 * (3 + 4) - 2 ^ 3 ^ 2 / 64".into());
    match calculate(&text) {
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
    assert_eq!(calculate("2 * (3 + 4) - 2 ^ 3 ^ 2 / 64"), Ok(6.0));
    assert_eq!(calculate(" 10-3-2 + -2^2"), Ok(1.0));
    assert_eq!(calculate("1 + 1/0").unwrap_err().to_string(), "line 1, column 5: division by zero");
}
