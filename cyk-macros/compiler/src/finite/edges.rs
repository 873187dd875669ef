//! The states and edges that all finite automata here are made of.

/// A state's number.
pub(crate) type State = u32;
/// What an edge reads: a class, or whatever else its builder numbers after the classes.
pub(crate) type Label = u32;

/// One state of a nondeterministic automaton.
#[derive(Default)]
pub(super) struct Node {
    pub(super) edges: Vec<(Label, State)>,
    pub(super) empty_edges: Vec<State>,
    /// For a state of an embedded DFA: the first state of that copy.
    pub(super) copy: Option<State>,
    pub(super) tag: Option<u32>,
}

/// Adds each edge's other end to the list for its label, and notes the labels whose lists were
/// empty.
pub(crate) fn group_by_label(
    edges: &[(Label, State)],
    by_label: &mut Vec<Vec<State>>,
    labels: &mut Vec<Label>,
) {
    let mut index = 0;
    while index < edges.len() {
        let (label, end) = edges[index];
        if label as usize >= by_label.len() {
            by_label.resize(label as usize + 1, Vec::new());
        }
        let list = &mut by_label.as_mut_slice()[label as usize];
        if list.is_empty() {
            labels.push(label);
        }
        list.push(end);
        index += 1;
    }
}
