cyk::grammar! {
    #![start(P, Q)]
    #![unambiguous(up_to = 8)]
    P -> 'a'+;
    Q -> 'a' 'b'*;
}

fn main() {}
