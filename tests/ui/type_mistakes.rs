cyk::grammar! {
    S -> A B C;
    A: Vec<u8 -> 'a' => { vec![] };
    B: u8 -> 'b' => { 1 };
    B: u16 -> 'c' => { 2 };
    C: u8 = 'c' => { 3 };
}

fn main() {}
