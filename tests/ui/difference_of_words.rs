cyk::grammar! {
    #![terminals(&str)]
    S -> [_] - "the" | Until<".">;
}

fn main() {}
