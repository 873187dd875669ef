cyk::grammar! {
    #![skip(Space, Tab)]
    Space -> ' ';
    S -> 'a' Tab 'b';
    Tab -> '\t';
}

fn main() {}
