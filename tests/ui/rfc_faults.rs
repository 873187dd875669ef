cyk::grammar! {
    #![import("../../../tmp/ui/rfc9001.txt")]
    #![start(order)]
}

fn main() {}
