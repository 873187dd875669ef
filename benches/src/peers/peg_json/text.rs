//! JSON for peg over `&str`, as it is mostly used.

use crate::value::Value;

peg::parser! {
    grammar json() for str {
        pub rule check() = _ any() _
        rule any() = string() / number() / object() / array() / "true" / "false" / "null"
        rule object() = "{" _ (string() _ ":" _ any() _) ** ("," _) "}"
        rule array() = "[" _ (any() _) ** ("," _) "]"

        pub rule read() -> Value<'input> = _ value:value() _ { value }
        rule value() -> Value<'input>
            = text:$(string()) { Value::String(text) }
            / text:$(number()) { Value::Number(text) }
            / "{" _ members:(member() ** ("," _)) "}" { Value::Object(members) }
            / "[" _ items:((item:value() _ { item }) ** ("," _)) "]" { Value::Array(items) }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }
            / "null" { Value::Null }
        rule member() -> (&'input str, Value<'input>)
            = key:$(string()) _ ":" _ value:value() _ { (key, value) }

        rule string() = "\"" ([^ '"' | '\\' | '\0'..='\x1F'] / escape())* "\""
        rule escape() = "\\" (
            ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
            / "u" ['0'..='9' | 'a'..='f' | 'A'..='F']*<4>
        )
        rule number() = "-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?
        rule digits() = ['0'..='9']+
        rule _ = [' ' | '\t' | '\n' | '\r']*
    }
}

pub fn recognize(text: &str) -> bool {
    json::check(text).is_ok()
}

pub fn value(text: &str) -> Result<Value<'_>, impl Sized + use<>> {
    json::read(text)
}
