//! Divides a part among its children: the earliest alternative, and for each item in turn the
//! longest match that lets the rest fit.
//!
//! This is a depth-first search, whose *path* is a list of [`Step`]s. A last item has to reach the
//! end of its parent, so there is no need to ask where it ends. It is *opened* instead: the same
//! search goes on into its right side. That reads its text one time less, and keeps a right
//! recursion linear.
//!
//! ```text
//! List -> Word ',' List | Word     on "ab,cd"
//!
//! path                                                       then
//! open List, Word 0..2, open List at 3, Word 3..5            no ',' follows, so back up
//! open List, Word 0..2, open List at 3 by its second rule,
//!     open Word at 3, ..                                     the end is reached
//! ```

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::ends::Ends;
use super::input::Input;
use super::share::{Stop, UNDONE_STEP};
use crate::parse::listener::Listener;
use crate::recognize::setup::Setup;
use crate::support::budget::Budget;
use crate::support::int::{to_u32, to_usize};
use crate::tables::{AlternativeFact, Beginning, Descent, Edge, EdgeFact};

/// Stands in place of the index of a step where there is none.
pub(super) const NO_STEP: u32 = u32::MAX;

/// One step of a path.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// A part begins, which reaches to the end of the whole path. A helper gets this step only if
    /// the listener or [`Divider::back_up`] has a use for it.
    Open {
        /// The index of its alternative in the tables.
        alternative: u16,
        start: u32,
        end: u32,
        /// The index of the `Open` before it on the same path, or `NO_STEP`.
        parent: u32,
        /// Whether the part is known to have a derivation, by this alternative or a later one.
        is_known_to_fit: bool,
    },
    /// The item of an edge matches `start..end`. `chain` is its subtree, or `NO_CHAIN`.
    Item { edge: u32, start: u32, end: u32, chain: u16 },
    /// The item of an edge that loops matches each input symbol in `start..end`, by a chain.
    Rounds { edge: u32, start: u32, end: u32 },
    /// The path is complete.
    Close {
        /// The index of the path's first step.
        first: u32,
        /// The index of the last `Open` on the path, or `NO_STEP`.
        innermost: u32,
        /// The index of the step that the walk goes on with, or `NO_STEP` after the root.
        resume: u32,
    },
}

/// A state of a right side, and the offset that the search has come to.
#[derive(Clone, Copy)]
struct Place {
    state: u32,
    offset: u32,
}

/// The index of an edge, and an end of its item.
#[derive(Clone, Copy)]
struct Match {
    edge: u32,
    end: u32,
}

/// Finds the paths of one input's parts.
pub(super) struct Divider<'a> {
    pub(super) ends: Ends<'a>,
    /// The paths that the walk has not finished, outermost first, and then the one being sought.
    pub(super) steps: Vec<Step>,
    /// The index of the first step of the path being sought.
    first: usize,
    /// The index of the last `Open` on that path, or `NO_STEP`.
    innermost: u32,
    /// The offset that the path has to reach.
    end: u32,
    /// The work on that path that has been taken back, less what `keep_innermost_if_it_fits` has
    /// cost.
    wasted: u64,
}

impl<'a> Divider<'a> {
    #[inline]
    pub(super) fn new(
        setup: &'a Setup<'a>,
        descent: &'a Descent<'a>,
        input: Input<'a>,
        budget: &'a mut Budget,
    ) -> Self {
        let ends = Ends::new(setup, descent, input, budget);
        Self { ends, steps: Vec::new(), first: 0, innermost: NO_STEP, end: 0, wasted: 0 }
    }

    /// Pushes the path of the whole input, and returns whether there is one.
    pub(super) fn divide_root(&mut self, listener: &impl Listener) -> Result<bool, Stop> {
        self.end = to_u32(self.ends.input.bytes.len());
        // The state with a symbol's own number reads just that symbol.
        let place = Place { state: self.ends.setup.start.0, offset: 0 };
        self.search(place, NO_STEP, listener)
    }

