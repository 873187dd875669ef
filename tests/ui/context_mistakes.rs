cyk::grammar! {
    #![context(arena, names: &mut Vec<, input: u8, depth: u8, depth: u16)]
    fn read = S;
    S: u8 -> 'a' => { depth };
}

// The function still takes all of them, so this adds no error.
fn main() {
    let _ = read("a", (), (), 1, 2, 3);
}
