cyk::grammar! {
}

fn main() {}
