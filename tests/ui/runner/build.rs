//! The compiler's own wording drifts, so the snapshots are compared on one release only.

use std::process::Command;

const PINNED_COMPILER: &str = "rustc 1.95.";

fn main() {
    let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
    let version = Command::new(rustc).arg("-V").output().expect("rustc runs").stdout;
    println!("cargo::rerun-if-changed=runner/build.rs");
    println!("cargo::rustc-check-cfg=cfg(another_compiler)");
    if !version.starts_with(PINNED_COMPILER.as_bytes()) {
        println!("cargo::rustc-cfg=another_compiler");
        println!("cargo::warning=tests/ui is skipped: its snapshots are of {PINNED_COMPILER}x");
    }
}
