//! Writes trees and forests in Graphviz's DOT language.
//!
//! A forest is drawn as a shared packed parse forest. A node with several derivations has a dashed
//! edge to an orange point for each, and the derivation's children hang from that point.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::quote;
use super::walk::{Event, TreeView};
use crate::explain::quotable::Quotable;
use crate::parse::derive::graph::{Edge, Vertex};
use crate::parse::derive::scored::Scored;
use crate::parse::derive::splits::children;
use crate::support::int::{to_u32, to_usize};
use crate::tables::{Body, Tables};

const HEADER: &str = "digraph {\n  ordering=out;\n  node [shape=box, style=rounded, \
                      fontname=Helvetica, height=0.3, width=0.3];\n  edge [arrowsize=0.5];\n";
/// The attributes of a node that shows a terminal.
const TERMINAL: &str = "shape=plaintext, fontname=Courier";

/// Returns the attribute that gives a node this text.
fn label(text: &str) -> String {
    format!("label=\"{}\"", quote::markup(text).replace('\\', "\\\\"))
}

/// Writes a tree. Each node of the drawing is named after the number of its event in the walk.
pub(crate) fn tree(view: TreeView<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_str(HEADER)?;
    let mut path = Vec::new();
    for (number, event) in view.walk(view.root()).enumerate() {
        let attributes = match event {
            Event::Enter(node) => label(view.name(node)),
            Event::Terminal(leaf) => format!("{}, {TERMINAL}", label(&view.label(leaf))),
            Event::Exit(node) if view.is_empty(node) => format!("{}, {TERMINAL}", label("ε")),
            Event::Exit(_) => {
                path.pop();
                continue;
            }
        };
        writeln!(f, "  n{number} [{attributes}];")?;
        if let Some(parent) = path.last() {
            writeln!(f, "  n{parent} -> n{number};")?;
        }
        match event {
            Event::Enter(_) => path.push(number),
            Event::Exit(_) => {
                path.pop();
            }
            Event::Terminal(_) => {}
        }
    }
    f.write_str("}\n")
}

/// Writes a forest, with the input's terminals in a row at the bottom.
pub(crate) fn forest(
    tables: &Tables<'_>,
    source: &dyn Quotable,
    scored: &Scored,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let graph = &scored.graph;
    let mut drawing = ForestDrawing { tables, scored, terminals: BTreeSet::new() };
    f.write_str(HEADER)?;
    for vertex in 0..to_u32(graph.len()) {
        let span = graph.span(vertex);
        let edges = graph.edges_of(vertex);
        if drawing.is_spliced(vertex) {
            continue;
        }
        if tables.is_named(span.symbol) {
            let Range { start, end } = scored.offsets.range(span.start, span.end);
            let text = format!("{} {start}..{end}", tables.name(span.symbol));
            writeln!(f, "  n{vertex} [{}];", label(&text))?;
        } else {
            writeln!(f, "  n{vertex} [shape=point, color=grey, height=0.1, width=0.1];")?;
        }
        for (number, edge) in edges.iter().enumerate() {
            let mut from = format!("n{vertex}");
            if edges.len() > 1 {
                from = format!("n{vertex}_{number}");
                let style = "shape=point, color=darkorange, height=0.12, width=0.12";
                writeln!(f, "  {from} [{style}];\n  n{vertex} -> {from} [style=dashed];")?;
            }
            drawing.write_children(&from, vertex, edge, f)?;
        }
    }
    for &position in &drawing.terminals {
        let Range { start, end } = scored.offsets.range(position, position + 1);
        let text = source.quoted(to_usize(start)..to_usize(end));
        writeln!(f, "  t{position} [{}, {TERMINAL}];", label(quote::bare(&text)))?;
    }
    let row: String = drawing.terminals.iter().map(|position| format!(" t{position};")).collect();
    writeln!(f, "  {{ rank=sink;{row} }}\n}}")
}

/// Draws the edges of a forest.
struct ForestDrawing<'a> {
    tables: &'a Tables<'a>,
    scored: &'a Scored,
    /// The positions of the terminals that some edge leads to.
    terminals: BTreeSet<u32>,
}

/// Where an edge of the drawing leads.
enum Target {
    Node(Vertex),
    /// The terminal at this position of the input.
    Terminal(u32),
}

impl ForestDrawing<'_> {
    /// Returns whether the vertex is a helper with only one derivation. Such a vertex is not drawn,
    /// and its children hang from its parents.
    fn is_spliced(&self, vertex: Vertex) -> bool {
        let graph = &self.scored.graph;
        !self.tables.is_named(graph.span(vertex).symbol) && graph.edges_of(vertex).len() == 1
    }

    /// Draws an edge from the node named `from` to each child in one derivation of a vertex.
    fn write_children(
        &mut self,
        from: &str,
        vertex: Vertex,
        edge: &Edge,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let mut targets = Vec::new();
        self.push_targets(vertex, edge, &mut targets);
        while let Some(target) = targets.pop() {
            match target {
                Target::Node(child) if self.is_spliced(child) => {
                    self.push_targets(child, &self.scored.graph.edges_of(child)[0], &mut targets);
                }
                Target::Node(child) => writeln!(f, "  {from} -> n{child};")?,
                Target::Terminal(position) => {
                    self.terminals.insert(position);
                    writeln!(f, "  {from} -> t{position};")?;
                }
            }
        }
        Ok(())
    }

    /// Pushes the children in one derivation of a vertex. The rightmost goes first, so that they
    /// are popped from left to right.
    fn push_targets(&self, vertex: Vertex, edge: &Edge, targets: &mut Vec<Target>) {
        let body = self.tables.body(edge.rule);
        let span = self.scored.graph.span(vertex);
        if let Body::Terminal(_) = body {
            targets.push(Target::Terminal(span.start));
        }
        for (side, part) in children(body, span, edge.split).into_iter().enumerate().rev() {
            if let Some(child) = edge.child(side) {
                targets.push(Target::Node(child));
            } else if let Some(part) = part {
                // A child without a vertex of its own stands for one terminal.
                targets.push(Target::Terminal(part.start));
            }
        }
    }
}
