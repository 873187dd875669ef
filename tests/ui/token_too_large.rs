cyk::grammar! {
    S -> Tail;
    #[token] Tail -> [_]* 'a' [_]{30};
}

fn main() {}
