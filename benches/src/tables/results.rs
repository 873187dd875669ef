//! `parse` and typed functions on real files.

use super::json_rows;
use crate::files;
use crate::grammars::lua::LUA;
use crate::grammars::{JSON, typed_json};
#[cfg(feature = "heavy")]
use crate::peers::{lalrpop_json, lua};
use crate::peers::{peg_json, pest_json, serde};
use crate::row::Row;

pub fn rows() -> Vec<Row> {
    let values = json_rows("JSON value, ").map(|row| {
        let row = row
            .with("cyk", typed_json::value)
            .with("peg", peg_json::text::value)
            .with("peg over bytes", peg_json::bytes::value);
        #[cfg(feature = "heavy")]
        let row = row.with("lalrpop with logos", lalrpop_json::value);
        row.with("serde_json", serde::value)
    });
    let trees = json_rows("JSON tree, ")
        .map(|row| row.with("cyk", |text| JSON.parse(text)).with("pest", pest_json::parse));
    let lua = Row::new("Lua tree", files::lua_sources).with("cyk", |text| LUA.parse(text));
    #[cfg(feature = "heavy")]
    let lua = lua
        .with_c_library("Lua's compiler", lua::compiler())
        .with("full_moon", lua::full_moon)
        .with_c_library("tree-sitter", lua::tree_sitter());
    values.chain(trees).chain([lua]).collect()
}
