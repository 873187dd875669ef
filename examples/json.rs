//! Validates a JSON file, and says where it is wrong.
//!
//! ```text
//! cargo run --release --example json -- FILE
//! ```

#[path = "grammars/json.rs"]
mod grammar;

use std::path::Path;
use std::process::ExitCode;

fn validate(path: &Path) -> Result<(), String> {
    let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
    let text = str::from_utf8(&bytes).map_err(|error| format!("not UTF-8: {error}"))?;
    // The alternate form adds the line with a caret.
    grammar::JSON.check(text).map_err(|error| format!("{error:#}"))
}

fn main() -> ExitCode {
    let Some(path) = std::env::args_os().nth(1) else {
        eprintln!("usage: json FILE");
        return ExitCode::FAILURE;
    };
    match validate(Path::new(&path)) {
        Ok(()) => {
            println!("{}: valid JSON", path.display());
            ExitCode::SUCCESS
        }
        Err(message) => {
            eprintln!("{}: {message}", path.display());
            ExitCode::FAILURE
        }
    }
}
