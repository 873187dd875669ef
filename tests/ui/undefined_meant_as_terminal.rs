cyk::grammar! {
    S -> a S b | epsilon | hello | Other EOI;
}

fn main() {}
