//! Says how many steps each kind of work counts against the step limit.
//!
//! One step is the test of one rule against CYK's prediction and lookahead, which takes a few
//! nanoseconds. All other work is weighed against that, so that the count of steps follows the time
//! taken.

/// The steps to merge one block of start positions into a set, which takes a short search and an
/// OR.
pub(crate) const MERGE: usize = 2;
/// The steps to look up one key in a small hash map.
pub(crate) const HASH: usize = 4;
/// The steps to find something in a column of CYK's table, which takes a binary search and often a
/// cache miss.
pub(crate) const SEARCH: usize = 8;
/// The steps for each probe of a binary search in a table too large for the processor's cache.
pub(crate) const HALVING: usize = 16;
/// The steps to pass one item through a priority queue or a sort.
pub(crate) const QUEUE: usize = 8;
/// The steps to add one entry to a column, where it is sorted, stored and used for prediction.
pub(crate) const ENTRY: usize = 24;
/// The steps to visit one node, group or repetition of a derivation, apart from finding its
/// children.
pub(crate) const PART: usize = 16;
/// The steps to add one edge to a forest. Its two nodes are looked up in a large map, and later
/// passes read it.
pub(crate) const EDGE: usize = 48;
/// The steps to add one node to a forest, where it is hashed, moved as the map grows, and sorted.
pub(crate) const NODE: usize = 64;
