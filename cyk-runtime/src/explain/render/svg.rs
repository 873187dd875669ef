//! Draws trees and charts as SVG that needs no script, style sheet or embedded font.
//!
//! In a tree, each subtree gets a *band*: a vertical strip of the picture that no other subtree at
//! its level enters. A band is as wide as the node's label or as its children's bands together,
//! whichever is more. Both the label and the children are centred in it.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::quote::markup;
use super::triangle::Triangle;
use super::walk::{Event, TreeView};
use super::width::width;
use crate::recognize::input::scanner::Symbols;
use crate::support::int::{to_u32, to_usize};

// These sizes are in pixels. A character of a monospace font of size 14 is a little under 9 wide.
const CHARACTER_WIDTH: usize = 9;
const PADDING: usize = 16;
const MARGIN: usize = 12;
const LEVEL_HEIGHT: usize = 48;
const CELL_HEIGHT: usize = 28;
/// The baseline of a text lies this far below its middle.
const BASELINE_DROP: usize = 5;
/// A branch starts this far below the middle of the parent's label.
const GAP_BELOW_LABEL: usize = 11;
/// A branch ends this far above the middle of the child's label.
const GAP_ABOVE_LABEL: usize = 12;

const CELL_COLOUR: &str = "#f6f8fa";
const MARKED_CELL_COLOUR: &str = "#ffe08a";

// These are the attributes for each kind of text, and for lines.
const NAME: &str = "fill=\"#1f3a5f\"";
const TERMINAL: &str = "fill=\"#b03a2e\" font-weight=\"bold\"";
const FAINT: &str = "fill=\"#808b96\"";
const LINE: &str = "stroke=\"#aab3bc\"";

/// Wraps the elements in `body` into a whole SVG file with a white background.
fn document(width: usize, height: usize, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"14\" \
         text-anchor=\"middle\">\n<rect width=\"{width}\" height=\"{height}\" \
         fill=\"white\"/>\n{body}</svg>\n"
    )
}

/// Returns an element for text that is centred on a point.
fn text(x: usize, y: usize, style: &str, content: &str) -> String {
    format!("<text x=\"{x}\" y=\"{}\" {style}>{}</text>\n", y + BASELINE_DROP, markup(content))
}

/// A node, a terminal or an `ε` in the picture of a tree.
struct TreeLabel {
    label: String,
    style: &'static str,
    /// The index of the parent's label.
    parent: Option<usize>,
    depth: usize,
    /// The width of the children's bands together.
    children_width: usize,
    /// Where the next child's band begins.
    next_child_left: usize,
    /// The middle of the band.
    x: usize,
}

impl TreeLabel {
    /// Returns the width of the subtree's band.
    fn band(&self) -> usize {
        self.children_width.max(width(&self.label) * CHARACTER_WIDTH + PADDING)
    }

    fn y(&self) -> usize {
        2 * MARGIN + self.depth * LEVEL_HEIGHT
    }
}

/// Draws a tree. The widths of the bands are summed from the leaves up, and then the bands are
/// placed from the root down.
pub(crate) fn tree(view: TreeView<'_>) -> String {
    let mut labels = labels_in_preorder(view);
    for index in (0..labels.len()).rev() {
        if let Some(parent) = labels[index].parent {
            labels[parent].children_width += labels[index].band();
        }
    }
    let mut body = String::new();
    for index in 0..labels.len() {
        let band = labels[index].band();
        let parent = labels[index].parent;
        let left = parent.map_or(MARGIN, |parent| labels[parent].next_child_left);
        let own = &mut labels[index];
        own.x = left + band / 2;
        own.next_child_left = left + (band - own.children_width) / 2;
        let (x, y) = (own.x, own.y());
        body += &text(x, y, own.style, &own.label);
        if let Some(parent) = parent.map(|parent| &mut labels[parent]) {
            parent.next_child_left += band;
            let (x1, y1) = (parent.x, parent.y() + GAP_BELOW_LABEL);
            let y2 = y - GAP_ABOVE_LABEL;
            body += &format!("<line x1=\"{x1}\" y1=\"{y1}\" x2=\"{x}\" y2=\"{y2}\" {LINE}/>\n");
        }
    }
    let bottom = labels.iter().map(TreeLabel::y).max().unwrap_or(0);
    document(labels[0].band() + 2 * MARGIN, bottom + 2 * MARGIN, &body)
}

/// Lists the labels of a tree, with their widths and places still to be filled in.
fn labels_in_preorder(view: TreeView<'_>) -> Vec<TreeLabel> {
    let mut labels = Vec::new();
    let mut path = Vec::new();
    for event in view.walk(view.root()) {
        let label = match event {
            Event::Enter(node) => Some((view.name(node).to_string(), NAME)),
            Event::Terminal(leaf) => Some((view.label(leaf), TERMINAL)),
            Event::Exit(node) => view.is_empty(node).then(|| ("ε".to_string(), FAINT)),
        };
        if let Some((label, style)) = label {
            let parent = path.last().copied();
            let depth = path.len();
            labels.push(TreeLabel {
                label,
                style,
                parent,
                depth,
                children_width: 0,
                next_child_left: 0,
                x: 0,
            });
        }
        match event {
            Event::Enter(_) => path.push(labels.len() - 1),
            Event::Exit(_) => {
                path.pop();
            }
            Event::Terminal(_) => {}
        }
    }
    labels
}

/// Draws a chart. If a tree is given, the cells of its nodes are highlighted.
pub(crate) fn chart(triangle: &Triangle<'_>, marking: Option<TreeView<'_>>) -> String {
    let count = triangle.spans.len();
    let marked = marking.map(cells_used).unwrap_or_default();
    // The row for length 0 holds the input.
    let middle_of = |length: u32| MARGIN + to_usize(count - length) * CELL_HEIGHT + CELL_HEIGHT / 2;
    let mut left = MARGIN + count.to_string().len() * CHARACTER_WIDTH + PADDING;
    let mut body = String::new();
    for length in 1..=count {
        body += &text(left / 2, middle_of(length), FAINT, &length.to_string());
    }
    for (start, columns) in (0..).zip(triangle.column_widths()) {
        let width = columns * CHARACTER_WIDTH + PADDING;
        for length in 1..=count - start {
            let fill =
                if marked.contains(&(start, length)) { MARKED_CELL_COLOUR } else { CELL_COLOUR };
            let top = middle_of(length) - CELL_HEIGHT / 2;
            body += &format!(
                "<rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{CELL_HEIGHT}\" \
                 fill=\"{fill}\" {LINE}/>\n"
            );
            let names = triangle.cell(start, length);
            if !names.is_empty() {
                body += &text(left + width / 2, middle_of(length), NAME, &names);
            }
        }
        body += &text(left + width / 2, middle_of(0), TERMINAL, &triangle.label(start));
        left += width;
    }
    if count == 0 {
        body += &text(left / 2, middle_of(0), FAINT, "ε");
    }
    document(left + MARGIN, middle_of(0) + CELL_HEIGHT / 2 + MARGIN, &body)
}

/// Returns the start and the length, in input symbols, of each node of a tree.
fn cells_used(view: TreeView<'_>) -> BTreeSet<(u32, u32)> {
    let mut offsets = Vec::new();
    for symbol in Symbols::within(view.tables, view.source, 0..view.source.end()) {
        offsets.push(symbol.start);
    }
    let position = |offset| to_u32(offsets.partition_point(|&before| before < offset));
    let mut cells = BTreeSet::new();
    for node in 0..=view.arena.root() {
        let span = view.arena.span(node);
        let start = position(span.start);
        cells.insert((start, position(span.end) - start));
    }
    cells
}
