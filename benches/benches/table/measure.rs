//! Times in interleaved rounds, and heap figures from another process.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;
use cyk_benches::{Contender, Fate, Filter};

/// A sample repeats quick work until it lasts about this long.
const SAMPLE: Duration = Duration::from_millis(5);
/// Rounds go on until a row has taken this long and has had `MIN_ROUNDS`.
const ROW: Duration = Duration::from_millis(1500);
const MIN_ROUNDS: usize = 3;
/// After this long a row ends however few its rounds.
const SLOW_ROW: Duration = Duration::from_secs(10);

/// The processor's seconds that each contender takes over its inputs, or `None` if a call fails.
///
/// A round takes one sample of each, so that a slow spell of the machine falls on all alike. The
/// fastest sample counts, since noise only ever adds time.
pub fn seconds(entries: &[(&Contender, &[&'static str])]) -> Vec<Option<f64>> {
    let (mut fastest, start) = (vec![Some(f64::INFINITY); entries.len()], Instant::now());
    for round in 1.. {
        for (&(contender, inputs), fastest) in entries.iter().zip(&mut fastest) {
            let Some(known) = *fastest else { continue };
            let passes = (SAMPLE.as_secs_f64() / known).ceil().max(1.0);
            let sample = ThreadTime::now();
            let is_right = (0..passes as u64).all(|_| (contender.run)(inputs, Fate::Dropped));
            *fastest = is_right.then(|| known.min(sample.elapsed().as_secs_f64() / passes));
        }
        if start.elapsed() > if round < MIN_ROUNDS { SLOW_ROW } else { ROW } {
            break;
        }
    }
    fastest
}

/// One line of the `memory` program.
#[derive(Clone, Copy)]
pub struct Heap {
    pub allocations: f64,
    pub peak: f64,
    pub kept: f64,
}

/// One for each contender of each row that the filter picks, in order.
pub fn heaps(filter: &Filter) -> Vec<Heap> {
    let mut memory = Command::new(env!("CARGO_BIN_EXE_memory"));
    let output = memory.args(&filter.0).stderr(Stdio::inherit()).output().unwrap();
    assert!(output.status.success(), "the program that measures the heap failed");
    let heap = |line: &str| {
        let figures: Vec<f64> = line.split(' ').map(|figure| figure.parse().unwrap()).collect();
        Heap { allocations: figures[0], peak: figures[1], kept: figures[2] }
    };
    str::from_utf8(&output.stdout).unwrap().lines().map(heap).collect()
}
