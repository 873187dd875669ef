//! Walks a tree from left to right, for everything that prints or draws one.
//!
//! A tree stores only its nonterminals, so the terminals are read again from the input between a
//! node's children. The stack is on the heap, because a tree can be as deep as its input is long.
//! With `S -> 'a' S 'b' | ()`, the tree of `ab` gives these events:
//!
//! ```text
//! Enter(S)  Terminal('a')  Enter(S)  Exit(S)  Terminal('b')  Exit(S)
//! ```

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;
use core::{fmt, slice};

use super::quote;
use crate::explain::quotable::Quotable;
use crate::parse::tree::arena::{Arena, NodeId, Subtree};
use crate::parse::tree::literals::Literals;
use crate::recognize::input::scanner::Symbols;
use crate::support::int::to_usize;
use crate::tables::{AlphabetKind, SymbolId, Tables};

/// A tree with its grammar and input. It has none of the public `Tree`'s type parameters, so the
/// code that uses it is compiled only once.
#[derive(Clone, Copy)]
pub(crate) struct TreeView<'a> {
    pub(crate) tables: &'a Tables<'a>,
    pub(crate) source: &'a dyn Quotable,
    pub(crate) arena: &'a Arena,
    pub(crate) literals: &'a Literals,
}

/// The offsets of one input symbol or token.
#[derive(Clone, Copy)]
pub(crate) struct Leaf {
    pub(crate) start: usize,
    pub(crate) end: usize,
    /// Whether the leaf is the text of a token rule's node. Such text is printed below the node,
    /// but the public API does not count it as a child.
    pub(crate) is_text_of_token: bool,
}

/// Something directly below a node.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Node(Subtree),
    Terminal(Leaf),
}

/// One step of a [`Walk`].
#[derive(Clone, Copy)]
pub(crate) enum Event {
    Enter(Subtree),
    Terminal(Leaf),
    Exit(Subtree),
}

impl<'a> TreeView<'a> {
    pub(crate) fn root(self) -> Subtree {
        self.arena.root_subtree()
    }

    fn head(self, node: Subtree) -> SymbolId {
        self.tables.head(self.arena.rule(node.id))
    }

    /// Returns the name of the node's nonterminal.
    pub(crate) fn name(self, node: Subtree) -> &'a str {
        self.tables.name(self.head(node))
    }

    /// Returns the nodes and terminals directly below a node, from left to right.
    pub(crate) fn parts(self, node: Subtree) -> Parts<'a> {
        let children = self.arena.children(node.id);
        let span = self.arena.span_of(node);
        let is_token = self.tables.is_token_rule(self.head(node));
        let mut parts = Parts { view: self, node, children, next: None, gap: self.gap(0..0) };
        if is_token {
            parts.next = Some(Leaf { start: span.start, end: span.end, is_text_of_token: true });
        } else {
            parts.enter_gap(span.start);
        }
        parts
    }

    /// Returns the terminals in a span that holds no node.
    fn gap(self, span: Range<usize>) -> Gap<'a> {
        if self.tables.has_modes() {
            Gap::Listed(self.literals.within(span).iter())
        } else {
            Gap::Unread(Symbols::within(self.tables, self.source, span))
        }
    }

    /// Returns whether nothing at all is below the node, so that it is drawn above an `ε`.
    pub(crate) fn is_empty(self, node: Subtree) -> bool {
        self.arena.children(node.id).is_empty() && self.arena.span(node.id).is_empty()
    }

    /// Walks the subtree of a node.
    pub(crate) fn walk(self, from: Subtree) -> Walk<'a> {
        Walk { view: self, entering: Some(from), path: Vec::new() }
    }

    /// Writes a terminal as a Rust literal. A word goes without its quotes where that is clear,
    /// which is how linguists write trees.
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

    /// Returns a terminal as pictures show it.
    pub(crate) fn label(self, leaf: Leaf) -> String {
        quote::bare(&self.source.quoted(leaf.start..leaf.end)).into()
    }
}

/// An iterator over what is directly below one node. A *gap* is the input before, between or after
/// the children, and holds the terminals.
#[derive(Clone)]
pub(crate) struct Parts<'a> {
    view: TreeView<'a>,
    node: Subtree,
    /// The children that are still to come.
    children: &'a [NodeId],
    /// The next terminal, if one comes before the next child.
    next: Option<Leaf>,
    /// The rest of the current gap, after `next`.
    gap: Gap<'a>,
}

/// An iterator over the offsets of the terminals in a gap.
#[derive(Clone)]
enum Gap<'a> {
    Unread(Symbols<'a>),
    Listed(slice::Iter<'a, Range<u32>>),
}

impl Iterator for Gap<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        match self {
            Self::Unread(symbols) => symbols.next(),
            Self::Listed(literals) => {
                literals.next().map(|one| to_usize(one.start)..to_usize(one.end))
            }
        }
    }
}

impl Parts<'_> {
    /// Begins the gap from the offset `start` to the next child, or to the end of the node.
    fn enter_gap(&mut self, start: usize) {
        let arena = self.view.arena;
        let end = match self.children.first() {
            Some(&child) => to_usize(arena.child_subtree(self.node, child).start),
            None => arena.span_of(self.node).end,
        };
        self.gap = self.view.gap(start..end);
        self.read_terminal();
    }

    /// Moves the gap's next terminal into `next`.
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
        let child = self.view.arena.child_subtree(self.node, *self.children.split_off_first()?);
        self.enter_gap(self.view.arena.span_of(child).end);
        Some(Part::Node(child))
    }
}

/// An iterator over the events of a depth-first walk.
pub(crate) struct Walk<'a> {
    view: TreeView<'a>,
    /// The root of the walk, until it has been entered.
    entering: Option<Subtree>,
    /// The remaining parts of each node that has been entered and not left, from the root down.
    path: Vec<Parts<'a>>,
}

impl Walk<'_> {
    /// Tells, for each node from the root down to the current one, whether it has parts to come.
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
