cyk::grammar! {
    S -> 'let' S | 'x';
}

fn main() {}
