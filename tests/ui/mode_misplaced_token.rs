mod literal_in_a_string {
    cyk::grammar! {
        S -> 'x' | Quote (Text | Hole S Close | "\\n")* Unquote;
        #[token(push = string)] Quote -> '"';
        #[token(mode = string)] Text -> 'a'+;
        #[token(mode = string, push = default)] Hole -> '{';
        #[token(pop)] Close -> '}';
        #[token(mode = string, pop)] Unquote -> '"';
    }
}

mod forgotten_pop {
    cyk::grammar! {
        S -> Quote Unquote Name;
        #[token(push = string)] Quote -> '"';
        #[token(mode = string)] Unquote -> '"';
        #[token] Name -> 'a'+;
    }
}

mod search_with_a_switching_skip {
    cyk::grammar! {
        #![skip(Begin, End)]
        #![unambiguous(up_to = 4)]
        S -> Quote (Text+)* Unquote;
        #[token(push = string)] Quote -> '"';
        #[token(mode = string)] Text -> 'a'+;
        #[token(mode = string, pop)] Unquote -> '"';
        #[token(push = comment)] Begin -> '<';
        #[token(mode = comment, pop)] End -> '>';
    }
}

fn main() {}
