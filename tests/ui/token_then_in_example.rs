cyk::grammar! {
    #![accepts("x", "xr..")]
    S -> 'x' Raw?;
    #[token(then = rest)] Raw -> 'r';
}

fn rest(_: &str, rest: &str) -> Option<usize> {
    Some(rest.len())
}

fn main() {}
