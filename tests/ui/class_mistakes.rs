cyk::grammar! {
    S -> ['a' 'b'] [A] ["ab"] ['a'i] [Token::Plus];
    A -> 'a';
}

fn main() {}
