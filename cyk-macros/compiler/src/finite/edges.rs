//! The states and edges that all finite automata here are made of.

/// A state's number.
pub(crate) type State = u32;

/// What an edge reads. This is usually a class: a set of input symbols that the grammar never
/// tells apart. A builder may give its own meaning to the numbers after the classes.
pub(crate) type Label = u32;

/// Sorts edges into buckets: the state of each edge is appended to `by_label[label]`. A label
/// whose bucket was empty is appended to `labels`, so that the caller can visit and clear just the
/// buckets that are in use.
pub(crate) fn group_by_label(
    edges: &[(Label, State)],
    by_label: &mut Vec<Vec<State>>,
    labels: &mut Vec<Label>,
) {
    let mut index = 0;
    while index < edges.len() {
        let (label, state) = edges[index];
        if label as usize >= by_label.len() {
            by_label.resize(label as usize + 1, Vec::new());
        }
        let bucket = &mut by_label.as_mut_slice()[label as usize];
        if bucket.is_empty() {
            labels.push(label);
        }
        bucket.push(state);
        index += 1;
    }
}
