cyk::grammar! {
    S -> A B C D;
    A -> 'a' % ',';
    B -> 'b'? % ',';
    C -> 'c'* % ',' ?;
    D -> 'd'+ %%;
}

fn main() {}
