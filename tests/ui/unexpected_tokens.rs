cyk::grammar! {
    S -> A B C D E;
    A -> ^'a' B;
    B -> 'b' .;
    C -> 'c' $ 'c';
    D -> 'word;
    E -> _;
}

fn main() {}
