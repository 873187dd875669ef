cyk::grammar! {
    S -> [] | [^_] | [^'\0'..='\u{10FFFF}'];
}

fn main() {}
