cyk::grammar! {
    S -> A B C D E F G;
    A -> 'a' > A '+' A;
    B -> 'b' > '-' B | B '!';
    C -> 'c' > #[left] C '+' C | #[right] C '^' C;
    D -> ('d' > 'e');
    E -> 'e' > #[left] E '+' E;
    E -> 'f';
    F -> 'f' > #[none] F '=' F;
    #[left]
    G -> G '+' G | 'g';
}

fn main() {}
