cyk::grammar! {
    fn read = Nmber;
    Number -> ['0'..='9']+;
}

fn main() {}
