mod two_ends {
    cyk::grammar! {
        #![unambiguous]
        S -> A* 'x' | B* 'y';
        A -> 'a';
        B -> 'a';
    }
}

mod end_or_go_on {
    cyk::grammar! {
        #![unambiguous]
        #![skip(Space)]
        Declaration -> Type Name ';' | Name Name '(' ')';
        Type -> Name;
        #[token] Name -> ['a'..='z']+;
        Space -> ' '+;
    }
}

mod overlap {
    enum Token {
        Name(&'static str),
        Equals,
    }

    cyk::grammar! {
        #![unambiguous]
        #![terminals(Token)]
        S -> [Token::Name("let")] [Token::Name(_)] | [Token::Name(_)] [Token::Equals];
    }
}

fn main() {}
