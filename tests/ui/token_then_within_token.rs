cyk::grammar! {
    S -> Tagged;
    #[token] Tagged -> 'b' Raw;
    #[token(then = rest)] Raw -> 'r';
}

fn rest(_: &str, rest: &str) -> Option<usize> {
    Some(rest.len())
}

fn main() {}
