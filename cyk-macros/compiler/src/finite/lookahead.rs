//! Removes `!x` from an automaton, for the lexer and for the operands of `x - y` and `Until<x>`.
//!
//! `!x` reads nothing, and forbids some classes as the next symbol. This is a product construction:
//! each new state is an old state together with a *ban*, the set of classes that may not come next.
//! An edge for `!x` adds to the ban and becomes an empty edge. An edge that reads a class is kept
//! only if the class is not banned, and leads to a state with the empty ban.
//!
//! ```text
//! !'a' ['a' | 'b'] !'b'
//!
//! before   0        -!a->   1         -a,b->   2        -!b->   3
//! after    (0, {})  ----->  (1, {a})  --b--->  (2, {})  ----->  (3, {b})
//! ```
//!
//! A ban that is left in a final state concerns the text after the word. It is returned in an
//! [`Ending`], for the caller to enforce.

use cyk_runtime::__private::to_usize;

use super::edges::{Label, State};
use super::nfa::Nfa;
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

const STEPS_PER_EDGE: usize = 10;
/// The price of a banned class under [`Charge::AtStates`].
const STEPS_PER_BANNED_CLASS: usize = 10;

/// What an edge of a [`LookaheadNfa`] does.
#[derive(Clone, Copy)]
pub(crate) enum Edge {
    /// It reads nothing.
    Empty,
    /// It reads this class.
    Class(Label),
    /// It reads any class in this one of [`LookaheadNfa::read_sets`].
    AnyOf(u32),
    /// It reads nothing, and bans the classes that [`LookaheadNfa::forbidden_set`] gives for this
    /// number.
    Not(u32),
}

/// Where the size of the bans is paid for. Each caller has a limit of its own, and a change of
/// price would move the point at which a grammar exceeds that limit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Charge {
    /// Each edge for `!x` pays for the classes that it merges.
    AtEdges,
    /// Each new state pays for the classes in its ban.
    AtStates,
}

/// A nondeterministic automaton that may have edges for `!x`. It starts in state 0.
pub(crate) struct LookaheadNfa<'a> {
    /// By state: its edges and their targets.
    pub(crate) edges: &'a [Vec<(Edge, State)>],
    /// By state: if it is final, the caller's number for what has matched there.
    pub(crate) tags: &'a [Option<u32>],
    pub(crate) read_sets: &'a [Vec<Label>],
    /// Returns the classes that a `!x` forbids. All such sets together may be too large to store.
    pub(crate) forbidden_set: &'a dyn Fn(u32) -> Vec<Label>,
    /// Whether to drop the edges of a final state with the empty ban. A word is certain to end
    /// there, so a caller that wants only the earliest end has no use for longer words.
    pub(crate) stops_at_first_end: bool,
    pub(crate) charge: Charge,
}

/// A state of the resolved automaton in which a word can end.
pub(crate) struct Ending {
    pub(crate) state: State,
    /// The tag of the final state that it was made from.
    pub(crate) tag: u32,
    /// The classes that may not follow the word, ascending.
    pub(crate) not_before: Vec<Label>,
}

/// The states that resolution has added to an [`Nfa`].
struct Product<'n> {
    nfa: &'n mut Nfa,
    /// The state that was added first. The others follow it in the order of `keys`.
    first: State,
    /// For each added state: the old state, and the number of the ban.
    keys: Interner,
}

impl Product<'_> {
    /// Returns the new state for an old state and a ban, and adds it if necessary.
    fn state(&mut self, old: State, ban: u32) -> State {
        let (number, is_new) = self.keys.intern(&[old, ban]);
        if is_new {
            self.nfa.add_state();
        }
        self.first + number
    }
}

impl LookaheadNfa<'_> {
    /// Adds an equivalent automaton without `!x` to `nfa`, and returns its start state and its
    /// endings. It sets no tags in `nfa`.
    pub(crate) fn resolve(
        &self,
        nfa: &mut Nfa,
        steps: &mut Steps,
    ) -> Result<(State, Vec<Ending>), OutOfSteps> {
        let mut bans = Interner::default();
        let (empty_ban, _) = bans.intern(&[]);
        let first = nfa.add_state();
        let mut product = Product { nfa, first, keys: Interner::default() };
        product.keys.intern(&[0, empty_ban]);

        let mut endings = Vec::new();
        let mut done = 0;
        while to_usize(done) < product.keys.len() {
            let key = product.keys.get(done);
            let (old, ban) = (to_usize(key[0]), key[1]);
            let from = first + done;
            done += 1;

            steps.spend(STEPS_PER_EDGE * self.edges[old].len())?;
            if self.charge == Charge::AtStates {
                steps.spend(STEPS_PER_BANNED_CLASS * bans.get(ban).len())?;
            }
            if let Some(tag) = self.tags[old] {
                endings.push(Ending { state: from, tag, not_before: bans.get(ban).to_vec() });
                if self.stops_at_first_end && ban == empty_ban {
                    continue;
                }
            }
            for &(edge, target) in &self.edges[old] {
                match edge {
                    Edge::Empty => {
                        let to = product.state(target, ban);
                        product.nfa.add_empty_edge(from, to);
                    }
                    Edge::Class(class) => {
                        if bans.get(ban).binary_search(&class).is_err() {
                            let to = product.state(target, empty_ban);
                            product.nfa.add_edge(from, class, to);
                        }
                    }
                    Edge::AnyOf(set) => {
                        let classes = &self.read_sets[to_usize(set)];
                        steps.spend(classes.len())?;
                        let to = product.state(target, empty_ban);
                        let banned = bans.get(ban);
                        for class in classes {
                            if ban == empty_ban || banned.binary_search(class).is_err() {
                                product.nfa.add_edge(from, *class, to);
                            }
                        }
                    }
                    Edge::Not(set) => {
                        let wider_ban = self.widen(&mut bans, ban, set, steps)?;
                        let to = product.state(target, wider_ban);
                        product.nfa.add_empty_edge(from, to);
                    }
                }
            }
        }
        Ok((first, endings))
    }

    /// Returns the number of the ban that has the classes of `ban` and of a forbidden set.
    fn widen(
        &self,
        bans: &mut Interner,
        ban: u32,
        forbidden_set: u32,
        steps: &mut Steps,
    ) -> Result<u32, OutOfSteps> {
        let mut classes = (self.forbidden_set)(forbidden_set);
        classes.extend_from_slice(bans.get(ban));
        if self.charge == Charge::AtEdges {
            steps.spend(classes.len())?;
        }
        classes.sort_unstable();
        classes.dedup();
        Ok(bans.intern(&classes).0)
    }
}
