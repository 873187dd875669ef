//! Fills in a template. Its text has holes with expressions, whose strings can have holes in turn.
//!
//! ```text
//! cargo run --example template -- 'Dear {upper(name)}, {# a {# nested #} note #}{"{name}!" + "!"}'
//! ```

use std::process::ExitCode;

cyk::grammar! {
    #![skip(Space, Note)]
    #![unambiguous]
    #![accepts(r#"a {name + "b {name}"} c"#)]
    #![rejects("a {name")]

    fn fill = Template;

    Template: String -> parts:Part<Text>* => { parts.concat() };

    /// Plain text, or a hole.
    Part<Plain>: String -> text:Plain => { text.into() }
        | Open value:Expression Close => { value };

    Expression: String -> terms:Term+ % Plus => { terms.concat() };

    #[expected("an expression")]
    Term: String -> name:Name => { variable(name)?.into() }
        | name:Name Left argument:Expression Right => { call(name, &argument)? }
        | Quote parts:Part<Characters>* Unquote => { parts.concat() };

    // A template begins with text, so the default mode is for that.
    #[token] #[expected("text")] Text -> [^'{']+;
    #[token] Note -> Nested<"{#", "#}">;
    #[token(mode = default, mode = string, push = code)] #[expected("'{'")] Open -> '{';

    #[token(mode = code, pop)] #[expected("'}'")] Close -> '}';
    #[token(mode = code)] #[expected("a name")] Name -> ['a'..='z']+;
    #[token(mode = code)] #[expected("'+'")] Plus -> '+';
    #[token(mode = code)] #[expected("'('")] Left -> '(';
    #[token(mode = code)] #[expected("')'")] Right -> ')';
    #[token(mode = code)] Space -> [' ' | '\n']+;
    #[token(mode = code, push = string)] Quote -> '"';

    #[token(mode = string)] #[expected("text")] Characters -> [^'"' | '{']+;
    #[token(mode = string, pop)] #[expected("'\"'")] Unquote -> '"';
}

fn variable(name: &str) -> Result<&'static str, String> {
    match name {
        "name" => Ok("Ada"),
        "town" => Ok("London"),
        _ => Err(format!("there is no variable `{name}`")),
    }
}

fn call(function: &str, argument: &str) -> Result<String, String> {
    match function {
        "upper" => Ok(argument.to_uppercase()),
        "lower" => Ok(argument.to_lowercase()),
        _ => Err(format!("there is no function `{function}`")),
    }
}

fn main() -> ExitCode {
    let example = r#"Dear {name}, {# no need to shout #}welcome to {upper("old {town}") + "!"}"#;
    let template = std::env::args().nth(1).unwrap_or_else(|| example.into());
    match fill(&template) {
        Ok(text) => {
            println!("{text}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error:#}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn holes_and_notes_nest() {
    let template = r#"a "b" {# {# {# #} #} #}{ "}{upper("c {name}")} " + town }}"#;
    assert_eq!(fill(template).unwrap(), r#"a "b" }C ADA London}"#);
}
