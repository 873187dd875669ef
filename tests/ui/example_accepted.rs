cyk::grammar! {
    #![rejects("ba", "", b"ab")]
    S -> 'a' S 'b' | ();
}

fn main() {}
