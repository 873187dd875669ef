cyk::grammar! {
    S -> 'a' / 'b' / 'c';
}

fn main() {}
