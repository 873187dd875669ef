cyk::grammar! {
    #![terminals(&str)]
    S -> Verb "it";
    #[token] Verb -> "take" | "drop";
}

fn main() {}
