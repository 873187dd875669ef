cyk::grammar! {
    #![linear]
    Palindrome -> 'a' Palindrome 'a' | 'b' Palindrome 'b' | ();
}

fn main() {}
