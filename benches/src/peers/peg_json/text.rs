//! JSON for peg over `&str`, as it is mostly used.

peg::parser! {
    grammar json() for str {
        pub rule check() = _ any() _
        rule any() = string() / number() / object() / array() / "true" / "false" / "null"
        rule object() = "{" _ (string() _ ":" _ any() _) ** ("," _) "}"
        rule array() = "[" _ (any() _) ** ("," _) "]"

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
