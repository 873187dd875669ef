//! Prints a Lua file in colour. Only the lexer runs, so the file may have mistakes.
//!
//! ```text
//! cargo run --example highlight -- script.lua
//! ```

#[path = "grammars/lua.rs"]
mod lua;

use cyk::Lexeme;
use lua::{LUA, Lua};

const SAMPLE: &str = r#"-- Greets everyone.
for index = 1, 3 do --[[ three
  times ]] print("hello", index) end
"#;

/// Returns the number of the terminal's colour or style for a piece of source, if it has one.
fn style(lexeme: Lexeme<'_, Lua>) -> Option<u8> {
    const GREEN: u8 = 32;
    const BLUE: u8 = 34;
    const MAGENTA: u8 = 35;
    const ON_RED: u8 = 41;
    const GREY: u8 = 90;
    match lexeme.nonterminal() {
        Some(Lua::Comment | Lua::LongComment) => Some(GREY),
        Some(Lua::String | Lua::LongString) => Some(GREEN),
        Some(Lua::Numeral) => Some(MAGENTA),
        None if lexeme.is_unknown() => Some(ON_RED),
        // The literals are the keywords and the signs.
        None if lexeme.input().starts_with(char::is_alphabetic) => Some(BLUE),
        _ => None,
    }
}

fn highlight(source: &str) -> String {
    let mut coloured = String::new();
    for lexeme in LUA.lexemes(source) {
        match style(lexeme) {
            Some(style) => coloured += &format!("\x1b[{style}m{}\x1b[0m", lexeme.input()),
            None => coloured += lexeme.input(),
        }
    }
    coloured
}

fn main() -> std::io::Result<()> {
    let source = match std::env::args_os().nth(1) {
        Some(path) => std::fs::read_to_string(path)?,
        None => SAMPLE.into(),
    };
    print!("{}", highlight(&source));
    Ok(())
}

#[test]
fn comments_and_stray_characters_get_their_colours() {
    assert_eq!(
        highlight("do x = 1 $ --[[ a ]] -- b").replace('\x1b', "^"),
        "^[34mdo^[0m x = ^[35m1^[0m ^[41m$^[0m ^[90m--[[ a ]]^[0m ^[90m-- b^[0m"
    );
}
