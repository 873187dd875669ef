//! A place where the trees of a forest part.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;
use core::ops::Range;

use super::nonterminal::NonterminalEnum;
use crate::explain::quotable::Quotable;
use crate::parse::derive::ambiguities::{Piece, Reading};
use crate::parse::derive::spans::Span;
use crate::parse::derive::stages::Scored;
use crate::support::int::to_usize;
use crate::tables::{SymbolId, Tables};

/// Of a longer run of symbols, so many are shown at each end.
const SHOWN_SYMBOLS: u32 = 12;
/// The items of a reading that are shown before it differs from the other, and from there on.
const SHOWN_BEFORE: usize = 4;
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
    pub(super) fn new(forest: &ForestView<'_>, (span, readings): (Span, [Reading; 2])) -> Self {
        let (symbol, span, description) = forest.describe(span, &readings);
        Self { nonterminal: N::from_symbol(symbol), span, description }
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
    fn describe(&self, span: Span, readings: &[Reading; 2]) -> (SymbolId, Range<usize>, String) {
        let tables = self.tables;
        let is_node = tables.is_named(span.symbol);
        let start_symbol = tables.body(readings[0].rule).children().next().filter(|_| !is_node);
        let symbol = start_symbol.unwrap_or(span.symbol);
        let (name, offsets) = (tables.name(symbol), self.offsets(span.start..span.end));
        let mut text = format!("`{name}` at {offsets:?} can be read in more than one way:");

        let items = readings.each_ref().map(|reading| self.items(span, reading));
        let same = items[0].iter().zip(&items[1]).take_while(|(a, b)| a == b).count();
        let is_alike = items[0] == items[1];
        let from = if is_alike { 0 } else { same.saturating_sub(SHOWN_BEFORE) };
        for (reading, items) in readings.iter().zip(&items) {
            let to = items.len().min(from + SHOWN_BEFORE + SHOWN_AFTER);
            let mut line = if is_node { format!("({name}") } else { String::new() };
            let cut = |is_cut: bool| is_cut.then_some("…");
            let shown = items[from..to].iter().map(String::as_str);
            for item in cut(from > 0).into_iter().chain(shown).chain(cut(to < items.len())) {
                let is_joined = line.is_empty() || line.ends_with('[') || item == "]";
                line.extend([if is_joined { "" } else { " " }, item]);
            }
            text.extend(["\n  ", &line]);
            if is_node {
                text.extend([")  by ", name, " -> ", tables.alternative_text(reading.rule)]);
            }
        }
        if is_alike && readings[0].rule == readings[1].rule {
            text += "\n  They differ in the alternative that a group takes.";
        }
        (tables.nonterminal(symbol), offsets, text)
    }

    fn items(&self, span: Span, reading: &Reading) -> Vec<String> {
        let (mut items, mut position) = (Vec::new(), span.start);
        let gap = |from, to| (from < to).then(|| self.text(from..to));
        for &piece in &reading.pieces {
            let (start, end, item) = match piece {
                Piece::Open(at) => (at, at, "[".to_string()),
                Piece::Close(at) => (at, at, "]".to_string()),
                Piece::Node(child) => {
                    let Span { symbol, start, end } = self.scored.graph.span(child);
                    let words = [self.tables.name(symbol).to_string()];
                    let words: Vec<String> = words.into_iter().chain(gap(start, end)).collect();
                    (start, end, format!("({})", words.join(" ")))
                }
            };
            items.extend(gap(position, start).into_iter().chain([item]));
            position = end;
        }
        items.extend(gap(position, span.end));
        items
    }

    fn text(&self, Range { start, end }: Range<u32>) -> String {
        let runs = match end - start > 2 * SHOWN_SYMBOLS {
            true => vec![start..start + SHOWN_SYMBOLS, end - SHOWN_SYMBOLS..end],
            false => Vec::from([Range { start, end }]),
        };
        let quote = |run: Range<u32>| match self.source.codes() {
            Some(_) => self.source.quoted(self.offsets(run)),
            None => {
                let symbols = run.map(|at| self.source.quoted(self.offsets(at..at + 1)));
                symbols.collect::<Vec<_>>().join(" ")
            }
        };
        runs.into_iter().map(quote).collect::<Vec<_>>().join(" … ")
    }

    fn offsets(&self, positions: Range<u32>) -> Range<usize> {
        let Range { start, end } = self.scored.offsets.range(positions.start, positions.end);
        to_usize(start)..to_usize(end)
    }
}
