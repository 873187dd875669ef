#![deny(deprecated)]

mod warned {
    cyk::grammar! {
        #![skip(Space)]
        S -> "if" S ("else" S)? | "go";
        Space -> ' '+;
    }
}

mod allowed {
    cyk::grammar! {
        #![skip(Space)]
        #[allow(ambiguous)]
        S -> "if" S ("else" S)? | "go";
        Space -> ' '+;
    }
}

mod without_new_notation {
    cyk::grammar! { S -> "if" S ("else" S)? | "go"; }
}

fn main() {}
