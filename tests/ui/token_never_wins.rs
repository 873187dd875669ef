cyk::grammar! {
    #![skip(Newline)]
    S -> Keyword "if" "else" '\n';
    #[token] Keyword -> "if" | "else";
    Newline -> '\n';
}

fn main() {}
