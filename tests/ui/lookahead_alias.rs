#![deny(warnings)]

pub enum Token {
    Plus,
    Minus,
}
use Token::{Minus, Plus, Plus as Add};

cyk::grammar! {
    #![terminals(Token)]
    S -> ![Add] ([Plus] | [Minus]);
}

fn main() {}
