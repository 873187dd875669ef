//! Trees, parts and values from published ABNF, which is not LR(1).

use toml::de::DeTable;
use url::Url;

use super::json_rows;
use crate::files;
use crate::grammars::published::{JSON, TOML, URI, link, link_parts};
use crate::peers::pest_json;
use crate::row::Row;

pub fn rows() -> Vec<Row> {
    let mut rows = vec![
        Row::new("Links, `extract` of five parts", files::links)
            .with("cyk", link_parts)
            .with("url", Url::parse),
        Row::new("Links, a typed function for those", files::links)
            .with("cyk", link)
            .with("url", Url::parse),
        Row::new("Links, whole trees", files::links)
            .with("cyk", |text| URI.parse(text))
            .with("url", Url::parse),
    ];
    for file_name in ["Cargo.toml", "Cargo.toml.orig"] {
        let row = Row::new(format!("TOML tree, {file_name}"), || files::manifests(file_name));
        rows.push(row.with("cyk", |text| TOML.parse(text)).with("toml", DeTable::parse));
    }
    for row in json_rows("RFC 8259 tree, ") {
        rows.push(row.with("cyk", |text| JSON.parse(text)).with("pest", pest_json::parse));
    }
    rows
}
