//! What the compiler prints for each mistake. `TRYBUILD=overwrite` rewrites the `.stderr` files.

use std::fs;
use std::path::Path;

#[test]
#[cfg_attr(another_compiler, ignore = "the snapshots are of another release of rustc")]
fn diagnostics() {
    // The cases are compiled from a manifest in the target folder, so their imports go there too.
    let imports = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ui");
    fs::create_dir_all(&imports).unwrap();
    for file in fs::read_dir("imports").unwrap().map(Result::unwrap) {
        fs::copy(file.path(), imports.join(file.file_name())).unwrap();
    }
    trybuild::TestCases::new().compile_fail("*.rs");
}
