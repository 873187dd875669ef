cyk::grammar! {
    fn one(input: &str) -> u8;
    fn two = List<'a'>;
    fn three = S
    fn three = S;
    S -> List<'a'>;
    List<X> -> X+;
    fn late = S;
}

fn main() {}
