cyk::grammar! {
    #![skip(Space)]
    S -> Name;
    #[token] Name -> ['a'..='z']*;
    Space -> ' '*;
}

fn main() {}
