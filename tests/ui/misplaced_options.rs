cyk::grammar! {
    #[start(B)]
    #![steps];
    A -> 'a';
    #![allow(duplicate)]
    B -> A | A;
}

fn main() {}
