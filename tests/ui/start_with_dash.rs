cyk::grammar! {
    #![start(date-time)]
    date_time -> 'd';
}

fn main() {}
