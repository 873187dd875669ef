cyk::grammar! {
    S -> A | ;
    A -> | 'a' B;
    B -> ;
}

fn main() {}
