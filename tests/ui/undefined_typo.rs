cyk::grammar! {
    Expr -> Expr '+' Trem | Trem;
    Term -> 'x';
}

fn main() {}
