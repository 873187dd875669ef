//! Describes a node at which the trees of a forest differ.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::nonterminal::NonterminalEnum;
use crate::explain::quotable::Quotable;
use crate::parse::derive::ambiguities::{Piece, Reading};
use crate::parse::derive::scored::Scored;
use crate::parse::derive::spans::Span;
use crate::support::int::to_usize;
use crate::tables::{SymbolId, Tables};

/// A long run of input symbols is cut down to this many at each end.
const SHOWN_SYMBOLS: u32 = 12;
/// A reading shows this many items before the first in which it differs from the other reading.
const SHOWN_BEFORE: usize = 4;
/// It shows this many from that item on.
const SHOWN_AFTER: usize = 16;

/// A node that can be derived in more than one way. [`Forest::ambiguities`] gives them.
///
/// `Display` shows two readings down to the node's children, with groups and repetitions in
/// brackets. Long ones are cut to where they differ.
///
/// ```
/// cyk::grammar! { S -> E ';'; E -> E '-' E | 'x'; }
///
/// let place = GRAMMAR.forest("x-x-x;")?.ambiguities().next().unwrap();
/// assert_eq!((place.nonterminal(), place.span()), (Nonterminal::E, 0..5));
/// assert_eq!(place.to_string(), r#"`E` at 0..5 can be read in more than one way:
///   (E (E "x-x") '-' (E 'x'))  by E -> E '-' E
///   (E (E 'x') '-' (E "x-x"))  by E -> E '-' E"#);
/// # Ok::<(), cyk::Error>(())
/// ```
///
/// [`Forest::ambiguities`]: crate::Forest::ambiguities
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AmbiguousNode<N> {
    nonterminal: N,
    span: Range<usize>,
    description: String,
}

impl<N: NonterminalEnum> AmbiguousNode<N> {
    pub(super) fn new(forest: &ForestView<'_>, span: Span, readings: &[Reading; 2]) -> Self {
        let symbol = forest.node_symbol(span, &readings[0]);
        Self {
            nonterminal: N::from_symbol(forest.tables.nonterminal(symbol)),
            span: forest.offsets(span.start..span.end),
            description: forest.describe(span, readings),
        }
    }

    /// The node's nonterminal. Where the trees have different start symbols, it is the first's.
    pub fn nonterminal(&self) -> N {
        self.nonterminal
    }

    /// Where the node is in the input.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

impl<N> fmt::Display for AmbiguousNode<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.description)
    }
}

/// A forest without its types.
pub(super) struct ForestView<'f> {
    pub(super) tables: &'f Tables<'f>,
    pub(super) source: &'f dyn Quotable,
    pub(super) scored: &'f Scored,
}

impl ForestView<'_> {
    /// The symbol of the node at `span`. The added start symbol has no node, so the user's start
    /// symbol in the reading stands for it.
    fn node_symbol(&self, span: Span, reading: &Reading) -> SymbolId {
        if self.tables.is_named(span.symbol) {
            return span.symbol;
        }
        self.tables.body(reading.rule).children().next().unwrap_or(span.symbol)
    }

    /// The text that `Display` gives: a heading, and a line for each of the two readings.
    fn describe(&self, span: Span, readings: &[Reading; 2]) -> String {
        let name = self.tables.name(self.node_symbol(span, &readings[0]));
        let offsets = self.offsets(span.start..span.end);
        let mut text = format!("`{name}` at {offsets:?} can be read in more than one way:");

        let items = readings.each_ref().map(|reading| self.items(span, reading));
        let look_alike = items[0] == items[1];
        let common = items[0].iter().zip(&items[1]).take_while(|(a, b)| a == b).count();
        let first_shown = if look_alike { 0 } else { common.saturating_sub(SHOWN_BEFORE) };
        for (reading, items) in readings.iter().zip(&items) {
            text += "\n  ";
            if self.tables.is_named(span.symbol) {
                text += &append_items(format!("({name}"), items, first_shown);
                text += &format!(")  by {name} -> {}", self.tables.alternative_text(reading.rule));
            } else {
                text += &append_items(String::new(), items, first_shown);
            }
        }
        if look_alike && readings[0].rule == readings[1].rule {
            text += "\n  They differ in the alternative that a group takes.";
        }
        text
    }

    /// The text of each part of a reading: brackets, child nodes, and the terminals between those.
    fn items(&self, span: Span, reading: &Reading) -> Vec<String> {
        let mut items = Vec::new();
        let mut position = span.start;
        for &piece in &reading.pieces {
            let (covered, item) = match piece {
                Piece::Open(at) => (at..at, "[".to_string()),
                Piece::Close(at) => (at..at, "]".to_string()),
                Piece::Node(child) => {
                    let child = self.scored.graph.span(child);
                    (child.start..child.end, self.node_text(child))
                }
            };
            if position < covered.start {
                items.push(self.input_text(position..covered.start));
            }
            items.push(item);
            position = covered.end;
        }
        if position < span.end {
            items.push(self.input_text(position..span.end));
        }
        items
    }

    /// A node's name with the input that it matched, as in `(E "x-x")`.
    fn node_text(&self, node: Span) -> String {
        let name = self.tables.name(node.symbol);
        if node.is_empty() {
            return format!("({name})");
        }
        format!("({name} {})", self.input_text(node.start..node.end))
    }

    /// The input at these positions, quoted, with its middle left out if it is long.
    fn input_text(&self, positions: Range<u32>) -> String {
        let Range { start, end } = positions;
        if end - start <= 2 * SHOWN_SYMBOLS {
            return self.quoted(positions);
        }
        let beginning = self.quoted(start..start + SHOWN_SYMBOLS);
        format!("{beginning} … {}", self.quoted(end - SHOWN_SYMBOLS..end))
    }

    /// Quotes all the input at these positions. Words and tokens are quoted one by one.
    fn quoted(&self, positions: Range<u32>) -> String {
        if self.source.codes().is_some() {
            return self.source.quoted(self.offsets(positions));
        }
        let mut symbols = Vec::new();
        for position in positions {
            symbols.push(self.source.quoted(self.offsets(position..position + 1)));
        }
        symbols.join(" ")
    }

    fn offsets(&self, positions: Range<u32>) -> Range<usize> {
        let Range { start, end } = self.scored.offsets.range(positions.start, positions.end);
        to_usize(start)..to_usize(end)
    }
}

/// Adds to `line` as many of the items from `first` on as are shown, with `…` for those left out.
fn append_items(mut line: String, items: &[String], first: usize) -> String {
    let end = items.len().min(first + SHOWN_BEFORE + SHOWN_AFTER);
    let mut append = |item: &str| {
        if !(line.is_empty() || line.ends_with('[') || item == "]") {
            line.push(' ');
        }
        line += item;
    };
    if first > 0 {
        append("…");
    }
    for item in &items[first..end] {
        append(item);
    }
    if end < items.len() {
        append("…");
    }
    line
}
