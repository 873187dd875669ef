//! Keeps the sets of the subset construction few, by dropping each member whose words another
//! member accepts too. This resembles the pruning in antichain algorithms.
//!
//! Where `x{1,32}` can begin at many places, every set of counts would otherwise be a state of its
//! own, though only the lowest count matters:
//!
//! ```text
//! x{1,3}     0 -x-> 1 -x-> 2 -x-> 3     1, 2 and 3 are final
//!
//! State 1 accepts "", "x" and "xx". State 2 accepts "" and "x". So {1 2} becomes {1}.
//! ```
//!
//! Only states of the same embedded DFA are compared. They are deterministic and share one exit, so
//! it is enough to run two of them side by side.

use cyk_runtime::__private::to_usize;

use super::edges::State;
use super::nfa::NfaState;
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

/// A state is compared with at most this many others of its set, which keeps pruning linear.
const MAX_COMPARISONS: usize = 8;

/// The questions asked so far, and their answers. A *question* is two states, `larger` and
/// `smaller`, and asks whether `larger` accepts every word that `smaller` does.
#[derive(Default)]
pub(super) struct Inclusions {
    questions: Interner,
    /// By question: its answer, if that is known.
    answers: Vec<Option<bool>>,
}

/// A question that the search in [`Inclusions::includes`] has come to.
#[derive(Clone, Copy)]
struct Visit {
    larger: State,
    smaller: State,
    question: usize,
    /// The position of the visit that led to this one.
    parent: Option<usize>,
}

impl Inclusions {
    /// Drops members that another member includes. `members` is ascending, so the states of one
    /// embedded DFA are neighbours in it.
    pub(super) fn prune(
        &mut self,
        states: &[NfaState],
        members: &mut Vec<State>,
        steps: &mut Steps,
    ) -> Result<(), OutOfSteps> {
        let mut kept: Vec<State> = Vec::with_capacity(members.len());
        'members: for &member in &*members {
            let embedding = states[to_usize(member)].embedding;
            let mut index = kept.len();
            let lowest = index.saturating_sub(MAX_COMPARISONS);
            while index > lowest
                && embedding.is_some()
                && states[to_usize(kept[index - 1])].embedding == embedding
            {
                index -= 1;
                if self.includes(states, kept[index], member, steps)? {
                    continue 'members;
                }
                if self.includes(states, member, kept[index], steps)? {
                    kept.remove(index);
                }
            }
            kept.push(member);
        }
        *members = kept;
        Ok(())
    }

    /// Returns the number of a question.
    fn question(&mut self, larger: State, smaller: State) -> usize {
        let (number, is_new) = self.questions.intern(&[larger, smaller]);
        if is_new {
            self.answers.push(None);
        }
        to_usize(number)
    }

    /// Whether `larger` accepts every word that `smaller` does. This is a breadth-first search for
    /// a word that only `smaller` accepts.
    fn includes(
        &mut self,
        states: &[NfaState],
        larger: State,
        smaller: State,
        steps: &mut Steps,
    ) -> Result<bool, OutOfSteps> {
        steps.spend(4)?;
        let question = self.question(larger, smaller);
        if let Some(known) = self.answers[question] {
            return Ok(known);
        }
        // Each question on the way is assumed to hold. If none fails, all of them do hold.
        self.answers[question] = Some(true);
        let mut visits = vec![Visit { larger, smaller, question, parent: None }];
        let mut current = 0;
        while current < visits.len() {
            if !self.explore(states, &mut visits, current, steps)? {
                self.refute(&visits, current);
                return Ok(false);
            }
            current += 1;
        }
        Ok(true)
    }

    /// Checks one visit, and appends the new questions that its answer depends on. Returns `false`
    /// if its answer is already seen to be no.
    fn explore(
        &mut self,
        states: &[NfaState],
        visits: &mut Vec<Visit>,
        current: usize,
        steps: &mut Steps,
    ) -> Result<bool, OutOfSteps> {
        let visit = visits[current];
        let larger = &states[to_usize(visit.larger)];
        let smaller = &states[to_usize(visit.smaller)];
        steps.spend(4 + larger.edges.len())?;
        // An embedded state has one empty edge if it is final, and none otherwise.
        if larger.empty_edges.len() < smaller.empty_edges.len() {
            return Ok(false);
        }
        // Both lists of edges are ascending, so one pass matches up their labels.
        let larger_edges = larger.edges.as_slice();
        let mut index = 0;
        let mut previous_targets = None;
        for &(label, smaller) in &smaller.edges {
            while index < larger_edges.len() && larger_edges[index].0 < label {
                index += 1;
            }
            if index == larger_edges.len() || larger_edges[index].0 != label {
                return Ok(false);
            }
            let (_, larger) = larger_edges[index];
            if larger == smaller || previous_targets == Some((larger, smaller)) {
                continue;
            }
            previous_targets = Some((larger, smaller));
            steps.spend(4)?;
            let question = self.question(larger, smaller);
            match self.answers[question] {
                Some(true) => {}
                Some(false) => return Ok(false),
                None => {
                    self.answers[question] = Some(true);
                    visits.push(Visit { larger, smaller, question, parent: Some(current) });
                }
            }
        }
        Ok(true)
    }

    /// Withdraws the assumptions of a failed search. The answer is no for the visit that failed and
    /// for those that led to it, and is unknown again for the others.
    fn refute(&mut self, visits: &[Visit], failed: usize) {
        for visit in visits {
            self.answers[visit.question] = None;
        }
        let mut next = Some(failed);
        while let Some(position) = next {
            self.answers[visits[position].question] = Some(false);
            next = visits[position].parent;
        }
    }
}
