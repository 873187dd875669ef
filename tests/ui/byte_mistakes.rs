cyk::grammar! {
    #![terminals(u8)]
    S -> 256 | ['é'];
}

fn main() {}
