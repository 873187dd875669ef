//! Drops from a set of states those whose words another member has too.
//!
//! Where `x{1,32}` can begin at many places, every set of counts would otherwise be a state of its
//! own, though the lowest count alone matters.

use cyk_runtime::__private::to_usize;

use super::State;
use super::edges::Node;
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

/// A state is compared with at most this many others of its set.
const MOST_RIVALS: usize = 8;

#[derive(Default)]
pub(super) struct Inclusions {
    pairs: Interner,
    /// By pair: whether the first has every word of the second, once that is known.
    answers: Vec<Option<bool>>,
}

impl Inclusions {
    /// Only the states of one embedded DFA are compared. They are neighbours in `members`.
    pub(super) fn prune(
        &mut self,
        nodes: &[Node],
        members: &mut Vec<State>,
        steps: &mut Steps,
    ) -> Result<(), OutOfSteps> {
        let mut kept: Vec<State> = Vec::with_capacity(members.len());
        'members: for &member in &*members {
            let (copy, mut index) = (nodes[to_usize(member)].copy, kept.len());
            let floor = index.saturating_sub(MOST_RIVALS);
            while index > floor && copy.is_some() && nodes[to_usize(kept[index - 1])].copy == copy {
                index -= 1;
                if self.includes(nodes, [kept[index], member], steps)? {
                    continue 'members;
                }
                if self.includes(nodes, [member, kept[index]], steps)? {
                    kept.remove(index);
                }
            }
            kept.push(member);
        }
        *members = kept;
        Ok(())
    }

    fn number(&mut self, pair: [State; 2]) -> usize {
        let (number, is_new) = self.pairs.intern(&pair);
        self.answers.extend(is_new.then_some(None));
        to_usize(number)
    }

    /// Runs the two states side by side, in search of a word that only the second has.
    fn includes(
        &mut self,
        nodes: &[Node],
        pair: [State; 2],
        steps: &mut Steps,
    ) -> Result<bool, OutOfSteps> {
        steps.spend(4)?;
        let first = self.number(pair);
        if let Some(known) = self.answers[first] {
            return Ok(known);
        }
        // Each pair on the way is taken to hold, and has the place of the pair that led to it.
        let (mut reached, mut explored) = (vec![(pair, first, None)], 0);
        self.answers[first] = Some(true);
        while let Some(&([larger, smaller], _, _)) = reached.get(explored) {
            let (larger, smaller) = (&nodes[to_usize(larger)], &nodes[to_usize(smaller)]);
            steps.spend(4 + larger.edges.len())?;
            let mut holds = larger.empty_edges.len() >= smaller.empty_edges.len();
            let (offers, mut offer, mut last) = (larger.edges.as_slice(), 0, None);
            for &(label, to) in &smaller.edges {
                while offer < offers.len() && offers[offer].0 < label {
                    offer += 1;
                }
                holds &= offer < offers.len() && offers[offer].0 == label;
                if !holds {
                    break;
                }
                let next = (offers[offer].1, to);
                if next.0 != to && last.replace(next) != Some(next) {
                    steps.spend(4)?;
                    let number = self.number([next.0, to]);
                    holds = *self.answers[number].get_or_insert_with(|| {
                        reached.push(([next.0, to], number, Some(explored)));
                        true
                    });
                }
            }
            if !holds {
                reached.iter().for_each(|pair| self.answers[pair.1] = None);
                for place in std::iter::successors(Some(explored), |&place| reached[place].2) {
                    self.answers[reached[place].1] = Some(false);
                }
                return Ok(false);
            }
            explored += 1;
        }
        Ok(true)
    }
}