    /// Pushes the path of a part that is known to have one, and whose symbol `edge` reads. After a
    /// failure the steps are as they were.
    #[inline(always)]
    pub(super) fn divide(
        &mut self,
        edge: Edge<'_>,
        offsets: Range<u32>,
        resume: u32,
        listener: &impl Listener,
    ) -> Result<(), Stop> {
        self.first = self.steps.len();
        self.innermost = NO_STEP;
        self.end = offsets.end;
        self.wasted = 0;
        self.ends.part_start = offsets.start;
        let column = if offsets.is_empty() {
            self.ends.records.empty_column
        } else {
            self.ends.input.class_at(offsets.start).0
        };
        let first = self.ends.records.first_alternative(edge, column).expect("it has a derivation");
        let opened = self.open(first, offsets.start, true, listener);
        match opened.and_then(|place| self.search(place, resume, listener)) {
            Ok(is_found) => assert!(is_found, "it has a derivation"),
            Err(stop) => {
                self.steps.truncate(self.first);
                return Err(stop);
            }
        }
        Ok(())
    }

    /// Extends the path from `place` until it is complete, and returns whether that is possible.
    fn search(
        &mut self,
        mut place: Place,
        resume: u32,
        listener: &impl Listener,
    ) -> Result<bool, Stop> {
        loop {
            let edge = self.ends.records.edge(place.state);
            if place.offset == self.end && edge.is(EdgeFact::LeavesFinalState) {
                self.push(Step::Close {
                    first: to_u32(self.first),
                    innermost: self.innermost,
                    resume,
                })?;
                let steps = self.steps.len() - self.first + self.ends.share.take_steps();
                self.ends.budget.spend_linear(steps)?;
                return Ok(true);
            }
            place = match self.advance(edge, place, listener)? {
                Some(next) => next,
                None => match self.back_up(listener)? {
                    Some(other) => other,
                    None => return Ok(false),
                },
            };
        }
    }

    /// Takes the best step from `place`, whose state has `edge` as its first. Returns the place
    /// after the step, or `None` if there is no step.
    #[inline(always)]
    fn advance(
        &mut self,
        edge: Edge<'_>,
        place: Place,
        listener: &impl Listener,
    ) -> Result<Option<Place>, Stop> {
        if edge.is(EdgeFact::HasRivals) {
            return self.take_longest_edge(place, None);
        }
        let start = place.offset;
        if start == self.end {
            return self.take_empty(edge, place, listener);
        }
        let (class, after) = self.ends.input.class_at(start);
        let beginning = self.ends.records.beginning(edge, class);
        if beginning == Beginning::IMPOSSIBLE {
            return self.take_empty(edge, place, listener);
        }
        let chain = beginning.chain();
        if beginning.is_whole() {
            if edge.is(EdgeFact::Loop) && listener.takes_chains() {
                return self.take_rounds(edge, place);
            }
            if edge.is(EdgeFact::Terminal) && !listener.wants_right_sides() {
                // A terminal has no other match to back up to, so it needs no step.
                return Ok(Some(Place { state: edge.target(), offset: after }));
            }
            return self.take(edge, place, after, chain);
        }
        if after == self.end && chain != Descent::NO_CHAIN {
            return self.take(edge, place, after, chain);
        }
        if edge.is(EdgeFact::Last)
            && edge.is(EdgeFact::Divisible)
            && listener.looks_inside(edge.symbol())
        {
            return match self.ends.records.first_alternative(edge, class) {
                Some(first) => self.open(first, start, false, listener).map(Some),
                None => Ok(None),
            };
        }
        match self.ends.longest_of_symbol(edge.symbol(), start..self.end)? {
            Some(end) if self.is_useful(edge, start..end) => {
                self.take(edge, place, end, if end == after { chain } else { Descent::NO_CHAIN })
            }
            _ => Ok(None),
        }
    }

    /// Whether a match of an edge's item at these offsets can be on the path.
    #[inline(always)]
    fn is_useful(&self, edge: Edge<'_>, offsets: Range<u32>) -> bool {
        let falls_short = edge.is(EdgeFact::Last) && offsets.end < self.end;
        let is_idle_round = edge.is(EdgeFact::Loop) && offsets.is_empty();
        !falls_short && !is_idle_round
    }

