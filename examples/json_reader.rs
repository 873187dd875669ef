//! Reads JSON into a value that borrows its strings from the input wherever it can.
//!
//! ```text
//! cargo run --example json_reader -- '{"name": "caf\u00e9", "tags": [1, 2.5, null]}'
//! ```

use std::borrow::Cow;
use std::process::ExitCode;

#[derive(Debug, PartialEq)]
enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    Text(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    Object(Vec<(Cow<'a, str>, Value<'a>)>),
}

cyk::grammar! {
    #![skip(Space)]
    #![unambiguous]

    fn read = Value;

    #[expected("a value")]
    Value: Value<'input> -> "null" => { Value::Null }
        | "true" => { Value::Bool(true) }
        | "false" => { Value::Bool(false) }
        | digits:Number => { Value::Number(digits.parse()?) }
        | text:Text => { Value::Text(text) }
        | '[' items:Value* % ',' ']' => { Value::Array(items) }
        | '{' members:(Text ':' Value)* % ',' '}' => { Value::Object(members) };
    Text: Cow<'input, str> -> quoted:String => { unescape(&quoted[1..quoted.len() - 1])? };

    #[token] #[expected("a string")]
    String -> '"' ([^'"' | '\\' | '\0'..='\x1F'] | '\\' Escape)* '"';
    Escape -> ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
        | 'u' ['0'..='9' | 'a'..='f' | 'A'..='F']{4};
    #[token]
    Number -> '-'? ('0' | '1'..='9' Digit*) ('.' Digit+)? ('e'i ['+' | '-']? Digit+)?;
    Digit -> '0'..='9';
    Space -> [' ' | '\t' | '\n' | '\r']+;
}

/// The grammar has checked the form of each escape, but not that surrogates come in pairs.
fn unescape(text: &str) -> Result<Cow<'_, str>, Box<dyn std::error::Error + Send + Sync>> {
    if !text.contains('\\') {
        return Ok(text.into());
    }
    let (mut units, mut rest) = (Vec::new(), text);
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16)?, 5),
            b'b' => (8, 1),
            b't' => (9, 1),
            b'n' => (10, 1),
            b'f' => (12, 1),
            b'r' => (13, 1),
            itself => (itself.into(), 1),
        };
        units.push(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    Ok(String::from_utf16(&units)?.into())
}

fn main() -> ExitCode {
    let sample = r#"{"name": "caf\u00e9", "tags": [1, 2.5, null]}"#;
    let text = std::env::args().nth(1).unwrap_or_else(|| sample.into());
    match read(&text) {
        Ok(value) => {
            println!("{value:#?}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error:#}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn escapes_are_read_and_a_lone_surrogate_fails() {
    let items = vec![Value::Text("é\n😀".into()), Value::Bool(true), Value::Number(-150.0)];
    assert_eq!(read(r#"["\u00e9\n\ud83d\ude00", true, -1.5E2]"#), Ok(Value::Array(items)));
    assert!(matches!(read(r#"[1, "\ud83d"]"#), Err(cyk::Error::Action(e)) if e.span() == (4..12)));
}
