cyk::grammar! {
    #![terminals(Option<u8>)]
    S -> Option::None;
}

fn main() {}
