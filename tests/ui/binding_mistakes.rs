cyk::grammar! {
    S -> A B C D E F;
    A: u8 -> (x:'a' 'b')+ => { 1 };
    B: u8 -> x:'a' x:'b' => { 1 } | span:'c' => |span| { 2 };
    C: u8 -> type:'c' => { 1 };
    D: u8 -> x:A;
    E -> x:'e';
    F: u8 -> x:!'f' => { 1 };
}

fn main() {}