    #[inline(always)]
    fn push(&mut self, step: Step) -> Result<(), Stop> {
        Ok(self.ends.budget.push(&mut self.steps, step)?)
    }

    /// Begins a part by an alternative, and returns the place at the start of its right side.
    #[inline(always)]
    fn open(
        &mut self,
        index: u16,
        start: u32,
        is_known_to_fit: bool,
        listener: &impl Listener,
    ) -> Result<Place, Stop> {
        let alternative = self.ends.records.alternative(index);
        let is_reported =
            alternative.is(AlternativeFact::MakesNode) || listener.wants_right_sides();
        // A repetition that does not fit can be divided in exponentially many wrong ways.
        let may_need_check = alternative.is(AlternativeFact::Repeats) && !is_known_to_fit;
        if is_reported || may_need_check || alternative.is(AlternativeFact::HasNext) {
            let parent = mem::replace(&mut self.innermost, to_u32(self.steps.len()));
            self.push(Step::Open {
                alternative: index,
                start,
                end: self.end,
                parent,
                is_known_to_fit,
            })?;
        }
        Ok(Place { state: alternative.state(), offset: start })
    }

    /// Lets the item of `edge` match from the offset of `from` up to `end`. The state of `from`
    /// must be the edge's index, as it is for a state's first edge.
    #[inline(always)]
    fn take(
        &mut self,
        edge: Edge<'_>,
        from: Place,
        end: u32,
        chain: u16,
    ) -> Result<Option<Place>, Stop> {
        self.push(Step::Item { edge: from.state, start: from.offset, end, chain })?;
        Ok(Some(Place { state: edge.target(), offset: end }))
    }

    /// Lets the item of `edge` match nothing, if it can and that is of use.
    #[inline(always)]
    fn take_empty(
        &mut self,
        edge: Edge<'_>,
        from: Place,
        listener: &impl Listener,
    ) -> Result<Option<Place>, Stop> {
        if !edge.is(EdgeFact::Nullable) || !self.is_useful(edge, from.offset..from.offset) {
            return Ok(None);
        }
        if edge.empty_chain() == Descent::NO_NODES && !listener.wants_right_sides() {
            // There is nothing to report, and no shorter match to back up to.
            self.ends.share.spend(1)?;
            return Ok(Some(Place { state: edge.target(), ..from }));
        }
        self.take(edge, from, from.offset, edge.empty_chain())
    }

    /// Takes all the rounds of a loop that can only be one input symbol each.
    #[inline(always)]
    fn take_rounds(&mut self, edge: Edge<'_>, from: Place) -> Result<Option<Place>, Stop> {
        let end = self.ends.end_of_rounds(edge, from.offset..self.end);
        self.ends.share.spend(u64::from(end - from.offset))?;
        self.push(Step::Rounds { edge: from.state, start: from.offset, end })?;
        Ok(Some(Place { offset: end, ..from }))
    }

    /// Takes the match that [`Self::longest_match`] finds, if there is one.
    #[inline(always)]
    fn take_longest_edge(
        &mut self,
        place: Place,
        tried: Option<Match>,
    ) -> Result<Option<Place>, Stop> {
        let Some(Match { edge: index, end }) = self.longest_match(place, tried)? else {
            return Ok(None);
        };
        let edge = self.ends.records.edge(index);
        self.take(edge, Place { state: index, ..place }, end, Descent::NO_CHAIN)
    }

