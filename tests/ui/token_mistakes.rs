cyk::grammar! {
    #![terminals(i32)]
    S -> 1 | [];
}

fn main() {}
