//! Measures every row and prints the tables of `docs/performance.md`.
//!
//! ```text
//! cargo bench --manifest-path benches/Cargo.toml [-- FILTER]
//! ```

mod build_time;
mod report;

use std::collections::HashMap;
use std::process::Command;
use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion, SamplingMode};
use cyk_benches::{Contender, Work, all_growth, all_work};

/// A shared machine is slow for seconds on end, so each row is sampled at several times.
const ROUNDS: usize = 4;

/// By `work/tool`.
#[derive(Default)]
struct Results {
    /// The fastest sample. On a shared machine noise only ever adds time.
    seconds: HashMap<String, f64>,
    bytes: HashMap<String, f64>,
}

fn id(work: &Work, contender: &Contender) -> String {
    format!("{}/{}", work.name, contender.tool)
}

fn time(criterion: &mut Criterion, work: &Work, round: usize, results: &mut Results) {
    let mut group = criterion.benchmark_group(&work.name);
    group.sampling_mode(SamplingMode::Flat);
    for contender in &work.contenders {
        group.bench_function(BenchmarkId::new(contender.tool, round), |bencher| {
            bencher.iter_custom(|runs| {
                let start = Instant::now();
                (0..runs).for_each(|_| assert!((contender.run)(), "wrong verdict"));
                let elapsed = start.elapsed();
                let best = results.seconds.entry(id(work, contender)).or_insert(f64::INFINITY);
                *best = best.min(elapsed.as_secs_f64() / runs as f64 / f64::from(work.calls));
                elapsed
            });
        });
    }
}

fn measure_memory(results: &mut Results) {
    let output =
        Command::new(env!("CARGO_BIN_EXE_memory")).args(results.seconds.keys()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    for (bytes, id) in
        str::from_utf8(&output.stdout).unwrap().lines().filter_map(|line| line.split_once(' '))
    {
        results.bytes.insert(id.into(), bytes.parse().unwrap());
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(2000)
        .warm_up_time(Duration::from_millis(50))
        .measurement_time(Duration::from_millis(250))
        .configure_from_args();
    let (mut work, growth, mut results) = (all_work(), all_growth(), Results::default());
    for round in 1..=ROUNDS {
        for work in work.iter().chain(growth.iter().flat_map(|growth| &growth.sizes)) {
            time(&mut criterion, work, round, &mut results);
        }
    }
    let build = build_time::work();
    time(&mut criterion, &build, 1, &mut results);
    work.push(build);
    measure_memory(&mut results);
    report::print(&work, &growth, &results);
}
