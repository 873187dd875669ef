cyk::grammar! {
    S -> A B C;
    A -> !'a'* [_];
    B -> 'b' !;
    C -> &'c' [_];
}

fn main() {}
