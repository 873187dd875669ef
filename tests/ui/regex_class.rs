cyk::grammar! {
    S -> [a-z] [a-zA-Z0-9_] [^0-9] [+-];
}

fn main() {}
