//! Prints a line for each contender of the rows that the arguments pick, in order: its allocations
//! in all, the peak heap bytes of its greediest call, and the bytes of all its results.
//!
//! This is a process of its own so that counting allocations slows no timing.

use cyk_benches::{Fate, Filter, tables};

fn main() {
    for row in tables(&Filter::from_arguments()).iter().flat_map(|table| &table.rows) {
        let inputs = (row.inputs)();
        for contender in &row.contenders {
            // What a tool keeps from call to call, as regex does, is not charged to it.
            if inputs.len() > 1 {
                (contender.run)(&inputs, Fate::Dropped);
            }
            let (mut allocations, mut peak, mut kept) = (0, 0, 0);
            for &input in &inputs {
                let heap = allocation_counter::measure(|| {
                    (contender.run)(&[input], Fate::Kept);
                });
                allocations += heap.count_total;
                peak = heap.bytes_max.max(peak);
                kept += heap.bytes_current;
            }
            println!("{allocations} {peak} {kept}");
        }
    }
}
