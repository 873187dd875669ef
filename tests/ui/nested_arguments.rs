cyk::grammar! {
    S -> A B C D E F G;
    #[token] A -> Nested<"/*">;
    #[token] B -> Nested<'(' | '[', ')'>;
    #[token] C -> Nested<"", ')'>;
    #[token] D -> Nested<'|', "|">;
    #[token] E -> Nested<"begin"i, "end">;
    #[token] F -> Nested<"<>-", '>'>;
    #[token] G -> Nestde<'(', ')'>;
}

fn main() {}
