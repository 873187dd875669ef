cyk::grammar! {
    #![import("../../../tmp/ui/rfc9001.txt")]
}

fn main() {}
