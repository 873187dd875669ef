cyk::grammar! {
    #![accepts("ab", "aabbb")]
    S -> 'a' S 'b' | ();
}

fn main() {}
