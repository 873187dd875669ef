cyk::grammar! {
    S -> A B C D;
    A -> 'a'{5,2};
    B -> 'b'{,3};
    C -> { 'c' };
    D -> * 'd';
}

fn main() {}
