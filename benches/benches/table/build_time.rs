//! A clean debug build of a small crate with the JSON grammar, ours and pest's.

use std::fs;
use std::path::Path;
use std::process::Command;

use cyk_benches::{Contender, Work};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

pub fn work() -> Work {
    let main = |call: &str| format!("fn main() {{ assert!({call}); }}");
    let ours = format!(
        "{}\n{}",
        include_str!("../../../examples/grammars/json.rs"),
        main("JSON.recognize(\"[]\")")
    );
    let theirs = format!(
        "use pest::Parser; #[derive(pest_derive::Parser)] #[grammar_inline = {:?}] struct Json; {}",
        include_str!("../../src/peers/json_pairs.pest"),
        main("Json::parse(Rule::text, \"[]\").is_ok()"),
    );
    let contenders = vec![
        contender("cyk", None, format!("cyk = {{ path = {ROOT:?} }}"), ours),
        contender("pest", Some(1.0 / 0.6), "pest = \"2.9\"\npest_derive = \"2.9\"".into(), theirs),
    ];
    Work { name: "Clean debug build with the JSON grammar".into(), contenders, calls: 1 }
}

fn contender(
    tool: &'static str,
    target: Option<f64>,
    dependencies: String,
    source: String,
) -> Contender {
    let run = move || {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("build-{tool}"));
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \
             \"2024\"\n[workspace]\n[dependencies]\n{dependencies}"
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::write(folder.join("src/main.rs"), &source).unwrap();
        // The benchmark's own lock file names versions that have been fetched already.
        fs::copy(Path::new(ROOT).join("benches/Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        let arguments = ["build", "--quiet", "--offline", "--target-dir", "target"];
        // Cargo builds a path dependency incrementally, which it does not do for users of a release.
        Command::new(env!("CARGO"))
            .env("CARGO_INCREMENTAL", "0")
            .args(arguments)
            .current_dir(folder)
            .status()
            .unwrap()
            .success()
    };
    Contender { tool, run: Box::new(run), target }
}
