//! JSON for pest: with silent rules to recognize, and with pairs to parse.

use pest::Parser;
use pest::error::Error;
use pest::iterators::Pairs;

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

pub fn parse(text: &str) -> Result<Pairs<'_, pairs::Rule>, Error<pairs::Rule>> {
    pairs::Json::parse(pairs::Rule::text, text)
}
