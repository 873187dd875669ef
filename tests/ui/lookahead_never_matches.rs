cyk::grammar! {
    S -> Words | '0';
    Words -> Word 'x';
    Word -> 'a'+ !['a'..='z'];
}

fn main() {}
