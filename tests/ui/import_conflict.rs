cyk::grammar! {
    #![terminals(u8)]
    #![import("../../../tmp/ui/mistakes.cfg")]
}

fn main() {}
