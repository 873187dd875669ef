cyk::grammar! {
    S -> A B C D E;
    A -> 'a' => { 1 };
    B: u8 -> 'b' => 1;
    C: u8 -> ('c' => { 1 });
    D: u8 -> 'd' => { 1 } 'e';
    E: u8 -> 'e' { 1 };
}

fn main() {}
