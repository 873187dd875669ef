//! JSON for lalrpop, with tokens from logos.

use logos::Logos;

use crate::value::Value;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    json,
    "/peers/json.rs"
);

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\n\r]+")]
pub enum Token<'input> {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    String(&'input str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'input str),
}

pub fn value(text: &str) -> Result<Value<'_>, ()> {
    let tokens = Token::lexer(text).map(|token| token.map(|token| ((), token, ())));
    json::AnyParser::new().parse(tokens).map_err(drop)
}
