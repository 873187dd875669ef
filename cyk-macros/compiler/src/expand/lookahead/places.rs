//! Finds all the ways through the rules of one instance, that is, of one copy of a nonterminal
//! that is made to enforce `!x`. The parent module explains the whole method.
//!
//! We walk the nonterminal's right sides from left to right, one *item* (a terminal or a symbol) at
//! a time, and keep track of what the items so far have assumed about the next input symbol. A
//! position in the right sides, together with those assumptions, is a *place*. This is the product
//! construction for finite automata.
//!
//! - A `!x` adds the assumption that the next input symbol is not an `x`.
//! - A terminal is narrowed to the input symbols that agree with the assumptions.
//! - A nonterminal is replaced with each of its instances whose first input symbol agrees with
//!   them. What that instance assumes about the input symbol after it then holds at the next place.
//!
//! With `A -> 'x' !'a' | 'y'`, the rule `S -> A ['a' | 'b']` has four places:
//!
//! ```text
//! start --A---> (after A, next is not 'a') --'b'--> end
//! start --A1--> (after A, next is 'a')     --'a'--> end
//! ```
//!
//! Both lines share `start` and `end`. `A1` is the instance of `A` for use before an `'a'`.

use cyk_runtime::__private::{Item, SymbolId, to_u32, to_usize};

use super::demands::{Demands, EMPTINESS};
use super::restrictions::{Knowledge, Mask, Restrictions};
use crate::bnf::{Bnf, Paths, Role};
use crate::model::Terminal;
use crate::support::interner::Interner;
use crate::support::steps::{OutOfSteps, Steps};

/// The units of work (see [`Steps`]) that are charged for one [`Move`], including the rule that
/// `instances.rs` may write for it.
pub(super) const STEPS_PER_MOVE: usize = 100;

/// A nonterminal, limited to the derivations that fit one context.
#[derive(Clone, Copy)]
pub(super) struct Instance {
    /// The nonterminal of which this is a copy.
    pub(super) original: SymbolId,
    pub(super) beginning: Beginning,
    /// The instance is used only where the input symbol after its word is in the forbidden sets of
    /// exactly these restrictions, out of those that `Demands::follow` lists for the original.
    pub(super) follow: Mask,
}

/// How the words of an instance begin.
#[derive(Clone, Copy)]
pub(super) enum Beginning {
    /// Any word is allowed, empty or not.
    Any,
    /// Only the empty word is allowed.
    Empty,
    /// The word is not empty. Out of the restrictions that `Demands::first` lists for the original,
    /// exactly those in the mask forbid its first input symbol. The mask is 0 if none of them does.
    ForbiddenBy(Mask),
}

impl Instance {
    /// Returns the instance for which the original symbol itself stands.
    pub(super) fn unrestricted(original: SymbolId) -> Self {
        Self { original, beginning: Beginning::Any, follow: 0 }
    }

    pub(super) fn is_unrestricted(self) -> bool {
        matches!(self.beginning, Beginning::Any) && self.follow == 0
    }

    /// Returns a key that differs for different instances.
    pub(super) fn key(self) -> Key {
        let index = self.original.index();
        // The flag sets `Any` apart from `ForbiddenBy(0)`. No `ForbiddenBy` has `EMPTINESS` set.
        match self.beginning {
            Beginning::Any => pack_key(index, false, 0, self.follow),
            Beginning::Empty => pack_key(index, true, EMPTINESS, self.follow),
            Beginning::ForbiddenBy(first) => pack_key(index, true, first, self.follow),
        }
    }
}

/// A position in the right sides of an instance, with what is assumed there.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The position, as a state of `Paths`, the automaton of the original's right sides. State 0 is
    /// their start.
    pub(super) state: usize,
    /// Whether input must still be read: the word must not be empty, and nothing is read yet.
    pub(super) needs_input: bool,
    /// What the items so far have assumed about the next input symbol.
    pub(super) next: Knowledge,
}

impl Place {
    fn key(self) -> Key {
        pack_key(self.state, self.needs_input, self.next.tested, self.next.forbidding)
    }
}

