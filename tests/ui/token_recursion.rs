cyk::grammar! {
    #![skip(Comment)]
    S -> Number List;
    #[token] Number -> ['0'..='9'] Number?;
    #[token] List -> '<' Items '>';
    Items -> 'x' | Items ',' 'x';
    Comment -> "/*" Inside* "*/";
    Inside -> Comment | 'a';
}

fn main() {}
