cyk::grammar! {
    #![weights(probability)]
    S -> A @ 0.5 | B @ 0.3 | C @ 0.1;
    A -> 'a' @ 0.5 | 'b';
    B -> 'b' @ 2;
    C -> 'c'* ('d' | 'e');
}

fn main() {}
