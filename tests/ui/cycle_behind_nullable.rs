cyk::grammar! {
    #![deny(cycle)]
    List -> Space List Space | 'x';
    Space -> ' '*;
}

fn main() {}
