cyk::grammar! {
    S -> 'a';
        | 'b';
}

fn main() {}
