mod action {
    cyk::grammar! {
        Count: u32 -> name:Name => { name };
        Name -> ['a'..='z']+;
    }
}

mod no_action {
    cyk::grammar! {
        Count: u32 -> '(' Flag ')';
        Flag: bool -> 'y' => { true };
    }
}

mod group {
    cyk::grammar! {
        Pair: () -> _either:(Flag | Count) => {};
        Flag: bool -> 'y' => { true };
        Count: u32 -> '1' => { 1 };
    }
}

mod unknown_type {
    cyk::grammar! { S: Missing -> 'a' => { todo!() }; }
}

fn main() {}
