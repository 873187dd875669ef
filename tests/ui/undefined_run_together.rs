cyk::grammar! {
    S -> aSb | AB;
    A -> 'a';
    B -> 'b';
}

fn main() {}
