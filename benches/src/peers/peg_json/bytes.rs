//! JSON for peg over bytes, which decodes no characters.

use crate::value::Value;

peg::parser! {
    grammar json() for [u8] {
        pub rule check() = _ any() _
        rule any() = string() / number() / object() / array() / "true" / "false" / "null"
        rule object() = "{" _ (string() _ ":" _ any() _) ** ("," _) "}"
        rule array() = "[" _ (any() _) ** ("," _) "]"

        pub rule read(all: &'input str) -> Value<'input> = _ value:value(all) _ { value }
        rule value(all: &'input str) -> Value<'input>
            = text:spelled(all, <string() {}>) { Value::String(text) }
            / text:spelled(all, <number() {}>) { Value::Number(text) }
            / "{" _ members:(member(all) ** ("," _)) "}" { Value::Object(members) }
            / "[" _ items:((item:value(all) _ { item }) ** ("," _)) "]" { Value::Array(items) }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
            / "null" { Value::Null }
        rule member(all: &'input str) -> (&'input str, Value<'input>)
            = key:spelled(all, <string() {}>) _ ":" _ value:value(all) _ { (key, value) }
        rule spelled(all: &'input str, part: rule<()>) -> &'input str
            = start:position!() part() end:position!() { &all[start..end] }

        rule string() = "\"" ([^ b'"' | b'\\' | 0..=0x1F] / escape())* "\""
        rule escape() = "\\" (
            [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
            / "u" [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>
        )
        rule number() = "-"? ("0" / digits()) ("." digits())? ([b'e' | b'E'] [b'+' | b'-']? digits())?
        rule digits() = [b'0'..=b'9']+
        rule _ = [b' ' | b'\t' | b'\n' | b'\r']*
    }
}

pub fn recognize(text: &str) -> bool {
    json::check(text.as_bytes()).is_ok()
}

pub fn value(text: &str) -> Result<Value<'_>, impl Sized + use<>> {
    json::read(text.as_bytes(), text)
}
