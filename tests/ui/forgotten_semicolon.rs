cyk::grammar! {
    S -> A B
    /// The first part.
    A -> 'a'
    B -> 'b';
}

fn main() {}
