//! Writes CYK's chart as the triangle that textbooks draw.
//!
//! There is a row for each length and a column for each start. A cell lists the nonterminals that
//! derive that part of the input. With `S -> A B; A -> 'a'; B -> 'b';` the chart of `ab` is:
//!
//! ```text
//! 2 │ S
//! 1 │ A  B
//!   └─────
//!     a  b
//! ```

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use super::quote;
use super::width::width;
use crate::parse::derive::spans::SpanTable;
use crate::support::int::to_usize;
use crate::tables::Strings;

/// This many blanks stand between two columns.
const GAP: usize = 2;

/// A chart that is ready to be written. It has none of the public `Chart`'s type parameters.
pub(crate) struct Triangle<'a> {
    pub(crate) spans: &'a SpanTable<'a>,
    /// Each input symbol, quoted.
    pub(crate) labels: Strings<'a>,
}

impl Triangle<'_> {
    /// Returns the names of the nonterminals that derive `length` symbols from `start`.
    pub(crate) fn cell(&self, start: u32, length: u32) -> String {
        let names = self.spans.tables().names;
        let cell = self.spans.cell(start..start + length).map(|symbol| names.get(symbol.0));
        cell.collect::<Vec<_>>().join(",")
    }

    /// Returns the input symbol that is written under a column.
    pub(crate) fn label(&self, position: u32) -> String {
        quote::visible(quote::bare(self.labels.get(position)))
    }

    /// Returns the width of each column, which is that of its widest cell or of its label.
    pub(crate) fn column_widths(&self) -> Vec<usize> {
        let count = self.spans.len();
        let mut widths = Vec::new();
        for start in 0..count {
            let mut widest = width(&self.label(start)).max(1);
            for length in 1..=count - start {
                widest = widest.max(width(&self.cell(start, length)));
            }
            widths.push(widest);
        }
        widths
    }

    fn cell_or_dash(&self, start: u32, length: u32) -> String {
        let cell = self.cell(start, length);
        if cell.is_empty() { "-".into() } else { cell }
    }
}

impl fmt::Display for Triangle<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = self.spans.len();
        let widths = self.column_widths();
        // The margin has room for the digits of the greatest length.
        let margin = to_usize(count.max(1).ilog10()) + 1;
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

/// Writes cells in their columns, with no blanks after the last.
fn write_row(
    cells: impl Iterator<Item = String>,
    widths: &[usize],
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut padding = 0;
    for (cell, column_width) in cells.zip(widths) {
        for _ in 0..padding {
            f.write_char(' ')?;
        }
        f.write_str(&cell)?;
        padding = column_width + GAP - width(&cell);
    }
    Ok(())
}
