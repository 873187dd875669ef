//! Measures the rows and prints the tables of `docs/performance.md`, as Markdown.
//!
//! ```text
//! cargo bench --manifest-path benches/Cargo.toml [-- TEXT..]
//! ```

mod builds;
mod measure;
mod report;
mod units;

use std::process::ExitCode;

use cyk_benches::{Filter, tables};

fn main() -> ExitCode {
    let filter = Filter::from_arguments();
    let tables = tables(&filter);
    let mut heaps = measure::heaps(&filter).into_iter();
    let mut has_failed = false;
    for table in &tables {
        has_failed |= !report::print(table, &mut heaps);
    }
    let has_built = builds::print(&filter);
    if tables.is_empty() && !has_built {
        eprintln!("no row has any of {:?} in its name or its table's", filter.0);
        return ExitCode::FAILURE;
    }
    if has_failed { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}
