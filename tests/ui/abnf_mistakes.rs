cyk::grammar! {
    #![import("../../../tmp/ui/mistakes.abnf")]
}

fn main() {}
