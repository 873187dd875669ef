cyk::grammar! {
    Expr -> Term '+' Expr | Term;
    Term
}

// The enum and the static exist, so this adds no error.
fn main() {
    let _ = GRAMMAR.starting_at(Nonterminal::Term).recognize("1");
}
