cyk::grammar! {
    #![skip(Spcae)]
    #![linear(true)]
    #![unambiguous]
    #![unambiguous]
    S -> 'a';
    Space -> ' ';
}

fn main() {}
