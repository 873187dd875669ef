cyk::grammar! {
    S -> A B C D E F G H;
    #[token(mode = "string")] A -> 'a';
    #[token(push)] B -> 'b';
    #[token(pop = string)] C -> 'c';
    #[token(psuh = string)] D -> 'd';
    #[token(push = one, push = two)] E -> 'e';
    #[token(mode = one, mode = one)] F -> 'f';
    #[token(channel = hidden)] G -> 'g';
    #[token(then = finish, psuh = string)] H -> 'h';
}

fn main() {}
