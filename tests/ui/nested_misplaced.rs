mod not_last {
    cyk::grammar! {
        S -> Group;
        #[token] Group -> Nested<'(', ')'> '!';
    }
}

mod in_a_plain_rule {
    cyk::grammar! {
        S -> Name Nested<'(', ')'>;
        #[token] Name -> 'a'+;
    }
}

mod without_tokens {
    cyk::grammar! { S -> Nested<'(', ')'>; }
}

mod in_a_difference {
    cyk::grammar! {
        S -> Group;
        #[token] Group -> Nested<'(', ')'> - "()";
    }
}

fn main() {}
