mod tie {
    cyk::grammar! {
        S -> Quote Unquote;
        #[token(push = default)] Quote -> '"';
        #[token(pop)] Unquote -> '"';
    }
}

mod two_rules {
    cyk::grammar! {
        S -> Quote;
        #[token(push = default)] Quote -> '"';
        #[token(pop)] Quote -> '`';
    }
}

mod fragment {
    cyk::grammar! {
        S -> Prefixed;
        #[token] Prefixed -> 'f' Quote;
        #[token(push = default)] Quote -> '"';
    }
}

mod literal_for_a_token {
    cyk::grammar! {
        S -> Open S Close | '{' 'x' '}';
        #[token(push = default)] Open -> '(';
        #[token(pop)] Close -> '}';
    }
}

fn main() {}
