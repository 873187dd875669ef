cyk::grammar! {
    S -> 'a'{4000000000} | ('b'{1000}){1000};
}

fn main() {}
