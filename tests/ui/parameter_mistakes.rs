cyk::grammar! {
    S -> Pair<'a'> Pair Plain<'b'> Twice<'c', 'd'> Apply<'e'> Piar<'f', 'g'> Open Split<'h'>;
    Pair<K, V> -> K ':' V;
    Plain -> 'p';
    Twice<X, X> -> X;
    Apply<F> -> F<'x'>;
    Open -> Pair<'a', 'b';
    Split<X> -> X;
    Split -> 's';
    Bounded<'x'> -> 'x';
}

fn main() {}
