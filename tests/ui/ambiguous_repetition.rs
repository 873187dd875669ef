cyk::grammar! {
    #![unambiguous(up_to = 8)]
    S -> 'x' Digits;
    Digits -> '7'? '7'? ';';
}

fn main() {}
