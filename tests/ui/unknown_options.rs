cyk::grammar! {
    #![strat(B)]
    #![optimize]
    #![allow(unreachble)]
    #![weights(costs)]
    A -> 'a' @ 1;
    B -> A;
}

fn main() {}
