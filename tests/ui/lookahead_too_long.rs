cyk::grammar! {
    S -> !"if" Word | !Word '0';
    Word -> ['a'..='z']+;
}

fn main() {}
