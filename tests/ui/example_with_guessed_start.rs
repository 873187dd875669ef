cyk::grammar! {
    #![import("../../../tmp/ui/dates.abnf")]
    #![accepts("2030-01")]
}

fn main() {}
