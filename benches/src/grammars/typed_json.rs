//! JSON, read into a value that borrows the input.

use crate::value::Value;

cyk::grammar! {
    #![skip(Space)]

    pub fn value = Any;

    Any: Value<'input> -> text:String => { Value::String(text) }
        | text:Number => { Value::Number(text) }
        | '{' members:Member* % ',' '}' => { Value::Object(members) }
        | '[' items:Any* % ',' ']' => { Value::Array(items) }
        | "true" => { Value::Bool(true) }
        | "false" => { Value::Bool(false) }
        | "null" => { Value::Null };
    Member: (&'input str, Value<'input>) -> String ':' Any;

    #[token] String -> '"' ([^'"' | '\\' | '\0'..='\x1F'] | '\\' Escape)* '"';
    Escape -> ['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't']
        | 'u' ['0'..='9' | 'a'..='f' | 'A'..='F']{4};
    #[token] Number -> '-'? ('0' | '1'..='9' ['0'..='9']*)
        ('.' ['0'..='9']+)?
        (['e' | 'E'] ['+' | '-']? ['0'..='9']+)?;
    Space -> [' ' | '\t' | '\n' | '\r']+;
}
