//! JSON for peg over bytes, which decodes no characters.

peg::parser! {
    grammar json() for [u8] {
        pub rule check() = _ any() _
        rule any() = string() / number() / object() / array() / "true" / "false" / "null"
        rule object() = "{" _ (string() _ ":" _ any() _) ** ("," _) "}"
        rule array() = "[" _ (any() _) ** ("," _) "]"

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
