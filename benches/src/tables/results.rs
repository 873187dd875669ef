//! `parse` and typed functions on real files.

use super::json_rows;
use crate::grammars::JSON;
use crate::peers::pest_json;
use crate::row::Row;

pub fn rows() -> Vec<Row> {
    let trees = json_rows("JSON tree, ")
        .map(|row| row.with("cyk", |text| JSON.parse(text)).with("pest", pest_json::parse));
    trees.collect()
}
