//! The chart as the triangle that textbooks draw.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use super::quote;
use super::width::width;
use crate::parse::derive::spans::Spans;
use crate::support::int::to_usize;
use crate::tables::Strings;

const GAP: usize = 2;

/// A chart without its types.
pub(crate) struct Triangle<'a> {
    pub(crate) spans: &'a Spans<'a>,
    pub(crate) labels: Strings<'a>,
}

impl Triangle<'_> {
    /// The names in the cell for `length` symbols from `start`.
    pub(crate) fn cell(&self, start: u32, length: u32) -> String {
        let names = self.spans.tables().names;
        let cell = self.spans.cell(start..start + length).map(|symbol| names.get(symbol.0));
        cell.collect::<Vec<_>>().join(",")
    }

    pub(crate) fn label(&self, position: u32) -> String {
        quote::visible(quote::bare(self.labels.get(position)))
    }

    /// For each start, the widest of its cells and its label.
    pub(crate) fn column_widths(&self) -> Vec<usize> {
        let count = self.spans.len();
        let widest = |start| {
            let cells = (1..=count - start).map(|length| width(&self.cell(start, length)));
            cells.fold(width(&self.label(start)).max(1), usize::max)
        };
        (0..count).map(widest).collect()
    }

    fn cell_or_dash(&self, start: u32, length: u32) -> String {
        Some(self.cell(start, length)).filter(|cell| !cell.is_empty()).unwrap_or_else(|| "-".into())
    }
}

impl fmt::Display for Triangle<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.spans.len();
        let (widths, margin) = (self.column_widths(), to_usize(count.max(1).ilog10()) + 1);
        if count == 0 {
            let cell = self.cell_or_dash(0, 0);
            return write!(f, "0 │ {cell}\n  └{}\n    ε", "─".repeat(width(&cell) + 1));
        }
        for length in (1..=count).rev() {
            write!(f, "{length:>margin$} │ ")?;
            let cells = (0..=count - length).map(|start| self.cell_or_dash(start, length));
            write_row(cells, &widths, f)?;
            f.write_char('\n')?;
        }
        let rule = "─".repeat(widths.iter().map(|width| width + GAP).sum::<usize>() + 1 - GAP);
        write!(f, "{0:margin$} └{rule}\n{0:margin$}   ", "")?;
        write_row((0..count).map(|position| self.label(position)), &widths, f)
    }
}

fn write_row(
    cells: impl Iterator<Item = String>,
    widths: &[usize],
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut padding = 0;
    for (cell, column_width) in cells.zip(widths) {
        (0..padding).try_for_each(|_| f.write_char(' '))?;
        f.write_str(&cell)?;
        padding = column_width + GAP - width(&cell);
    }
    Ok(())
}
