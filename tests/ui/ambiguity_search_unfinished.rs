cyk::grammar! {
    #![unambiguous(up_to = 60)]
    S -> 'a' S 'a' | 'b' S 'b' | 'c' S 'c' | ();
}

fn main() {}
