cyk::grammar! {
    #![start(Progam)]
    Program -> 'p';
}

fn main() {}
