cyk::grammar! {
    S -> ('a'?){1,2000};
}

fn main() {}
