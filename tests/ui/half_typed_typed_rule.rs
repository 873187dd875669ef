cyk::grammar! {
    pub fn sum = Sum;
    Sum: u32 -> Number > #[left] a:Sum '+' b:Sum => { a + b };
    Product: Vec<
    /// The rule after it keeps its variant.
    Number: u32 -> n:['0'..='9']+ => { n.parse()? };
}

// The enum, the static and the function exist, so this adds no error.
fn main() {
    let _ = GRAMMAR.starting_at(Nonterminal::Number).recognize("1");
    let _: Option<u32> = sum("1+2").ok();
}
