mod misspelt {
    cyk::grammar! {
        S -> Quote Text;
        #[token(push = strnig)] Quote -> '"';
        #[token(mode = string)] Text -> 'a'+;
    }
}

mod without_token {
    cyk::grammar! {
        S -> Quote;
        #[token(push = string)] Quote -> '"';
    }
}

mod never_pushed {
    cyk::grammar! {
        S -> '"' Text;
        #[token(mode = string)] Text -> 'a'+;
    }
}

mod pushed_only_from_within {
    cyk::grammar! {
        S -> 'x' Open;
        #[token(mode = inner, push = inner)] Open -> '(';
    }
}

mod empty_default {
    cyk::grammar! {
        S -> Open;
        #[token(mode = inner, push = inner)] Open -> '(';
    }
}

fn main() {}
