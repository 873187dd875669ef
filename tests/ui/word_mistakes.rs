cyk::grammar! {
    #![terminals(&str)]
    S -> 'a' | "a"..="z" | 7;
}

fn main() {}
