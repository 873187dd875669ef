cyk::grammar! {
    #![deny(unreachable)]
    S -> 'a';
    Spare -> 'b';
}

fn main() {}