/// The number of `u32`s that hold one `Mask`.
const MASK_WORDS: usize = (Mask::BITS / u32::BITS) as usize;

/// An instance or a place, written as integers so that an `Interner` can number it.
pub(super) type Key = [u32; 2 + 2 * MASK_WORDS];

/// Writes the index and the flag as one `u32` each, and then the two masks, low bits first.
fn pack_key(index: usize, flag: bool, first_mask: Mask, second_mask: Mask) -> Key {
    let mut key = [0; 2 + 2 * MASK_WORDS];
    key[0] = to_u32(index);
    key[1] = flag.into();
    for word in 0..MASK_WORDS {
        key[2 + word] = (first_mask >> (32 * word)) as u32;
        key[2 + MASK_WORDS + word] = (second_mask >> (32 * word)) as u32;
    }
    key
}

/// What stands between two places.
#[derive(Clone, Copy)]
pub(super) enum Label {
    /// No item stands there, as in an empty rule.
    Nothing,
    /// A terminal that is already narrowed, or the empty helper symbol that stands for a `!x`.
    Item(Item),
    /// An instance, which may not have been given a symbol yet.
    Instance(Instance),
}

/// An edge that leads to a place.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// The index of the place where the edge starts.
    pub(super) from: usize,
    pub(super) label: Label,
}

/// The places that the rules of one instance can reach. They all begin at place 0.
pub(super) struct PlaceGraph {
    pub(super) places: Vec<Place>,
    /// For each place, the edges that lead to it. None leads to place 0.
    pub(super) incoming: Vec<Vec<Edge>>,
}

/// One way to get past an item.
struct Move {
    label: Label,
    /// Whether the move is known to read no input.
    is_empty: bool,
    /// What is assumed about the next input symbol after the move.
    next: Knowledge,
}

/// Builds the `PlaceGraph` of one instance after another.
pub(super) struct Explorer<'a> {
    /// The grammar as it was before any `!x` was expanded.
    pub(super) source: &'a Bnf,
    pub(super) restrictions: Restrictions<'a>,
    /// The *demands* on each symbol: the restrictions in which its instances differ.
    pub(super) demands: Demands,
    /// The work that the whole expansion may still do.
    pub(super) steps: Steps,
}

