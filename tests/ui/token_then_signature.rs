cyk::grammar! {
    S -> Raw;
    #[token(then = rest)] Raw -> 'r';
}

fn rest(rest: &str) -> usize {
    rest.len()
}

fn main() {}
