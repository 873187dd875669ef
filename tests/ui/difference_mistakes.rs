cyk::grammar! {
    S -> A B C D E F;
    A -> 'a' - 'z';
    B -> ['a'..='z'] - "if";
    C -> "if" - ['a'..='z']+;
    D -> Nested - "()";
    E -> [_]+ - ("if" !'a');
    F -> 'f' -;
    Nested -> '(' Nested? ')';
}

fn main() {}
