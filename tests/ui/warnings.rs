cyk::grammar! {
    #![warn(undefined)]
    S -> 'a' | 'a' | S | Later;
    Spare -> 'b';
}

// A case has to fail for its warnings to be compared.
fn main() {
    let _: () = GRAMMAR.recognize("a");
}
