cyk::grammar! {
    S -> Raw | Name;
    #[token(then = rest)] Raw -> 'r';
    #[token] Name -> ['a'..='z']+;
}

fn rest(_: &str, rest: &str) -> Option<usize> {
    Some(rest.len())
}

fn main() {}
