cyk::grammar! {
    #![import("../../../tmp/ui/mistakes.cfg")]
}

fn main() {}
