//! Answers questions about a directed graph, which is given as the successors of each vertex.

use cyk_runtime::__private::{Components, SymbolId, to_usize};

/// Returns, for each vertex, whether it is one of the `roots` or can be reached from one.
pub(crate) fn reachable(
    graph: &[Vec<u32>],
    roots: impl IntoIterator<Item = SymbolId>,
) -> Vec<bool> {
    let mut is_reached = vec![false; graph.len()];
    let mut pending: Vec<SymbolId> = roots.into_iter().collect();
    while let Some(symbol) = pending.pop() {
        if !is_reached[symbol.index()] {
            is_reached[symbol.index()] = true;
            for &successor in &graph[symbol.index()] {
                pending.push(SymbolId(successor));
            }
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
