cyk::grammar! {
    S -> A B C D E F;
    #[tokn] A -> 'a';
    #[token(path)] B -> 'b';
    #[expected = "a c"] C -> 'c';
    #[expected("a d")] #[expected("another")] D -> 'd';
    #[allow(dead_code)] E -> 'e';
    #[skip] F -> ' ';
}

fn main() {}
