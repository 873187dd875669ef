//! JSON for pest: with silent rules to recognize, and with pairs to parse.

use pest::Parser;

mod silent {
    #[derive(pest_derive::Parser)]
    #[grammar = "peers/json_silent.pest"]
    pub struct Json;
}

mod pairs {
    #[derive(pest_derive::Parser)]
    #[grammar = "peers/json_pairs.pest"]
    pub struct Json;
}

pub fn recognize(text: &str) -> bool {
    silent::Json::parse(silent::Rule::text, text).is_ok()
}

pub fn parse(text: &str) -> bool {
    std::hint::black_box(pairs::Json::parse(pairs::Rule::text, text)).is_ok()
}
