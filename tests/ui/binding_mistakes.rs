cyk::grammar! {
    S -> A B C D E F G H;
    A: u8 -> (x:'a' 'b')+ => { 1 };
    B: u8 -> (Some(x), y):A => { 1 };
    C: u8 -> type:'c' => { 1 };
    D: u8 -> mut x:A;
    E -> x:'e';
    F: u8 -> x:!'f' => { 1 };
    G: u8 -> mut (a, b):A => { 1 };
    H: u8 -> (a, b): => { 1 };
}

fn main() {}
