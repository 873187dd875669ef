//! Times a table's rows, and prints each as soon as it is done.

use cyk_benches::{Kind, Row, Table};

use crate::measure::{Heap, seconds};
use crate::units::{bytes, figure, print_head, print_line, ratio, time};

const FAILED: &str = "**failed**";
const SPEED: &str = "MB/s";
const RESULT: &str = "Result ÷ input";
const COMPARISON: [&str; 8] =
    ["Work", "Tool", "Time", SPEED, "Ours ÷ theirs", "Allocations", "Peak heap", RESULT];
const GROWTH: [&str; 6] =
    ["Work", "Input", "Time, peak heap", "At ten times the input", "Time grows", "Heap grows"];

/// Returns whether every call succeeded.
pub fn print(table: &Table, heaps: &mut dyn Iterator<Item = Heap>) -> bool {
    match table.kind {
        Kind::Growth => print_head(table.title, &GROWTH),
        kind => print_head(table.title, &shown(kind, &COMPARISON)),
    }
    let mut is_right = true;
    for rows in table.rows.chunks(if table.kind == Kind::Growth { 2 } else { 1 }) {
        is_right &= match rows {
            [small, large] => print_growth([small, large], heaps),
            _ => print_comparison(&rows[0], table.kind, heaps),
        };
    }
    is_right
}

/// Of a cell for each of `COMPARISON`, those that mean something in this kind of table.
fn shown<T: Clone>(kind: Kind, cells: &[T]) -> Vec<T> {
    let is_shown = |column| match column {
        SPEED => kind != Kind::General,
        RESULT => kind == Kind::Results,
        _ => true,
    };
    let cells = cells.iter().zip(COMPARISON).filter(|&(_, column)| is_shown(column));
    cells.map(|(cell, _)| cell.clone()).collect()
}

/// Times and allocations are for one call: the mean, if the row has many inputs.
fn print_comparison(row: &Row, kind: Kind, heaps: &mut dyn Iterator<Item = Heap>) -> bool {
    let inputs = (row.inputs)();
    let (calls, size) = (inputs.len() as f64, inputs.concat().len() as f64);
    let mut name = match inputs.len() {
        1 => format!("{} ({})", row.name, bytes(size)),
        _ => format!("{} ({calls} of {})", row.name, bytes(size / calls)),
    };
    let times = seconds(&Vec::from_iter(row.contenders.iter().map(|tool| (tool, &inputs[..]))));
    for (place, (contender, heap)) in row.contenders.iter().zip(heaps).enumerate() {
        let mut cells = vec![std::mem::take(&mut name), contender.tool.into()];
        if let Some(own) = times[place] {
            let compared = times[0].filter(|_| place > 0).map(|ours| ratio(ours / own));
            cells.extend([
                time(own / calls),
                ratio(size / own / 1e6),
                compared.unwrap_or_default(),
            ]);
            if contender.is_heap_visible {
                let allocations = (10.0 * heap.allocations / calls).round() / 10.0;
                cells.extend([allocations.to_string(), bytes(heap.peak), figure(heap.kept / size)]);
            }
        } else {
            cells.push(FAILED.into());
        }
        cells.resize(COMPARISON.len(), String::new());
        print_line(&shown(kind, &cells));
    }
    times.iter().all(Option::is_some)
}

fn print_growth(rows: [&Row; 2], heaps: &mut dyn Iterator<Item = Heap>) -> bool {
    let inputs = rows.map(|row| (row.inputs)());
    let times = seconds(&[0, 1].map(|size| (&rows[size].contenders[0], &inputs[size][..])));
    let peaks = rows.map(|_| heaps.next().unwrap().peak);
    let mut cells = vec![rows[0].name.clone(), bytes(inputs[0][0].len() as f64)];
    cells.extend([0, 1].map(|size| {
        times[size].map_or(FAILED.into(), |own| format!("{}, {}", time(own), bytes(peaks[size])))
    }));
    if let [Some(small), Some(large)] = times[..] {
        cells.push(format!("{:.1}×", large / small));
        cells.extend((peaks[0] > 0.0).then(|| format!("{:.1}×", peaks[1] / peaks[0])));
    }
    cells.resize(GROWTH.len(), String::new());
    print_line(&cells);
    times.iter().all(Option::is_some)
}
