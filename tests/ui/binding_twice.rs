cyk::grammar! {
    S: u8 -> _x:'a' _x:'b' => { 1 } | _s:'c' => |_s| { 2 } | (_a, _a):Pair => { 3 };
    Pair: (u8, u8) -> 'p' => { (1, 2) };
}

fn main() {}
