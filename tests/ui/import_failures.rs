cyk::grammar! {
    #![import("missing.abnf", "grammar.bnf", "../../../tmp/ui/empty.abnf")]
    S -> from_the_file;
}

fn main() {}
