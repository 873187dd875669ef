//! Builds an AST from the tokens of a `logos` lexer. The AST borrows the source, not the tokens.
//! `let` is a keyword at the start of a statement, and an ordinary name anywhere else.
//!
//! ```text
//! cargo run --example tokens -- "let let = 2; print let + 4 * (9 + 1);"
//! ```

use std::process::ExitCode;

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"\s+")]
enum Token<'src> {
    #[regex("[a-z]+")]
    Name(&'src str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(u32),
    #[regex(r"[=+*;()]", |lexer| lexer.slice().chars().next())]
    Sign(char),
}

#[derive(Debug, PartialEq)]
enum Statement<'src> {
    Let(&'src str, Expr<'src>),
    Print(Expr<'src>),
}

#[derive(Debug, PartialEq)]
enum Expr<'src> {
    Variable(&'src str),
    Number(u32),
    Add(Box<[Self; 2]>),
    Multiply(Box<[Self; 2]>),
}

use Token::{Name, Number, Sign};

cyk::grammar! {
    #![terminals(Token<'src>)]
    #![unambiguous]

    fn program = Program;

    Program: Vec<Statement<'src>> -> (Statement [Sign(';')])*;

    // What a pattern binds is a reference into the token.
    #[expected("a statement")]
    Statement: Statement<'src> ->
        [Name("let")] [Name(name)] [Sign('=')] value:Expr => { Statement::Let(name, value) }
        | [Name("print")] value:Expr => { Statement::Print(value) };

    #[expected("an expression")]
    Expr: Expr<'src> -> [Name(name)] => { Expr::Variable(name) }
        | [Number(value)] => { Expr::Number(*value) }
        | [Sign('(')] Expr [Sign(')')]
        > #[left] a:Expr [Sign('*')] b:Expr => { Expr::Multiply(Box::new([a, b])) }
        > #[left] a:Expr [Sign('+')] b:Expr => { Expr::Add(Box::new([a, b])) };
}

fn parse(source: &str) -> Result<Vec<Statement<'_>>, String> {
    let (mut tokens, mut offsets) = (Vec::new(), Vec::new());
    for (token, span) in Token::lexer(source).spanned() {
        tokens.push(token.map_err(|()| format!("byte {}: not a token", span.start))?);
        offsets.push(span.start);
    }
    program(&tokens).map_err(|error| match &error {
        // A rejection counts tokens, and the lexer knows where each one is.
        cyk::Error::Rejected(rejection) => {
            let offset = offsets.get(rejection.offset()).copied().unwrap_or(source.len());
            let width = source[..offset].chars().count() + 1;
            format!("{error}\n{source}\n{:>width$}", "^")
        }
        _ => error.to_string(),
    })
}

fn main() -> ExitCode {
    let sample = "let let = 2; print let + 4 * (9 + 1);";
    let source = std::env::args().nth(1).unwrap_or_else(|| sample.into());
    match parse(&source) {
        Ok(statements) => {
            statements.iter().for_each(|statement| println!("{statement:?}"));
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn a_keyword_is_a_name_elsewhere() {
    let sum = Expr::Add(Box::new([Expr::Variable("print"), Expr::Number(1)]));
    assert_eq!(parse("let let = print + 1;"), Ok(vec![Statement::Let("let", sum)]));
}
