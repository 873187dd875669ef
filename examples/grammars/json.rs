//! JSON. The example, the conformance tests and the benchmarks share this grammar.

cyk::grammar! {
    #![skip(Space)]
    #![accepts(r#" {"a": [1, -2.5e3, "\u00e9", null]} "#)]
    #![rejects("[1,]", "01", "{a: 1}")]

    /// A JSON text.
    pub static JSON: Grammar<Json>;

    #[expected("a value")]
    Value -> Object | Array | String | Number | "true" | "false" | "null";
    Object -> '{' Member* % ',' '}';
    Member -> String ':' Value;
    Array -> '[' Value* % ',' ']';

    #[token] #[expected("a string")]
    String -> '"' ([^'"' | '\\' | '\0'..='\x1F'] | Escape)* '"';
    Escape -> '\\' (
        ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
        | 'u' ['0'..='9' | 'a'..='f' | 'A'..='F']{4}
    );

    #[token] #[expected("a number")]
    Number -> '-'? ('0' | '1'..='9' ['0'..='9']*)
        ('.' ['0'..='9']+)?
        (['e' | 'E'] ['+' | '-']? ['0'..='9']+)?;

    Space -> [' ' | '\t' | '\n' | '\r']+;
}
