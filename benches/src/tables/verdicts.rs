//! `recognize`, `check` and `recognizer` on real files, mostly with published ABNF.

use super::json_rows;

use crate::grammars::lua::LUA;
use crate::grammars::published::{JSON, TOML, URI, Uri};
use crate::peers::{peg_json, pest_json, serde, uri_regex};
use crate::row::Row;
use crate::{files, grammars};

/// What the explanation costs, against the same file without the mistake.
fn rejected(name: &str, check: fn(&str) -> Result<(), cyk::Error>) -> Row {
    Row::single(format!("{name}, citm_catalog.json"), || files::json("citm_catalog.json") + ",")
        .with("cyk", move |text| matches!(check(text), Err(cyk::Error::Rejected(_))))
        .with("cyk, accepting", move |text| check(&text[..text.len() - 1]))
}

pub fn rows() -> Vec<Row> {
    let json = json_rows("JSON, ").map(|row| {
        row.with("cyk", |text| JSON.recognize(text))
            .with("peg", peg_json::text::recognize)
            .with("peg over bytes", peg_json::bytes::recognize)
            .with("serde_json", serde::recognize)
            .with("pest", pest_json::recognize)
    });
    let (uri, reference) = (uri_regex::uri(), uri_regex::reference());
    let others = [
        Row::single("JSON pushed a character at a time, twitter.json", || {
            files::json("twitter.json")
        })
        .with("cyk", |text| {
            let mut reader = JSON.recognizer();
            text.chars().all(|character| reader.push(character).is_ok()) && reader.is_accepting()
        })
        .with("peg, all at once", peg_json::text::recognize),
        rejected("JSON rejected at its end", |text| JSON.check(text)),
        rejected("JSON with tokens, rejected at its end", |text| grammars::JSON.check(text)),
        Row::new("TOML, the suite's valid documents", files::toml_documents)
            .with("cyk", |text| TOML.recognize(text))
            .with("toml", |text| toml::de::DeTable::parse(text).is_ok()),
        Row::new("Links, as `URI`", files::links)
            .with("cyk", |text| URI.recognize(text))
            .with("regex", move |text| uri.is_match(text.as_bytes())),
        Row::new("Links, `starting_at` `URI-reference`", files::links)
            .with("cyk", |text| URI.starting_at(Uri::URI_reference).recognize(text))
            .with("regex", move |text| reference.is_match(text.as_bytes())),
    ];
    let lua = Row::new("Lua, `check`", files::lua_sources).with("cyk", |text| LUA.check(text));
    #[cfg(feature = "heavy")]
    let lua = lua.with_c_library("Lua's compiler", crate::peers::lua::compiler());
    json.chain(others).chain([lua]).collect()
}
