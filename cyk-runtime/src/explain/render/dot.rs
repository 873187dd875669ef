//! Trees and forests in Graphviz's DOT language.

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
use crate::parse::derive::splits::children;
use crate::parse::derive::stages::Scored;
use crate::support::int::{to_u32, to_usize};
use crate::tables::{Body, Tables};

const HEADER: &str = "digraph {\n  ordering=out;\n  node [shape=box, style=rounded, \
                      fontname=Helvetica, height=0.3, width=0.3];\n  edge [arrowsize=0.5];\n";
const TERMINAL: &str = "shape=plaintext, fontname=Courier";

fn label(text: &str) -> String {
    format!("label=\"{}\"", quote::markup(text).replace('\\', "\\\\"))
}

pub(crate) fn tree(view: TreeView<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_str(HEADER)?;
    let mut path = Vec::new();
    for (number, event) in view.walk(view.root()).enumerate() {
        let attributes = match event {
            Event::Enter(node) => label(view.name(node)),
            Event::Terminal(leaf) => format!("{}, {TERMINAL}", label(&view.label(leaf))),
            Event::Exit(node) if view.is_bare(node) => format!("{}, {TERMINAL}", label("ε")),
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
            Event::Exit(_) => drop(path.pop()),
            Event::Terminal(_) => {}
        }
    }
    f.write_str("}\n")
}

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
        let (span, edges) = (graph.span(vertex), graph.edges_of(vertex));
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

struct ForestDrawing<'a> {
    tables: &'a Tables<'a>,
    scored: &'a Scored,
    terminals: BTreeSet<u32>,
}

enum Target {
    Node(Vertex),
    Terminal(u32),
}

impl ForestDrawing<'_> {
    /// A helper that offers no choice is not drawn: its children hang from its parents.
    fn is_spliced(&self, vertex: Vertex) -> bool {
        let graph = &self.scored.graph;
        !self.tables.is_named(graph.span(vertex).symbol) && graph.edges_of(vertex).len() == 1
    }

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

    /// Pushes from the right, so that they come off from the left.
    fn push_targets(&self, vertex: Vertex, edge: &Edge, targets: &mut Vec<Target>) {
        let (body, span) = (self.tables.body(edge.rule), self.scored.graph.span(vertex));
        if let Body::Terminal(_) = body {
            targets.push(Target::Terminal(span.start));
        }
        for (side, part) in children(body, span, edge.split).into_iter().enumerate().rev() {
            let terminal = part.map(|part| Target::Terminal(part.start));
            targets.extend(edge.child(side).map(Target::Node).or(terminal));
        }
    }
}
