cyk::grammar! {
    <digit-list> -> <digit> <digit-list> | <digit>;
    digit -> '0'..='9';
}

fn main() {}
