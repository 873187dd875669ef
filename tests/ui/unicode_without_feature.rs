cyk::grammar! {
    Name -> [XID_Start | '_'] [XID_Continue]*;
}

fn main() {}
