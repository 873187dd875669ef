cyk::grammar! {
    #![import("../../../tmp/ui/prose.abnf")]
}

fn main() {}
