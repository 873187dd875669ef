//! Checks a Lua file, and shows a syntax error with `ariadne`.
//!
//! ```text
//! cargo run --example report -- FILE
//! ```

#[path = "../grammars/lua.rs"]
mod grammar;

use std::error::Error;
use std::process::ExitCode;

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let (name, text) = match std::env::args().nth(1) {
        Some(path) => (path.clone(), std::fs::read_to_string(path)?),
        None => ("sample.lua".into(), "if ready thne\n  print(\"go\")\nend\n".into()),
    };
    let rejection = match grammar::LUA.check(&text) {
        Ok(()) => return Ok(ExitCode::SUCCESS),
        Err(cyk::Error::Rejected(rejection)) => rejection,
        Err(other) => return Err(other.into()),
    };
    // A span counts bytes, and `message` leaves the place to the report.
    let span = (&*name, rejection.span());
    Report::build(ReportKind::Error, span.clone())
        .with_config(Config::new().with_index_type(IndexType::Byte))
        .with_message("this is not valid Lua")
        .with_label(Label::new(span).with_message(rejection.message()))
        .finish()
        .eprint((&*name, Source::from(&text)))?;
    Ok(ExitCode::FAILURE)
}
