cyk::grammar! {
    #![import("missing.abnf", "grammar.txt", "../../../tmp/ui/empty.abnf")]
    S -> from_the_file;
}

fn main() {}
