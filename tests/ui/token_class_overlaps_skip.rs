cyk::grammar! {
    #![skip(Space)]
    Text -> '"' [^'"']* '"';
    Space -> ' '+;
}

fn main() {}
