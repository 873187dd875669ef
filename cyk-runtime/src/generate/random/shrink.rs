//! Makes a word smaller without leaving the language, by replacing subtrees of its derivation.
//!
//! A property test shrinks a word on which it fails. The method resembles the reducer Perses. It
//! passes over the nodes in preorder, again and again until a whole pass brings nothing. At each
//! node it tries the symbol's shortest derivation, the descendants with the same symbol, a simpler
//! letter, and a swap with a later node. No word is tried twice.
//!
//! ```text
//! S -> '(' S ')' | 'x' | 'y';          the test fails on every word with a `y`
//!
//! ((y))   fails
//! x       passes   the root is replaced by its shortest derivation
//! (y)     fails    the root is replaced by the `S` below it
//! y       fails    the root is replaced again
//! ```

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::{DerivationNode, Distribution, Letter, word_of};
use crate::generate::usable::UsableGrammar;
use crate::tables::{Body, TerminalId};

/// At most this many nodes with the same symbol are tried in the place of a node. Later passes
/// reach the rest.
const MAX_SAME_SYMBOL: usize = 12;

/// The progress in shrinking one word.
#[derive(Clone)]
pub(crate) struct Shrinker {
    /// The smallest derivation on which the test is known to fail.
    kept: Vec<DerivationNode>,
    /// The derivation that is being tested, if any.
    candidate: Option<Vec<DerivationNode>>,
    /// The index in `kept` of the node that this pass has come to.
    node: usize,
    /// Whether this pass has changed `kept`.
    has_progressed: bool,
    /// Every word that has been offered to the test.
    tried: BTreeSet<Vec<Letter>>,
}

impl Shrinker {
    pub(crate) fn new(nodes: Vec<DerivationNode>) -> Self {
        let tried = BTreeSet::from([word_of(&nodes)]);
        Self { kept: nodes, candidate: None, node: 0, has_progressed: false, tried }
    }

    /// Returns the word that is being tested, or the smallest failing word once shrinking is over.
    pub(crate) fn current(&self) -> Vec<Letter> {
        word_of(self.candidate.as_ref().unwrap_or(&self.kept))
    }

    /// Records that the test fails on the current word. Returns whether there is another to try.
    pub(crate) fn test_failed(&mut self, distribution: &Distribution<'_>) -> bool {
        if let Some(candidate) = self.candidate.take() {
            self.kept = candidate;
            self.has_progressed = true;
        }
        self.candidate = self.next_candidate(distribution);
        self.candidate.is_some()
    }

    /// Records that the test passes on the current word. Returns whether the current word has
    /// changed.
    pub(crate) fn test_passed(&mut self, distribution: &Distribution<'_>) -> bool {
        if self.candidate.is_none() {
            return false;
        }
        self.candidate = self.next_candidate(distribution);
        true
    }

    /// Returns the next derivation to test, or `None` after a whole pass that changed nothing.
    fn next_candidate(&mut self, distribution: &Distribution<'_>) -> Option<Vec<DerivationNode>> {
        // The word may not become shorter than the least length that was asked for.
        let removable = word_of(&self.kept).len() - distribution.wanted[0] as usize;
        loop {
            while self.node < self.kept.len() {
                if let Some(candidate) = self.change_node(&distribution.grammar, removable) {
                    return Some(candidate);
                }
                self.node += 1;
            }
            if !self.has_progressed {
                return None;
            }
            self.has_progressed = false;
            self.node = 0;
        }
    }

    /// Returns the first change at the current node that gives an untried word and removes at most
    /// `removable` letters.
    fn change_node(
        &mut self,
        grammar: &UsableGrammar<'_>,
        removable: usize,
    ) -> Option<Vec<DerivationNode>> {
        let before = &self.kept[..self.node];
        let old = subtree(&self.kept, self.node);
        let after = &self.kept[self.node + old.len()..];
        let old_word = word_of(old);
        for new in replacements(old, grammar) {
            let new_word = word_of(&new);
            if new_word.len() + removable >= old_word.len() && new_word != old_word {
                let candidate = [before, &new, after].concat();
                if self.tried.insert(word_of(&candidate)) {
                    return Some(candidate);
                }
            }
        }
        let candidate = swapped_with_longer(before, old, after)?;
        if self.tried.insert(word_of(&candidate)) { Some(candidate) } else { None }
    }
}

