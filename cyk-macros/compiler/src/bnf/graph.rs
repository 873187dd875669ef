//! Answers questions about a directed graph, which is given as the successors of each vertex.

use cyk_runtime::__private::{Components, SymbolId, to_usize};

/// Returns, for each symbol, whether it is one of the `roots` or can be reached from one. The
/// graph's vertices are the numbers of symbols.
pub(crate) fn reachable(
    graph: &[Vec<u32>],
    roots: impl IntoIterator<Item = SymbolId>,
) -> Vec<bool> {
    let mut vertices = Vec::new();
    for root in roots {
        vertices.push(root.0);
    }
    reachable_vertices(graph, vertices)
}

/// Returns, for each vertex, whether it is one of the `roots` or can be reached from one.
pub(crate) fn reachable_vertices(graph: &[Vec<u32>], roots: Vec<u32>) -> Vec<bool> {
    let mut is_reached = vec![false; graph.len()];
    let mut pending = roots;
    while let Some(vertex) = pending.pop() {
        let vertex = to_usize(vertex);
        if !is_reached[vertex] {
            is_reached[vertex] = true;
            pending.extend_from_slice(&graph[vertex]);
        }
    }
    is_reached
}

/// Returns, for each vertex, whether it lies on a cycle.
pub(crate) fn on_cycle(graph: &[Vec<u32>]) -> Vec<bool> {
    let mut is_on_cycle = vec![false; graph.len()];
    for component in Components::of(graph).iter() {
        for &vertex in component.nodes {
            is_on_cycle[to_usize(vertex)] = component.is_cyclic;
        }
    }
    is_on_cycle
}
