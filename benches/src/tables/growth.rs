//! Shapes of input on which a general parser may be worse than linear.

use crate::grammars::JSON;
#[cfg(feature = "corpora")]
use crate::grammars::published::{JSON as RFC_JSON, MAIL, TOML};
use crate::row::{Outcome, Row};
use crate::synthetic;

cyk::grammar! { static LEFT: Grammar<Left>; S -> S 'a' | 'a'; }
cyk::grammar! { static RIGHT: Grammar<Right>; S -> 'a' S | 'a'; }
cyk::grammar! { static LINES: Grammar<Lines>; S -> (J '\n')*; J -> 'x' | '[' (J (',' J)*)? ']'; }
cyk::grammar! { static RUNS: Grammar<Runs>; S -> T*; T -> 'a'+; }
cyk::grammar! { static BLANKS: Grammar<Blanks>; S -> 'x' W W W 'x'; W -> ' '*; }
cyk::grammar! { static COMMENTS: Grammar<Comments>; S -> ("/*" [_]* "*/" | 'x')*; }
cyk::grammar! { static ELSE: Grammar<Else>; S -> "if" S ("else" S)? | "x;"; }

cyk::grammar! {
    static TEMPLATE: Grammar<Template>;
    S -> (Text | Var)*;
    Text -> [^'{' | '}']+;
    Var -> "{{" ['a'..='z']+ "}}";
}

cyk::grammar! {
    static CSV: Grammar<Csv>;
    File -> (Field (',' Field)* '\n')*;
    Field -> ' '* ['a'..='z' | '0'..='9']* ' '*;
}

cyk::grammar! {
    #![skip(Comment)]
    static SIGNS: Grammar<Signs>;
    S -> ('/' | '*' | ' ')*;
    Comment -> Nested<"/*", "*/">;
}

cyk::grammar! {
    static HOLES: Grammar<Holes>;
    S -> 'x' | Quote Hole S Close Unquote;
    #[token(push = string)] Quote -> '"';
    #[token(mode = string, push = default)] Hole -> '{';
    #[token(pop)] Close -> '}';
    #[token(mode = string, pop)] Unquote -> '"';
}

/// `input` is given about how many bytes to make.
fn pair<T: Outcome + 'static>(
    name: &str,
    bytes: usize,
    input: fn(usize) -> String,
    call: fn(&'static str) -> T,
) -> [Row; 2] {
    [bytes, 10 * bytes].map(|bytes| Row::single(name, move || input(bytes)).with("cyk", call))
}

fn repeated(part: &str, bytes: usize) -> String {
    part.repeat(bytes / part.len())
}

pub fn rows() -> Vec<Row> {
    let letters = |bytes| repeated("a", bytes);
    let blanks = |bytes| format!("x{}x", repeated(" ", bytes));
    let brackets = |bytes| repeated("[", bytes / 2) + &repeated("]", bytes / 2);
    let comments = |bytes| repeated("/* a */x", bytes);
    let unclosed = |bytes| repeated("/* ", bytes);
    let holes = |bytes| repeated("\"{", bytes / 2) + "x" + &repeated("}\"", bytes / 2);
    let prose = |bytes| repeated("plain text ", bytes);
    let chain = |bytes| repeated("ifx;else", bytes) + "x;";
    let csv = |bytes| repeated("ab, 12 ,cde\n", bytes);
    let csv_with_blank = |bytes| {
        let half = repeated("ab, 12 ,cde\n", bytes / 2);
        format!("{half}ab,  ,cde\n{half}")
    };
    #[cfg(feature = "corpora")]
    // The spaces before the commas are what lookahead cannot see past.
    let array = |bytes| format!("numbers = [ {}0 ]\n", repeated("123 , ", bytes));
    #[cfg(feature = "corpora")]
    let mail = |bytes| {
        let head = "From: a@b.c\r\nDate: Fri, 21 Nov 1997 09:55:06 -0600\r\n";
        format!("{head}\r\n{}\r\n", repeated("some words here ", bytes))
    };
    let pairs = [
        pair("`check`, left recursion", 100_000, letters, |text| LEFT.check(text)),
        pair("`check`, right recursion", 100_000, letters, |text| RIGHT.check(text)),
        pair("`check`, deep JSON", 100_000, brackets, |text| JSON.check(text)),
        pair("`check`, JSON nested at random", 100_000, synthetic::json, |text| JSON.check(text)),
        #[cfg(feature = "corpora")]
        pair("`check`, one TOML array", 100_000, array, |text| TOML.check(text)),
        pair("`check`, `S -> T*; T -> 'a'+`", 2000, letters, |text| RUNS.check(text)),
        pair("`check`, `S -> 'x' W W W 'x'; W -> ' '*`", 2000, blanks, |text| BLANKS.check(text)),
        pair(r#"`check`, `S -> ("/*" [_]* "*/" | 'x')*`"#, 2000, comments, |text| {
            COMMENTS.check(text)
        }),
        pair("`check`, a `Nested` that never closes", 100_000, unclosed, |text| SIGNS.check(text)),
        pair("`check`, deep modes", 100_000, holes, |text| HOLES.check(text)),
        pair("`recognizer`, nested lines", 100_000, synthetic::nested_lines, |text| {
            let mut reader = LINES.recognizer();
            text.chars().all(|character| reader.push(character).is_ok()) && reader.is_accepting()
        }),
        pair("`parse`, right recursion", 100_000, letters, |text| RIGHT.parse(text)),
        pair("`parse`, deep JSON", 100_000, brackets, |text| JSON.parse(text)),
        #[cfg(feature = "corpora")]
        pair("`parse`, deep JSON by RFC 8259", 20_000, brackets, |text| RFC_JSON.parse(text)),
        #[cfg(feature = "corpora")]
        pair("`parse`, one TOML array", 50_000, array, |text| TOML.parse(text)),
        pair("`parse`, `S -> T*; T -> 'a'+`", 2000, letters, |text| RUNS.parse(text)),
        pair("`parse`, `S -> 'x' W W W 'x'; W -> ' '*`", 2000, blanks, |text| BLANKS.parse(text)),
        pair("`parse`, a template of plain text", 2000, prose, |text| TEMPLATE.parse(text)),
        #[cfg(feature = "corpora")]
        pair("`parse`, RFC 5322's `message` with one long line", 800, mail, |text| {
            MAIL.parse(text)
        }),
        pair("`parse`, a chain of `else if`", 32_000, chain, |text| ELSE.parse(text)),
        pair("`parse`, CSV", 100_000, csv, |text| CSV.parse(text)),
        pair("`parse`, CSV with one ambiguous field", 100_000, csv_with_blank, |text| {
            CSV.parse(text)
        }),
    ];
    pairs.into_iter().flatten().collect()
}
