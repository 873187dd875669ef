//! Walks a tree from left to right, with its stack on the heap.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::quote;
use crate::explain::quotable::Quotable;
use crate::parse::tree::arena::{Arena, NodeId, Subtree};
use crate::recognize::input::scanner::Symbols;
use crate::support::int::to_usize;
use crate::tables::{AlphabetKind, SymbolId, Tables};

/// A tree without its types.
#[derive(Clone, Copy)]
pub(crate) struct TreeView<'a> {
    pub(crate) tables: &'a Tables<'a>,
    pub(crate) source: &'a dyn Quotable,
    pub(crate) arena: &'a Arena,
}

/// One input symbol or token.
#[derive(Clone, Copy)]
pub(crate) struct Leaf {
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// Whether it is the text of a token rule, which is printed but is no child.
    pub(crate) is_text_of_token: bool,
}

/// Something directly below a node.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Node(Subtree),
    Terminal(Leaf),
}

#[derive(Clone, Copy)]
pub(crate) enum Event {
    Enter(Subtree),
    Terminal(Leaf),
    Exit(Subtree),
}

impl<'a> TreeView<'a> {
    pub(crate) fn root(self) -> Subtree {
        self.arena.whole()
    }

    fn head(self, node: Subtree) -> SymbolId {
        self.tables.head(self.arena.rule(node.id))
    }

    pub(crate) fn name(self, node: Subtree) -> &'a str {
        self.tables.name(self.head(node))
    }

    pub(crate) fn parts(self, node: Subtree) -> Parts<'a> {
        let (children, span) = (self.arena.children(node.id), self.arena.span_of(node));
        let is_token = self.tables.is_token_rule(self.head(node));
        let mut parts = Parts { view: self, node, children, next: None, gap: self.within(0..0) };
        if is_token {
            parts.next = Some(Leaf { start: span.start, end: span.end, is_text_of_token: true });
        } else {
            parts.enter_gap(span.start);
        }
        parts
    }

    fn within(self, span: Range<usize>) -> Symbols<'a> {
        Symbols::within(self.tables, self.source, span)
    }

    /// Whether nothing at all is below the node.
    pub(crate) fn is_bare(self, node: Subtree) -> bool {
        self.arena.children(node.id).is_empty() && self.arena.span(node.id).is_empty()
    }

    pub(crate) fn walk(self, from: Subtree) -> Walk<'a> {
        Walk { view: self, entering: Some(from), path: Vec::new() }
    }

    /// Words go without their quotes where that is clear, as linguists write trees.
    pub(crate) fn write_terminal(self, leaf: Leaf, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let span = leaf.start..leaf.end;
        match self.source.codes() {
            Some(codes) if leaf.is_text_of_token => codes.write(span, f),
            _ if self.tables.alphabet != AlphabetKind::Words => self.source.write_span(span, f),
            _ => {
                let quoted = self.source.quoted(span);
                f.write_str(if quoted.contains(['(', ')']) {
                    &quoted
                } else {
                    quote::bare(&quoted)
                })
            }
        }
    }

    /// A terminal as pictures show it.
    pub(crate) fn label(self, leaf: Leaf) -> String {
        quote::bare(&self.source.quoted(leaf.start..leaf.end)).into()
    }
}

/// A tree keeps no terminals, so the input between the children is read again.
#[derive(Clone)]
pub(crate) struct Parts<'a> {
    view: TreeView<'a>,
    node: Subtree,
    children: &'a [NodeId],
    /// The next terminal before the next child, and those after it.
    next: Option<Leaf>,
    gap: Symbols<'a>,
}

impl Parts<'_> {
    fn enter_gap(&mut self, start: usize) {
        let arena = self.view.arena;
        let end = match self.children.first() {
            Some(&child) => to_usize(arena.below(self.node, child).start),
            None => arena.span_of(self.node).end,
        };
        self.gap = self.view.within(start..end);
        self.read_terminal();
    }

    fn read_terminal(&mut self) {
        let leaf = |Range { start, end }| Leaf { start, end, is_text_of_token: false };
        self.next = self.gap.next().map(leaf);
    }

    fn is_finished(&self) -> bool {
        self.children.is_empty() && self.next.is_none()
    }
}

impl Iterator for Parts<'_> {
    type Item = Part;

    fn next(&mut self) -> Option<Part> {
        if let Some(leaf) = self.next {
            self.read_terminal();
            return Some(Part::Terminal(leaf));
        }
        let child = self.view.arena.below(self.node, *self.children.split_off_first()?);
        self.enter_gap(self.view.arena.span_of(child).end);
        Some(Part::Node(child))
    }
}

pub(crate) struct Walk<'a> {
    view: TreeView<'a>,
    entering: Option<Subtree>,
    path: Vec<Parts<'a>>,
}

impl Walk<'_> {
    /// For each open node from the root down, whether it has parts still to come.
    pub(crate) fn open_nodes(&self) -> impl ExactSizeIterator<Item = bool> + DoubleEndedIterator {
        self.path.iter().map(|parts| !parts.is_finished())
    }
}

impl Iterator for Walk<'_> {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        let part = match self.entering.take() {
            Some(node) => Some(Part::Node(node)),
            None => self.path.last_mut()?.next(),
        };
        match part {
            Some(Part::Node(node)) => {
                self.path.push(self.view.parts(node));
                Some(Event::Enter(node))
            }
            Some(Part::Terminal(leaf)) => Some(Event::Terminal(leaf)),
            None => self.path.pop().map(|parts| Event::Exit(parts.node)),
        }
    }
}
