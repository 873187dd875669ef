cyk::grammar! {
    pub(everyone) fn read = S;
    S -> 'a';
}

fn main() {
    let _ = read("a");
}
