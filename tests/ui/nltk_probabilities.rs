cyk::grammar! {
    #![import("../../../tmp/ui/mistakes.pcfg")]
}

fn main() {}
