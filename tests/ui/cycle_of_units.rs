cyk::grammar! {
    #![deny(cycle)]
    A -> B | 'a';
    B -> C;
    C -> A;
}

fn main() {}
