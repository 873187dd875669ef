cyk::grammar! {
    #![deny(cycle)]
    Lines -> Line*;
    Line -> 'x'*;
}

fn main() {}
