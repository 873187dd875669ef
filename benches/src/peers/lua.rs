//! Other readers of Lua. Each is set up once, outside the timing.

use std::cell::RefCell;

use full_moon::LuaVersion;
use full_moon::ast::Ast;

/// Lua's own compiler, loading from memory. It makes bytecode, which the collector frees.
pub fn compiler() -> impl Fn(&str) -> bool {
    let lua = mlua::Lua::new();
    move |text| lua.load(text).set_name("=").into_function().is_ok()
}

pub fn full_moon(text: &str) -> Result<Ast, Vec<full_moon::Error>> {
    full_moon::parse_fallible(text, LuaVersion::lua54()).into_result()
}

pub fn tree_sitter() -> impl Fn(&str) -> bool {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_lua::LANGUAGE.into()).unwrap();
    let parser = RefCell::new(parser);
    move |text| {
        parser.borrow_mut().parse(text, None).is_some_and(|tree| !tree.root_node().has_error())
    }
}
