cyk::grammar! {
    #![terminals(&str)]
    #![unambiguous(up_to = 8)]
    S -> "if" S
        | "if" S "else" S
        | "x";
}

fn main() {}
