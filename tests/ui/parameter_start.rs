cyk::grammar! {
    fn items = List;
    List<X> -> X+ % ',';
    S -> List<'a'>;
}

fn main() {}
