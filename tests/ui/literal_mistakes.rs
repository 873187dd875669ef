cyk::grammar! {
    S -> 0 | b'a' | "a"S | 0x41;
}

fn main() {}
