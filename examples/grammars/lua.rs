//! Lua 5.4, from sections 3.1, 3.4.8 and 9 of its reference manual.

cyk::grammar! {
    #![skip(Space, Comment, LongComment)]
    #![unambiguous]
    #![linear]

    /// The syntax of Lua, without the checks on labels, `break`, `...` and attributes.
    pub static LUA: Grammar<Lua>;

    Chunk -> Block;
    Block -> Statement* Return?;
    #[expected("a statement")]
    Return -> "return" Expression* % ',' ';'?;

    // A `(` always goes on with the expression before it, and never begins a statement there.
    #[expected("a statement")]
    Statement -> ';' | "break" | "goto" Name | "::" Name "::" | Call !'('
        | Variable+ % ',' '=' Expression+ % ','
        | "do" Block "end"
        | "while" Expression "do" Block "end"
        | "repeat" Block "until" Expression
        | "if" Expression "then" Block ("elseif" Expression "then" Block)* ("else" Block)? "end"
        | "for" Name '=' Expression{2,3} % ',' "do" Block "end"
        | "for" Name+ % ',' "in" Expression+ % ',' "do" Block "end"
        | "function" Name+ % '.' (':' Name)? Body
        | "local" "function" Name Body
        | "local" (Name ('<' Name '>')?)+ % ',' ('=' Expression+ % ',')?;

    #[expected("an expression")]
    Expression -> "nil" | "false" | "true" | "..." | Numeral | String | LongString
        | "function" Body | Table | Prefix !'('
        > #[right] Expression '^' Expression
        > ("not" | '#' | '-' | '~') Expression
        > #[left] Expression ('*' | '/' | "//" | '%') Expression
        > #[left] Expression ('+' | '-') Expression
        > #[right] Expression ".." Expression
        > #[left] Expression ("<<" | ">>") Expression
        > #[left] Expression '&' Expression
        > #[left] Expression '~' Expression
        > #[left] Expression '|' Expression
        > #[left] Expression ('<' | '>' | "<=" | ">=" | "~=" | "==") Expression
        > #[left] Expression "and" Expression
        > #[left] Expression "or" Expression;

    Prefix -> Variable | Call | '(' Expression ')';
    Variable -> Name | Prefix '[' Expression ']' | Prefix '.' Name;
    Call -> Prefix (':' Name)? Arguments;
    #[expected("arguments")]
    Arguments -> '(' Expression* % ',' ')' | Table | String | LongString;
    Body -> Parameters Block "end";
    Parameters -> '(' (Name+ % ',' (',' "...")? | "...")? ')';
    Table -> '{' Field* %% (',' | ';') '}';
    #[expected("a field")]
    Field -> '[' Expression ']' '=' Expression | Name '=' Expression | Expression;

    #[token] #[expected("a name")]
    Name -> Letter (Letter | Digit)*;
    #[token] #[expected("a number")]
    Numeral -> (Real<Digit, "e"i> | "0x"i Real<Hex, "p"i>) !(Letter | Digit | '.');
    #[token] #[expected("a string")]
    String -> Quoted<'"'> | Quoted<'\''>;
    #[token(then = close_bracket)] #[expected("a long string")]
    LongString -> Bracket;
    #[token(then = close_bracket)] #[expected("a long comment")]
    LongComment -> "--" Bracket;
    Comment -> "--" [^'\n' | '\r']* - (Bracket [_]*);
    Space -> [' ' | '\t'..='\r']+;

    Real<D, E> -> (D+ ('.' D*)? | '.' D+) (E ['+' | '-']? Digit+)?;
    Quoted<Q> -> Q (!Q [^'\\' | '\n' | '\r'] | '\\' Escape)* Q;
    Escape -> ['a' | 'b' | 'f' | 'n' | 'r' | 't' | 'v' | '\\' | '"' | '\''] | 'z' Space?
        | '\n' '\r'? | '\r' '\n'? | 'x' Hex Hex | "u{" '0'* (Hex{1,7} | '1'..='7' Hex{7}) '}'
        | Digit{1,2} !Digit | '0'..='1' Digit Digit | '2' '0'..='4' Digit | "25" '0'..='5';
    Bracket -> '[' '='* '[';
    Letter -> ['a'..='z' | 'A'..='Z' | '_'];
    Digit -> '0'..='9';
    Hex -> ['0'..='9' | 'a'..='f' | 'A'..='F'];
}

/// A long bracket ends at the first closing one with as many `=`.
fn close_bracket(opening: &str, rest: &str) -> Option<usize> {
    let closing = opening.trim_start_matches('-').replace('[', "]");
    Some(rest.find(&closing)? + closing.len())
}
