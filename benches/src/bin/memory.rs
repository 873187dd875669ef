//! Prints the peak heap bytes of each named `work/tool`, beyond its input, a line each.
//!
//! This is a process of its own so that counting allocations slows no timing.

use cyk_benches::{all_growth, all_work};

#[global_allocator]
static HEAP: peak_alloc::PeakAlloc = peak_alloc::PeakAlloc;

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    for work in
        all_work().into_iter().chain(all_growth().into_iter().flat_map(|growth| growth.sizes))
    {
        for contender in &work.contenders {
            let id = format!("{}/{}", work.name, contender.tool);
            if wanted.contains(&id) {
                let before = HEAP.current_usage();
                HEAP.reset_peak_usage();
                assert!((contender.run)(), "{id}");
                println!("{} {id}", HEAP.peak_usage() - before);
            }
        }
    }
}