    /// Returns the longest match of any edge from `place`, and among equals that of the earliest
    /// edge. If one has been `tried`, only those that come after it in this order count.
    #[inline(never)]
    fn longest_match(&mut self, place: Place, tried: Option<Match>) -> Result<Option<Match>, Stop> {
        let start = place.offset;
        let mut best: Option<Match> = None;
        for index in place.state.. {
            let edge = self.ends.records.edge(index);
            let found = match tried {
                None => self.ends.longest(edge, start..self.end)?,
                Some(tried) if tried.edge < index => self.ends.longest(edge, start..tried.end)?,
                // A last item has to reach the end, so a shorter match is not worth the search.
                Some(_) if edge.is(EdgeFact::Last) => None,
                Some(tried) => self.ends.shorter(edge, start..tried.end)?,
            };
            if let Some(end) = found
                && self.is_useful(edge, start..end)
                && best.is_none_or(|best| end > best.end)
            {
                best = Some(Match { edge: index, end });
            }
            if !edge.is(EdgeFact::HasNext) {
                break;
            }
            self.ends.share.spend(1)?;
        }
        Ok(best)
    }

    /// Takes steps back until one can be replaced by the next best, and returns the place after
    /// that. Returns `None` if the whole path has been taken back.
    #[inline(never)]
    fn back_up(&mut self, listener: &impl Listener) -> Result<Option<Place>, Stop> {
        let records = self.ends.records;
        while self.steps.len() > self.first {
            self.ends.share.spend(UNDONE_STEP)?;
            self.wasted += UNDONE_STEP;
            match self.steps.pop() {
                Some(Step::Open { alternative, start, parent, is_known_to_fit, .. }) => {
                    self.innermost = parent;
                    if records.alternative(alternative).is(AlternativeFact::HasNext) {
                        return self
                            .open(alternative + 1, start, is_known_to_fit, listener)
                            .map(Some);
                    }
                }
                Some(Step::Item { edge, start, end, .. }) => {
                    self.wasted += u64::from(end - start);
                    if let Some(place) = self.retry(edge, start..end)? {
                        return Ok(Some(place));
                    }
                }
                _ => {}
            }
        }
        Ok(None)
    }

    /// Takes the next best step after the match of the edge with this index at `offsets`.
    fn retry(&mut self, index: u32, offsets: Range<u32>) -> Result<Option<Place>, Stop> {
        let records = self.ends.records;
        let edge = records.edge(index);
        if !edge.is(EdgeFact::HasRivals) && !self.may_be_shorter(edge, &offsets) {
            return Ok(None);
        }
        if !self.keep_innermost_if_it_fits()? {
            return Ok(None);
        }
        let mut state = index;
        while state > 0 && records.edge(state - 1).is(EdgeFact::HasNext) {
            state -= 1;
        }
        self.take_longest_edge(
            Place { state, offset: offsets.start },
            Some(Match { edge: index, end: offsets.end }),
        )
    }

    /// Whether an edge's item may have a match of use that stops short of the end of `offsets`.
    fn may_be_shorter(&self, edge: Edge<'_>, offsets: &Range<u32>) -> bool {
        !offsets.is_empty()
            && !edge.is(EdgeFact::Last)
            && (edge.is(EdgeFact::Nullable)
                || self.ends.input.class_at(offsets.start).1 < offsets.end)
    }

    /// Asks the automaton of the innermost open part whether that has a derivation at all. If not,
    /// this takes the whole part back, which spares the search all the ways to divide it.
    ///
    /// Asking means reading the part's text, so it waits until as much work has been wasted.
    fn keep_innermost_if_it_fits(&mut self) -> Result<bool, Stop> {
        let index = to_usize(self.innermost);
        let Some(&Step::Open { alternative, start, end, parent, is_known_to_fit: false }) =
            self.steps.get(index)
        else {
            return Ok(true);
        };
        let Some(rest) = self.wasted.checked_sub((self.end - start).into()) else {
            return Ok(true);
        };
        self.wasted = rest;
        let symbol = self.ends.records.alternative(alternative).symbol();
        if self.ends.longest_of_symbol(symbol, start..self.end)? == Some(self.end) {
            self.steps[index] =
                Step::Open { alternative, start, end, parent, is_known_to_fit: true };
            return Ok(true);
        }
        self.ends.share.spend(UNDONE_STEP * u64::from(to_u32(self.steps.len() - index)))?;
        self.steps.truncate(index);
        self.innermost = parent;
        Ok(false)
    }
}
