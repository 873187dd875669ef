//! Trees and charts as SVG that needs no script, style sheet or embedded font.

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

// In pixels. A monospace font of size 14 is a little under 9 wide.
const CHARACTER: usize = 9;
const PADDING: usize = 16;
const MARGIN: usize = 12;
const LEVEL_HEIGHT: usize = 48;
const CELL_HEIGHT: usize = 28;

const NAME: &str = "fill=\"#1f3a5f\"";
const TERMINAL: &str = "fill=\"#b03a2e\" font-weight=\"bold\"";
const FAINT: &str = "fill=\"#808b96\"";
const LINE: &str = "stroke=\"#aab3bc\"";

fn document(width: usize, height: usize, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"monospace\" font-size=\"14\" \
         text-anchor=\"middle\">\n<rect width=\"{width}\" height=\"{height}\" \
         fill=\"white\"/>\n{body}</svg>\n"
    )
}

/// Text centred on a point.
fn text(x: usize, y: usize, style: &str, content: &str) -> String {
    format!("<text x=\"{x}\" y=\"{}\" {style}>{}</text>\n", y + 5, markup(content))
}

/// A label in a tree, with the band of the picture that is its subtree's.
struct Placed {
    label: String,
    style: &'static str,
    parent: Option<usize>,
    depth: usize,
    /// The bands of its children together.
    below: usize,
    /// Where the next child's band begins.
    cursor: usize,
    x: usize,
}

impl Placed {
    fn band(&self) -> usize {
        self.below.max(width(&self.label) * CHARACTER + PADDING)
    }

    fn y(&self) -> usize {
        2 * MARGIN + self.depth * LEVEL_HEIGHT
    }
}

pub(crate) fn tree(view: TreeView<'_>) -> String {
    let mut placed = labels_in_preorder(view);
    for index in (0..placed.len()).rev() {
        if let Some(parent) = placed[index].parent {
            placed[parent].below += placed[index].band();
        }
    }
    let mut body = String::new();
    for index in 0..placed.len() {
        let (band, parent) = (placed[index].band(), placed[index].parent);
        let left = parent.map_or(MARGIN, |parent| placed[parent].cursor);
        let own = &mut placed[index];
        (own.x, own.cursor) = (left + band / 2, left + (band - own.below) / 2);
        let (x, y) = (own.x, own.y());
        body += &text(x, y, own.style, &own.label);
        if let Some(parent) = parent.map(|parent| &mut placed[parent]) {
            parent.cursor += band;
            let (x1, y1, y2) = (parent.x, parent.y() + 11, y - 12);
            body += &format!("<line x1=\"{x1}\" y1=\"{y1}\" x2=\"{x}\" y2=\"{y2}\" {LINE}/>\n");
        }
    }
    let bottom = placed.iter().map(Placed::y).max().unwrap_or(0);
    document(placed[0].band() + 2 * MARGIN, bottom + 2 * MARGIN, &body)
}

fn labels_in_preorder(view: TreeView<'_>) -> Vec<Placed> {
    let (mut placed, mut path) = (Vec::new(), Vec::new());
    for event in view.walk(view.root()) {
        let label = match event {
            Event::Enter(node) => Some((view.name(node).to_string(), NAME)),
            Event::Terminal(leaf) => Some((view.label(leaf), TERMINAL)),
            Event::Exit(node) => view.is_bare(node).then(|| ("ε".to_string(), FAINT)),
        };
        if let Some((label, style)) = label {
            let (parent, depth) = (path.last().copied(), path.len());
            placed.push(Placed { label, style, parent, depth, below: 0, cursor: 0, x: 0 });
        }
        match event {
            Event::Enter(_) => path.push(placed.len() - 1),
            Event::Exit(_) => drop(path.pop()),
            Event::Terminal(_) => {}
        }
    }
    placed
}

pub(crate) fn chart(triangle: &Triangle<'_>, marking: Option<TreeView<'_>>) -> String {
    let count = triangle.spans.len();
    let marked = marking.map(cells_used).unwrap_or_default();
    let middle_of = |length: u32| MARGIN + to_usize(count - length) * CELL_HEIGHT + CELL_HEIGHT / 2;
    let mut left = MARGIN + count.to_string().len() * CHARACTER + PADDING;
    let mut body: String = (1..=count)
        .map(|length| text(left / 2, middle_of(length), FAINT, &length.to_string()))
        .collect();
    for (start, columns) in (0..).zip(triangle.column_widths()) {
        let width = columns * CHARACTER + PADDING;
        for length in 1..=count - start {
            let fill = if marked.contains(&(start, length)) { "#ffe08a" } else { "#f6f8fa" };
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

/// The start and length, in symbols, of each node.
fn cells_used(view: TreeView<'_>) -> BTreeSet<(u32, u32)> {
    let offsets: Vec<usize> = Symbols::within(view.tables, view.source, 0..view.source.end())
        .map(|span| span.start)
        .collect();
    let position = |offset| to_u32(offsets.partition_point(|&before| before < offset));
    let spans = (0..=view.arena.root()).map(|node| view.arena.span(node));
    spans.map(|span| (position(span.start), position(span.end) - position(span.start))).collect()
}
