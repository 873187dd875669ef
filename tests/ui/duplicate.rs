cyk::grammar! {
    #![deny(duplicate)]
    S -> "ab" | ('c' | 'd' | 'c') | 'e'*;
    S -> 'a' 'b' | 'e'*;
}

fn main() {}
