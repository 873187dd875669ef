cyk::grammar! {
    S -> 'z'..='a' | 'a'..'z' | ['a'-'z'];
}

fn main() {}
