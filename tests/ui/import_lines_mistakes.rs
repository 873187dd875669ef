cyk::grammar! {
    #![import("a.abnf", lines = 9..=1)]
    #![import(lines = 1..=9)]
    S -> 'a';
}

fn main() {}
