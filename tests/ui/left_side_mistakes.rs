cyk::grammar! {
    S -> 'a';
    A B -> 'b';
    'c' -> 'c';
    -> 'd';
    kebab-case -> 'e';
}

fn main() {}
