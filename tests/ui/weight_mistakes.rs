cyk::grammar! {
    #![weights(cost)]
    S -> A B C;
    A -> 'a' @ -1;
    B -> 'b' @ 1/3;
    C -> ('c' @ 1 | 'd');
}

fn main() {}
