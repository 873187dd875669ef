//! Makes a word smaller without leaving the language, by replacing subtrees of its derivation.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::{Distribution, Letter, Step, word_of};
use crate::generate::usable::Usable;
use crate::tables::{Body, TerminalId};

/// How many nodes with the same symbol are tried in a node's place. Later passes reach the rest.
const MAX_TWINS: usize = 12;

/// Goes over the nodes from the top, again and again until a whole pass brings nothing. For each
/// it tries the symbol's shortest word, then the descendants with the same symbol, then a simpler
/// letter, then a swap with a later node.
#[derive(Clone)]
pub(crate) struct Shrinker {
    /// The smallest derivation known to be interesting.
    kept: Vec<Step>,
    /// The one being tried, if any.
    candidate: Option<Vec<Step>>,
    node: usize,
    has_progressed: bool,
    tried: BTreeSet<Vec<Letter>>,
}

impl Shrinker {
    pub(crate) fn new(steps: Vec<Step>) -> Self {
        let tried = BTreeSet::from([word_of(&steps)]);
        Self { kept: steps, candidate: None, node: 0, has_progressed: false, tried }
    }

    pub(crate) fn current(&self) -> Vec<Letter> {
        word_of(self.candidate.as_ref().unwrap_or(&self.kept))
    }

    /// The current word is interesting. Returns whether there is another to try.
    pub(crate) fn accept(&mut self, words: &Distribution<'_>) -> bool {
        if let Some(candidate) = self.candidate.take() {
            (self.kept, self.has_progressed) = (candidate, true);
        }
        self.candidate = self.next_candidate(words);
        self.candidate.is_some()
    }

    /// The current word is not interesting. Returns whether the current word has changed.
    pub(crate) fn refuse(&mut self, words: &Distribution<'_>) -> bool {
        if self.candidate.is_none() {
            return false;
        }
        self.candidate = self.next_candidate(words);
        true
    }

    fn next_candidate(&mut self, words: &Distribution<'_>) -> Option<Vec<Step>> {
        let spare = word_of(&self.kept).len() - words.wanted[0] as usize;
        loop {
            if self.node >= self.kept.len() {
                if !core::mem::take(&mut self.has_progressed) {
                    return None;
                }
                self.node = 0;
                continue;
            }
            let old = subtree(&self.kept, self.node);
            let (before, after) = (&self.kept[..self.node], &self.kept[self.node + old.len()..]);
            let was = word_of(old);
            let replaced = replacements(old, &words.usable).filter_map(|new| {
                let is_worth_trying =
                    |word: Vec<Letter>| word.len() + spare >= was.len() && word != was;
                is_worth_trying(word_of(&new)).then(|| [before, &new, after].concat())
            });
            for candidate in replaced.chain(swapped_with_longer(before, old, after)) {
                if self.tried.insert(word_of(&candidate)) {
                    return Some(candidate);
                }
            }
            self.node += 1;
        }
    }
}

fn subtree(steps: &[Step], node: usize) -> &[Step] {
    let below = steps[node + 1..].iter().take_while(|step| step.depth > steps[node].depth);
    &steps[node..=node + below.count()]
}

fn moved(subtree: &[Step], depth: usize) -> Vec<Step> {
    subtree
        .iter()
        .map(|&step| Step { depth: step.depth - subtree[0].depth + depth, ..step })
        .collect()
}

/// A list's first item is often one that cannot be dropped. Moving longer items towards the front
/// leaves the dull ones where they can be.
fn swapped_with_longer(before: &[Step], old: &[Step], after: &[Step]) -> Option<Vec<Step>> {
    let twins = (0..after.len()).filter(|&node| after[node].symbol == old[0].symbol);
    let length = word_of(old).len();
    let node = twins.take(MAX_TWINS).find(|&node| word_of(subtree(after, node)).len() > length)?;
    let other = subtree(after, node);
    let (first, second) = (moved(other, old[0].depth), moved(old, other[0].depth));
    Some([before, &first, &after[..node], &second, &after[node + other.len()..]].concat())
}

fn replacements<'a>(
    old: &'a [Step],
    usable: &'a Usable<'a>,
) -> impl Iterator<Item = Vec<Step>> + 'a {
    let root = old[0];
    let descendants = (1..old.len()).filter(move |&node| old[node].symbol == root.symbol);
    let lifted = descendants.take(MAX_TWINS).map(move |node| moved(subtree(old, node), root.depth));
    let simpler = root.letter.map(|(t, _)| vec![Step { letter: simplest(t, usable), ..root }]);
    core::iter::once(shortest(root, usable)).chain(lifted).chain(simpler)
}

fn simplest(terminal: TerminalId, usable: &Usable<'_>) -> Option<(TerminalId, Letter)> {
    Some((terminal, Letter { code: usable.simplest(terminal), seed: 0 }))
}

/// A shortest derivation to stand in the place of `root`.
fn shortest(root: Step, usable: &Usable<'_>) -> Vec<Step> {
    let (mut steps, mut pending) = (Vec::new(), vec![(root.symbol, root.depth)]);
    while let Some((symbol, depth)) = pending.pop() {
        if usable.shortest(symbol) == 0 {
            continue;
        }
        let body = usable.shortest_rule(symbol).body;
        let letter = if let Body::Terminal(t) = body { simplest(t, usable) } else { None };
        steps.push(Step { symbol, depth, letter });
        pending.extend(body.children().rev().map(|child| (child, depth + 1)));
    }
    steps
}
