cyk::grammar! {
    #[derive(Default)]
    S -> 'a';
    /// Nothing follows.
}

fn main() {}
