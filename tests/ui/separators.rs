cyk::grammar! {
    S -> 'a', A, 'c';
    A -> 'a' ~ 'b';
}

fn main() {}
