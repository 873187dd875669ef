cyk::grammar! {
    #![context(prefix: String)]
    fn read = S;
    S: String -> 'a' => { prefix } | 'b' => { String::new() };
}

fn main() {}
