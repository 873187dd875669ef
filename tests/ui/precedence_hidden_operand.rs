cyk::grammar! {
    #![deny(precedence)]
    #![allow(ambiguous)]
    S -> Expr Compare;
    Expr -> 'x' | Call > '-' Expr? > #[left] Expr '+' Expr;
    Call -> Expr "()";
    Compare -> 'a' > 'b';
}

fn main() {}
