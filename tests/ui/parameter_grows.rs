cyk::grammar! {
    S -> Grow<'a'>;
    Grow<X> -> X | Grow<(X X)>;
}

fn main() {}
