cyk::grammar! {
    Date -> full-year '-';
    full_year -> ['0'..='9']{4};
}

fn main() {}
