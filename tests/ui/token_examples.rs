cyk::grammar! {
    #![terminals(i32)]
    #![accepts("1")]
    S -> [1];
}

fn main() {}
