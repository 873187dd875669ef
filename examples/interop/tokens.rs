//! Parses the tokens of a `logos` lexer. They borrow the source, and the patterns overlap: `let` is
//! a keyword at the start of a statement, and an ordinary name anywhere else.
//!
//! ```text
//! cargo run --example tokens -- "let let = 2; print let + 40;"
//! ```

use std::process::ExitCode;

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"\s+")]
enum Token<'source> {
    #[regex("[a-z]+")]
    Name(&'source str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u32),
    #[token("=")]
    Equals,
    #[token("+")]
    Plus,
    #[token(";")]
    Semicolon,
}

cyk::grammar! {
    #![terminals(Token<'_>)]

    Program -> (Statement [Token::Semicolon])*;
    Statement -> [Token::Name("let")] [Token::Name(_)] [Token::Equals] Sum
        | [Token::Name("print")] Sum;
    Sum -> Sum [Token::Plus] Atom | Atom;
    Atom -> [Token::Name(_)] | [Token::Number(value) if *value < 1000];
}

fn show_tree(source: &str) -> Result<(), String> {
    let (mut tokens, mut offsets) = (Vec::new(), Vec::new());
    for (token, span) in Token::lexer(source).spanned() {
        tokens.push(token.map_err(|()| format!("byte {}: not a token", span.start))?);
        offsets.push(span.start);
    }
    let tree = GRAMMAR.parse(&tokens).map_err(|error| match &error {
        // A rejection counts tokens, and the lexer knows where each one is.
        cyk::Error::Rejected(rejection) => {
            let offset = offsets.get(rejection.offset()).copied().unwrap_or(source.len());
            format!(
                "{error}\n{source}\n{:>width$}",
                "^",
                width = source[..offset].chars().count() + 1
            )
        }
        _ => error.to_string(),
    })?;
    println!("{}", tree.indented());
    Ok(())
}

fn main() -> ExitCode {
    let source = std::env::args().nth(1).unwrap_or_else(|| "let let = 2; print let + 40;".into());
    match show_tree(&source) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
