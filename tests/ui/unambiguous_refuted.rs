mod operators {
    cyk::grammar! {
        #![unambiguous]
        E -> E '-' E | 'x';
    }
}

mod options {
    cyk::grammar! {
        #![unambiguous]
        S -> 'a'? 'a'?;
    }
}

fn main() {}
