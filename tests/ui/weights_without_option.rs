cyk::grammar! {
    S -> 'a' @ 1 | 'b' @ 2;
}

fn main() {}
