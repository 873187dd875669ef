//! What the compiler prints for each mistake. `TRYBUILD=overwrite` rewrites the `.stderr` files.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// The compiler's own wording drifts, so the snapshots are compared on this release only.
const PINNED_COMPILER: &str = "rustc 1.95.";

#[test]
fn diagnostics() {
    let version = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .arg("-V")
        .output()
        .unwrap()
        .stdout;
    if !version.starts_with(PINNED_COMPILER.as_bytes()) {
        // Not `eprintln!`, which the test harness would hide.
        let notice = format!("skipping tests/ui: its snapshots are of {PINNED_COMPILER}x\n");
        return std::io::Write::write_all(&mut std::io::stderr(), notice.as_bytes()).unwrap();
    }
    // The cases are compiled from a manifest in the target folder, so their imports go there too.
    let imports = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ui");
    fs::create_dir_all(&imports).unwrap();
    for file in fs::read_dir("tests/ui/imports").unwrap().map(Result::unwrap) {
        fs::copy(file.path(), imports.join(file.file_name())).unwrap();
    }
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
