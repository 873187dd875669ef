//! What each kind of work counts against the step limit.
//!
//! One step is testing one rule against the prediction and the lookahead, which takes a few
//! nanoseconds. The rest are weighed against that, so that steps follow time.

/// Merging one block of starts into a set: a short search and an OR.
pub(crate) const MERGE: usize = 2;
/// Looking up one key in a small hash map.
pub(crate) const HASH: usize = 4;
/// Finding something in a column: a binary search, and often a cache miss.
pub(crate) const SEARCH: usize = 8;
/// Each halving of a long column, in a table too large for the processor's cache.
pub(crate) const HALVING: usize = 16;
/// Passing one item through a priority queue or a sort.
pub(crate) const QUEUE: usize = 8;
/// Adding one entry to a column: it is sorted, stored in fresh memory and predicted from.
pub(crate) const ENTRY: usize = 24;
/// Visiting one node, group or repetition of a derivation, besides finding its children.
pub(crate) const PART: usize = 16;
/// Adding one edge to a forest: it looks up two nodes in a large map, and is read by later passes.
pub(crate) const EDGE: usize = 48;
/// Adding one node to a forest: it is hashed, moved as the map grows, and put in order.
pub(crate) const NODE: usize = 64;
