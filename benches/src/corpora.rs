//! The rows that use published grammars.

use cyk::Count;

use crate::inputs;
use crate::peers::{pest_json, uri_regex};
use crate::work::{Row, Work};

cyk::grammar! { #![import("../../shared/corpora/json/rfc8259.abnf")] static RFC_JSON: Grammar<RfcJson>; }
cyk::grammar! { #![import("../../shared/corpora/uri/rfc3986.abnf")] static URI: Grammar<Uri>; }
cyk::grammar! { #![import("../../shared/corpora/toml/toml.abnf")] pub static TOML: Grammar<Toml>; }
cyk::grammar! { #![import("../../shared/corpora/atis/atis.cfg")] static ATIS: Grammar<Atis>; }

const URI_COUNT: usize = 100;

/// Each sentence with its published number of trees.
fn atis_sentences() -> Vec<(Vec<String>, u128)> {
    let sentence = |line| {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        (
            serde_json::from_value(case["tokens"].clone()).unwrap(),
            case["count"].as_u64().unwrap().into(),
        )
    };
    include_str!("../../../shared/corpora/atis/cases.jsonl").lines().map(sentence).collect()
}

pub fn work(records: &str) -> [Work; 4] {
    let (regex, sentences, same_sentences) = (uri_regex::new(), atis_sentences(), atis_sentences());
    [
        Row::new("JSON records, with RFC 8259's ABNF", records, |text| RFC_JSON.recognize(text))
            .against("pest", Some(1.0), pest_json::recognize)
            .done(),
        Row::new(
            "A URI of about 60 characters, with RFC 3986's ABNF",
            &inputs::uris(URI_COUNT).join("\n"),
            |text| text.lines().all(|uri| URI.recognize(uri)),
        )
        .against("regex", None, move |text| text.lines().all(|uri| regex.is_match(uri)))
        .against("url", None, |text| text.lines().all(|uri| url::Url::parse(uri).is_ok()))
        .per_call(URI_COUNT),
        Row::new("ATIS, 98 sentences: recognizing", "", move |_| {
            sentences.iter().all(|(words, count)| ATIS.recognize(words) == (*count > 0))
        })
        .done(),
        Row::new("ATIS, 98 sentences: counting trees", "", move |_| {
            let count =
                |words| ATIS.forest(words).map_or(Count::Finite(0), |forest| forest.count());
            same_sentences
                .iter()
                .all(|(words, published)| count(words) == Count::Finite(*published))
        })
        .done(),
    ]
}
