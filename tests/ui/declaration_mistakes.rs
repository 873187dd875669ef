cyk::grammar! {
    pub const LIST: Grammar<List>;
    S -> 'a';
    static OTHER: Grammar<Other>;
}

fn main() {}
