cyk::grammar! {
    #![import("../../../tmp/ui/margin.abnf")]
}

fn main() {}
