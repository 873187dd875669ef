cyk::grammar! {
    S -> 'x' | A;
    A -> 'a' B;
    B -> 'b' A | '(' B ')';
}

fn main() {}
