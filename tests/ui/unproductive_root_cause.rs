cyk::grammar! {
    Program -> Statement+;
    Statement -> List ';';
    List -> List ',' Item;
    Item -> 'x';
}

fn main() {}
