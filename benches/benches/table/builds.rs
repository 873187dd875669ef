//! What a grammar costs a user's crate: build time and size. Each row builds small crates.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use cyk_benches::Filter;

use crate::units::{bytes, print_head, print_line, ratio, time};

const TITLE: &str = "Builds";
const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const CLEAN_ROUNDS: usize = 2;
const REBUILD_ROUNDS: usize = 3;

/// A crate whose `main` prints a verdict on its standard input.
struct Program {
    tool: &'static str,
    dependencies: String,
    items: String,
    /// An expression in `text`.
    verdict: &'static str,
}

impl Program {
    fn ours(items: impl Into<String>, verdict: &'static str) -> Self {
        let dependencies = format!("cyk = {{ path = {ROOT:?} }}");
        Self { tool: "cyk", dependencies, items: items.into(), verdict }
    }

    fn importing(file: &str, verdict: &'static str) -> Self {
        let path = format!("{ROOT}/../shared/corpora/{file}");
        Self::ours(format!("cyk::grammar! {{ #![import({path:?})] }}"), verdict)
    }

    fn without_grammar() -> Self {
        Self::ours("", "text.is_empty()")
    }

    fn json() -> [Self; 3] {
        let pest = format!(
            "use pest::Parser; #[derive(pest_derive::Parser)] #[grammar_inline = {:?}] struct Json;",
            include_str!("../../src/peers/json_silent.pest")
        );
        [
            Self::ours(include_str!("../../../examples/grammars/json.rs"), "JSON.recognize(text)"),
            Self {
                tool: "pest",
                dependencies: "pest = \"2.9\"\npest_derive = \"2.9\"".into(),
                items: pest,
                verdict: "Json::parse(Rule::text, text).is_ok()",
            },
            Self {
                tool: "peg",
                dependencies: "peg = \"0.8\"".into(),
                items: format!(
                    "{}\nmod value {{ {} }}",
                    include_str!("../../src/peers/peg_json/text.rs"),
                    include_str!("../../src/value.rs")
                ),
                verdict: "recognize(text)",
            },
        ]
    }

    fn folder(&self) -> PathBuf {
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("user-of-{}", self.tool))
    }

    /// Writes the crate and builds it, on top of whatever the tool's last program left. Returns
    /// the seconds that Cargo took.
    fn build(&self, profile: &str) -> f64 {
        let (folder, Self { dependencies, items, verdict, .. }) = (self.folder(), self);
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n\
             [profile.release]\nstrip = true\n[dependencies]\n{dependencies}"
        );
        let source = format!(
            "#![allow(dead_code)]\n{items}\nfn main() {{\
             let text = &*std::io::read_to_string(std::io::stdin()).unwrap();\
             println!(\"{{}}\", {verdict}); }}"
        );
        fs::create_dir_all(folder.join("src")).unwrap();
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::write(folder.join("src/main.rs"), source).unwrap();
        // The benchmark's own lock file names versions that have been fetched already.
        fs::copy(Path::new(ROOT).join("benches/Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["build", "--quiet", "--offline", "--target-dir=target", "--profile", profile]);
        // Cargo builds a path dependency incrementally, which it does not do for users of a release.
        cargo.env("CARGO_INCREMENTAL", "0").current_dir(folder);
        let start = Instant::now();
        assert!(cargo.status().unwrap().success(), "a crate that uses {} failed", self.tool);
        start.elapsed().as_secs_f64()
    }

    fn clean_build(&self) -> f64 {
        let built = self.folder().join("target/debug");
        if built.exists() {
            fs::remove_dir_all(built).unwrap();
        }
        self.build("dev")
    }

    fn stripped_size(&self) -> f64 {
        self.build("release");
        let name = format!("target/release/user{}", std::env::consts::EXE_SUFFIX);
        fs::metadata(self.folder().join(name)).unwrap().len() as f64
    }
}

/// The least that `measure` gives for each program, in interleaved rounds.
fn least(programs: &[Program], rounds: usize, measure: fn(&Program) -> f64) -> Vec<f64> {
    let mut least = vec![f64::INFINITY; programs.len()];
    for _ in 0..rounds {
        for (program, least) in programs.iter().zip(&mut least) {
            *least = least.min(measure(program));
        }
    }
    least
}

enum Cost {
    CleanBuild,
    /// Beyond a crate with no grammar, once the dependencies are built.
    AddedTime,
    /// Beyond a program with no grammar.
    AddedSize,
}

fn rows() -> Vec<(&'static str, Cost, Vec<Program>)> {
    let mut rows = vec![
        (
            "A clean debug build of a crate that reads JSON",
            Cost::CleanBuild,
            Program::json().into(),
        ),
        ("Added to a stripped program by JSON", Cost::AddedSize, Program::json().into()),
    ];
    if cfg!(feature = "corpora") {
        let (text, words) =
            ("GRAMMAR.recognize(text)", "GRAMMAR.recognize(&Vec::from_iter(text.split(' ')))");
        let imported = [
            ("Added to a stripped program by RFC 8259", Cost::AddedSize, "json/rfc8259.abnf", text),
            ("Added to a debug build by TOML", Cost::AddedTime, "toml/toml.abnf", text),
            ("Added to a debug build by ATIS", Cost::AddedTime, "atis/atis.cfg", words),
        ];
        for (name, cost, file, verdict) in imported {
            rows.push((name, cost, vec![Program::importing(file, verdict)]));
        }
    }
    let lua =
        Program::ours(include_str!("../../../examples/grammars/lua.rs"), "LUA.parse(text).is_ok()");
    rows.push(("Added to a debug build by Lua", Cost::AddedTime, vec![lua]));
    rows
}

/// Returns whether the filter picked any row.
pub fn print(filter: &Filter) -> bool {
    let mut rows = rows();
    rows.retain(|row| filter.picks(TITLE, row.0));
    if rows.is_empty() {
        return false;
    }
    print_head(TITLE, &["Work", "Tool", "Cost", "Ours ÷ theirs"]);
    for (mut name, cost, mut programs) in rows {
        let mut added = |rounds, measure| {
            programs.push(Program::without_grammar());
            let mut figures = least(&programs, rounds, measure);
            let base = figures.pop().unwrap();
            figures.iter().map(|figure| figure - base).collect()
        };
        let (figures, unit): (Vec<f64>, fn(f64) -> String) = match cost {
            Cost::CleanBuild => (least(&programs, CLEAN_ROUNDS, Program::clean_build), time),
            Cost::AddedTime => (added(REBUILD_ROUNDS, |program| program.build("dev")), time),
            Cost::AddedSize => (added(1, Program::stripped_size), bytes),
        };
        for (place, (program, &own)) in programs.iter().zip(&figures).enumerate() {
            let compared = if place == 0 { String::new() } else { ratio(figures[0] / own) };
            print_line(&[
                std::mem::take(&mut name).into(),
                program.tool.into(),
                unit(own),
                compared,
            ]);
        }
    }
    true
}
