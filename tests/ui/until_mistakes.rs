cyk::grammar! {
    S -> A B C;
    A -> Until<'a'*>;
    B -> Until<'a', 'b'>;
    C -> Untl<'c'>;
}

fn main() {}