/// Returns the node at the index `root` together with all of its descendants.
fn subtree(nodes: &[DerivationNode], root: usize) -> &[DerivationNode] {
    let mut end = root + 1;
    while end < nodes.len() && nodes[end].depth > nodes[root].depth {
        end += 1;
    }
    &nodes[root..end]
}

/// Returns a copy of a subtree with its root at the given depth.
fn at_depth(subtree: &[DerivationNode], depth: usize) -> Vec<DerivationNode> {
    let mut copy = subtree.to_vec();
    for node in &mut copy {
        node.depth = node.depth - subtree[0].depth + depth;
    }
    copy
}

/// Swaps the subtree `old` with a later subtree that has the same symbol and a longer word, and
/// returns the whole derivation.
///
/// The grammar often does not let a list's first item be dropped. Moving the longer items to the
/// front leaves the fully shrunk ones at the back, where they can be dropped.
fn swapped_with_longer(
    before: &[DerivationNode],
    old: &[DerivationNode],
    after: &[DerivationNode],
) -> Option<Vec<DerivationNode>> {
    let length = word_of(old).len();
    let same_symbol = (0..after.len()).filter(|&node| after[node].symbol == old[0].symbol);
    for node in same_symbol.take(MAX_SAME_SYMBOL) {
        let other = subtree(after, node);
        if word_of(other).len() > length {
            let first = at_depth(other, old[0].depth);
            let second = at_depth(old, other[0].depth);
            let (between, rest) = (&after[..node], &after[node + other.len()..]);
            return Some([before, &first, between, &second, rest].concat());
        }
    }
    None
}

/// Yields the subtrees to try in the place of `old`. Each is made only when it is asked for,
/// because it may be nearly as large as the whole derivation.
fn replacements<'a>(
    old: &'a [DerivationNode],
    grammar: &'a UsableGrammar<'a>,
) -> impl Iterator<Item = Vec<DerivationNode>> + 'a {
    let root = old[0];
    let same_symbol = (1..old.len()).filter(move |&node| old[node].symbol == root.symbol);
    let descendants =
        same_symbol.take(MAX_SAME_SYMBOL).map(move |node| at_depth(subtree(old, node), root.depth));
    let mut simpler_letter = None;
    if let Some((terminal, _)) = root.letter {
        let letter = Some((terminal, simplest_letter(terminal, grammar)));
        simpler_letter = Some(vec![DerivationNode { letter, ..root }]);
    }
    core::iter::once(shortest_derivation(root, grammar)).chain(descendants).chain(simpler_letter)
}

/// Returns the most readable letter of a terminal. A token also gets its simplest text.
fn simplest_letter(terminal: TerminalId, grammar: &UsableGrammar<'_>) -> Letter {
    Letter { code: grammar.simplest(terminal), seed: 0 }
}

/// Returns a shortest derivation to stand in the place of `root`.
fn shortest_derivation(root: DerivationNode, grammar: &UsableGrammar<'_>) -> Vec<DerivationNode> {
    let mut nodes = Vec::new();
    let mut pending = vec![(root.symbol, root.depth)];
    while let Some((symbol, depth)) = pending.pop() {
        if grammar.shortest(symbol) == 0 {
            continue;
        }
        let body = grammar.shortest_rule(symbol).body;
        let letter = match body {
            Body::Terminal(terminal) => Some((terminal, simplest_letter(terminal, grammar))),
            _ => None,
        };
        nodes.push(DerivationNode { symbol, depth, letter });
        for child in body.children().rev() {
            pending.push((child, depth + 1));
        }
    }
    nodes
}
