//! Prints the results as Markdown.

use cyk_benches::{Contender, Growth, Work};

use crate::{Results, id};

/// At ten times the size, time and memory should grow by at most this.
const MAX_GROWTH: f64 = 12.0;

fn scaled(value: f64, units: &[(f64, &str)]) -> String {
    let (size, unit) =
        units.iter().find(|(size, _)| value >= *size).unwrap_or(&units[units.len() - 1]);
    format!("{} {unit}", figure(value / size))
}

fn figure(value: f64) -> String {
    format!("{value:.*}", usize::from(value < 100.0) + usize::from(value < 10.0))
}

fn cost(results: &Results, work: &Work, contender: &Contender) -> Option<String> {
    let id = id(work, contender);
    let time =
        scaled(*results.seconds.get(&id)?, &[(1.0, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")]);
    Some(match results.bytes.get(&id) {
        None => time,
        Some(0.0) => format!("{time}, no heap"),
        Some(&bytes) => {
            format!("{time}, {}", scaled(bytes, &[(1e6, "MB"), (1e3, "kB"), (1.0, "B")]))
        }
    })
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "**missed**" }
}

pub fn print(work: &[Work], growth: &[Growth], results: &Results) {
    println!("\n| Work | cyk | Peer | Peer's time ÷ ours | Target |\n|---|---|---|---|---|");
    work.iter().for_each(|work| print_work(work, results).unwrap_or_default());
    println!(
        "\n| Growth | Smaller | Ten times that | Time | Memory | At most {MAX_GROWTH}× \
         |\n|---|---|---|---|---|---|"
    );
    growth.iter().for_each(|growth| print_growth(growth, results).unwrap_or_default());
}

/// `None` if a filter left the row out.
fn print_work(work: &Work, results: &Results) -> Option<()> {
    let (ours, peers) = work.contenders.split_first()?;
    let mut head =
        format!("| {} | {} |", work.name.replace('|', "\\|"), cost(results, work, ours)?);
    for peer in peers {
        let Some(their_cost) = cost(results, work, peer) else { continue };
        let ratio = results.seconds[&id(work, peer)] / results.seconds[&id(work, ours)];
        let target =
            peer.target.map(|target| format!("{}: {}", figure(target), verdict(ratio >= target)));
        println!(
            "{head} {}: {their_cost} | {} | {} |",
            peer.tool,
            figure(ratio),
            target.unwrap_or_default()
        );
        head = "| | |".into();
    }
    if head != "| | |" {
        println!("{head} | | |");
    }
    Some(())
}

fn print_growth(growth: &Growth, results: &Results) -> Option<()> {
    let [small, large] = growth
        .sizes
        .each_ref()
        .map(|work| (cost(results, work, &work.contenders[0]), id(work, &work.contenders[0])));
    let (small_cost, large_cost) = (small.0?, large.0?);
    let [time, memory] =
        [&results.seconds, &results.bytes].map(|measure| measure[&large.1] / measure[&small.1]);
    let (name, is_met) = (&growth.sizes[0].name, verdict(time.max(memory) <= MAX_GROWTH));
    println!("| {name} | {small_cost} | {large_cost} | {time:.1}× | {memory:.1}× | {is_met} |");
    Some(())
}
