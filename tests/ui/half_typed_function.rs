cyk::grammar! {
    fn count = Count;
    fn names = Names;
    Count: u32 -> 'a' => { 1 } | ;
    Names
}

fn total() -> usize {
    count("a").unwrap() as usize + names("").unwrap().len()
}

fn main() {}
