//! Walks a tree from left to right, with its stack on the heap.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::quote;
use crate::input::source::Source;
use crate::tables::{AlphabetKind, Tables};
use crate::tree::arena::{Arena, NodeId};

/// A tree without its types.
#[derive(Clone, Copy)]
pub(crate) struct TreeView<'a> {
    pub(crate) tables: &'a Tables<'a>,
    pub(crate) source: &'a dyn Source,
    pub(crate) arena: &'a Arena,
}

/// Something directly below a node.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Node(NodeId),
    /// The input symbol at this offset.
    Terminal(usize),
}

#[derive(Clone, Copy)]
pub(crate) enum Event {
    Enter(NodeId),
    Terminal(usize),
    Exit(NodeId),
}

impl<'a> TreeView<'a> {
    pub(crate) fn name(self, node: NodeId) -> &'a str {
        self.tables.name(self.tables.head(self.arena.rule(node)))
    }

    pub(crate) fn parts(self, node: NodeId) -> Parts<'a> {
        Parts { view: self, children: self.arena.children(node), rest: self.arena.span(node) }
    }

    /// Whether nothing at all is below the node.
    pub(crate) fn is_bare(self, node: NodeId) -> bool {
        self.parts(node).is_finished()
    }

    pub(crate) fn walk(self, from: NodeId) -> Walk<'a> {
        Walk { view: self, entering: Some(from), path: Vec::new(), with_terminals: true }
    }

    /// Walks the whole tree, passing over terminals.
    pub(crate) fn walk_nodes(self) -> Walk<'a> {
        Walk { with_terminals: false, ..self.walk(self.arena.root()) }
    }

    /// Words go without their quotes where that is clear, as linguists write trees.
    pub(crate) fn write_terminal(self, offset: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.tables.alphabet != AlphabetKind::Words {
            return self.source.write_symbol(offset, f);
        }
        let quoted = self.source.symbol_text(offset);
        f.write_str(if quoted.contains(['(', ')']) { &quoted } else { quote::bare(&quoted) })
    }

    /// A terminal as pictures show it.
    pub(crate) fn label(self, offset: usize) -> String {
        quote::bare(&self.source.symbol_text(offset)).into()
    }
}

#[derive(Clone)]
pub(crate) struct Parts<'a> {
    view: TreeView<'a>,
    children: &'a [NodeId],
    rest: Range<usize>,
}

impl Parts<'_> {
    fn next_node(&mut self) -> Option<Part> {
        let child = *self.children.split_off_first()?;
        self.rest.start = self.view.arena.span(child).end;
        Some(Part::Node(child))
    }

    fn is_finished(&self) -> bool {
        self.children.is_empty() && self.rest.is_empty()
    }
}

impl Iterator for Parts<'_> {
    type Item = Part;

    fn next(&mut self) -> Option<Part> {
        let arena = self.view.arena;
        let gap_end = self.children.first().map_or(self.rest.end, |&child| arena.span(child).start);
        let offset = self.rest.start;
        if offset == gap_end {
            return self.next_node();
        }
        self.rest.start = self.view.source.after(offset);
        Some(Part::Terminal(offset))
    }
}

pub(crate) struct Walk<'a> {
    view: TreeView<'a>,
    entering: Option<NodeId>,
    path: Vec<(NodeId, Parts<'a>)>,
    with_terminals: bool,
}

impl Walk<'_> {
    /// For each open node from the root down, whether it has parts still to come.
    pub(crate) fn open_nodes(&self) -> impl ExactSizeIterator<Item = bool> + DoubleEndedIterator {
        self.path.iter().map(|(_, parts)| !parts.is_finished())
    }
}

impl Iterator for Walk<'_> {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        let part = match self.entering.take() {
            Some(node) => Some(Part::Node(node)),
            None if self.with_terminals => self.path.last_mut()?.1.next(),
            None => self.path.last_mut()?.1.next_node(),
        };
        match part {
            Some(Part::Node(node)) => {
                self.path.push((node, self.view.parts(node)));
                Some(Event::Enter(node))
            }
            Some(Part::Terminal(offset)) => Some(Event::Terminal(offset)),
            None => self.path.pop().map(|(node, _)| Event::Exit(node)),
        }
    }
}
