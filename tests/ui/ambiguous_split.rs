cyk::grammar! {
    #![unambiguous(up_to = 8)]
    E -> E '-' E | '0'..='9';
}

fn main() {}
