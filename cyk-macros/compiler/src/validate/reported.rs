//! Keeps a check from reporting one place twice.
//!
//! A rule with parameters is lowered once for each list of arguments, so a check can find the same
//! mistake in several symbols.

/// The set of expressions, or of nonterminals, that a check has dealt with, by their indices.
#[derive(Default)]
pub(super) struct Reported(Vec<bool>);

impl Reported {
    /// Adds an index to the set, and returns whether the index is new.
    pub(super) fn insert(&mut self, index: usize) -> bool {
        if index >= self.0.len() {
            self.0.resize(index + 1, false);
        }
        let is_new = !self.0[index];
        self.0[index] = true;
        is_new
    }
}
