cyk::grammar! {
    fn sum = Sum;
    Sum: u32 -> a:Twice<Number> '+' b:Number => { a + b. };
    Twice<X>: X -> x:X => { X::from(2_u8) * x + };
    Number: u32 -> digits:['0'..='9']+ => { digits.parse()? };
}

// The enum, the static and the function exist, so this adds no error.
fn main() {
    let _ = GRAMMAR.starting_at(Nonterminal::Number).recognize("1");
    let _: Option<u32> = sum("1+2").ok();
}
