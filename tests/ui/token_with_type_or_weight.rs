cyk::grammar! {
    #![weights(cost)]
    S -> Number Sign;
    #[token] Number: u8 -> digits:Digit+ => { digits.len() as u8 };
    #[token] Sign -> '+' @ 1 | '-' @ 2;
    Digit -> '0'..='9';
}

fn main() {}
