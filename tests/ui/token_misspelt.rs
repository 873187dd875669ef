#![allow(non_snake_case, unused)]

enum Token {
    Number,
    Plus,
}
use Token::*;

cyk::grammar! {
    #![terminals(Token)]
    S -> [Number] [Pluss] [Number];
}

fn main() {}
