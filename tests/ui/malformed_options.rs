cyk::grammar! {
    #![]
    #![start = S]
    #![unambiguous(8)]
    #![accepts(ab)]
    #![terminals(char)]
    #![terminals(u8)]
    S -> 'a';
}

fn main() {}