impl Explorer<'_> {
    /// Finds the places of `instance`, breadth first. `paths` are the right sides of its original.
    /// Narrowed terminals are added to `terminals`.
    pub(super) fn explore(
        &mut self,
        instance: Instance,
        paths: &Paths,
        terminals: &mut Vec<Terminal>,
    ) -> Result<PlaceGraph, OutOfSteps> {
        let must_be_empty = matches!(instance.beginning, Beginning::Empty);
        let mut places = vec![self.first_place(instance)];
        let mut incoming = vec![Vec::new()];
        let mut numbers = Interner::default();
        let mut from = 0;
        while let Some(&place) = places.get(from) {
            for &(item, state) in &paths.edges[place.state] {
                for Move { label, is_empty, next } in self.moves(item, place.next, terminals)? {
                    if must_be_empty && !is_empty {
                        continue;
                    }
                    let target = Place { state, needs_input: place.needs_input && is_empty, next };
                    let (number, is_new) = numbers.intern(&target.key());
                    if is_new {
                        places.push(target);
                        incoming.push(Vec::new());
                    }
                    // Place 0 is not in `numbers`, so the other places are one further on.
                    incoming[to_usize(number) + 1].push(Edge { from, label });
                }
            }
            from += 1;
        }
        Ok(PlaceGraph { places, incoming })
    }

    /// Returns place 0, which assumes what the instance's `beginning` says of its first input
    /// symbol.
    fn first_place(&self, instance: Instance) -> Place {
        match instance.beginning {
            Beginning::Any | Beginning::Empty => {
                Place { state: 0, needs_input: false, next: Knowledge::NOTHING }
            }
            Beginning::ForbiddenBy(forbidding) => {
                let tested = self.demands.first[instance.original.index()] & !EMPTINESS;
                Place { state: 0, needs_input: true, next: Knowledge { tested, forbidding } }
            }
        }
    }

    /// Returns the ways to get past `item`, given what is `known` about the next input symbol.
    /// `item` is `None` for an edge of `Paths` that reads nothing.
    fn moves(
        &mut self,
        item: Option<Item>,
        known: Knowledge,
        terminals: &mut Vec<Terminal>,
    ) -> Result<Vec<Move>, OutOfSteps> {
        self.steps.spend(STEPS_PER_MOVE)?;
        let mut moves = Vec::new();
        match item {
            None => moves.push(Move { label: Label::Nothing, is_empty: true, next: known }),
            Some(Item::Terminal(terminal)) => {
                let part = self.restrictions.narrow(terminal, known, terminals, &mut self.steps)?;
                if let Some(part) = part {
                    let label = Label::Item(Item::Terminal(part));
                    moves.push(Move { label, is_empty: false, next: Knowledge::NOTHING });
                }
            }
            Some(Item::Symbol(symbol)) => {
                let Role::Not(_) = self.source.roles[symbol.index()] else {
                    return self.moves_past_nonterminal(symbol, known);
                };
                // A `!x` requires that none of its own restrictions forbids the next input symbol.
                // Those restrictions are its `follow` demands.
                let tested = self.demands.follow[symbol.index()];
                if let Some(next) = known.and(Knowledge { tested, forbidding: 0 }) {
                    let label = Label::Item(Item::Symbol(symbol));
                    moves.push(Move { label, is_empty: true, next });
                }
            }
        }
        Ok(moves)
    }

    /// Returns a move for each instance of `original` that agrees with what is `known`.
    fn moves_past_nonterminal(
        &mut self,
        original: SymbolId,
        known: Knowledge,
    ) -> Result<Vec<Move>, OutOfSteps> {
        let beginnings = self.beginnings(original, known)?;
        let tested = self.demands.follow[original.index()];
        // Each case is a subset of `tested` that may be what forbids the next input symbol.
        let follows = self.restrictions.cases(tested, &mut self.steps)?;
        self.steps.spend(STEPS_PER_MOVE * beginnings.len() * follows.len())?;

        let mut moves = Vec::new();
        for beginning in beginnings {
            // `Beginning::Any` counts as reading input, though its word may be empty. That does no
            // harm: a nullable symbol gets `Any` only if no demand falls on its beginning, like the
            // `B` of `S -> 'a' B`. Nothing has then been assumed about the next input symbol, so
            // nothing is lost by forgetting it.
            let is_empty = matches!(beginning, Beginning::Empty);
            let still_known = if is_empty { known } else { Knowledge::NOTHING };
            for &follow in &follows {
                if let Some(next) = still_known.and(Knowledge { tested, forbidding: follow }) {
                    let label = Label::Instance(Instance { original, beginning, follow });
                    moves.push(Move { label, is_empty, next });
                }
            }
        }
        Ok(moves)
    }

    /// Returns the beginnings of the instances of `original` that agree with what is `known`.
    fn beginnings(
        &mut self,
        original: SymbolId,
        known: Knowledge,
    ) -> Result<Vec<Beginning>, OutOfSteps> {
        let demand = self.demands.first[original.index()];
        let always_forbidding = self.demands.always_forbidding[original.index()];
        let mut beginnings = Vec::new();
        // Without a demand on the beginning, one copy is enough. Whichever word the symbol derives,
        // its first input symbol is forbidden by the restrictions in `always_forbidding`, and by no
        // other that is tested there.
        if demand == 0 {
            if known.agrees_with(always_forbidding) {
                beginnings.push(Beginning::Any);
            }
            return Ok(beginnings);
        }
        for forbidding in self.restrictions.cases(demand & !EMPTINESS, &mut self.steps)? {
            if known.agrees_with(forbidding | always_forbidding) {
                beginnings.push(Beginning::ForbiddenBy(forbidding));
            }
        }
        // This bit says that it matters whether the word is empty, as a `!x` would then look past
        // it.
        if demand & EMPTINESS != 0 {
            beginnings.push(Beginning::Empty);
        }
        Ok(beginnings)
    }
}
