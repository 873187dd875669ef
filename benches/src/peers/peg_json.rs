//! JSON for peg, over bytes, building nothing.

peg::parser! {
    grammar json() for [u8] {
        pub rule text() = _ value() _
        rule value() = string() / number() / object() / array() / "true" / "false" / "null"
        rule object() = "{" _ (string() _ ":" _ value() _) ** ("," _) "}"
        rule array() = "[" _ (value() _) ** ("," _) "]"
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
    json::text(text.as_bytes()).is_ok()
}
