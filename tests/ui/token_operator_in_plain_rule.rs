cyk::grammar! {
    #![skip(Space)]
    S -> Word - "if" | '{' Until<'}'>;
    Word -> ['a'..='z']+;
    Space -> ' ';
}

fn main() {}
