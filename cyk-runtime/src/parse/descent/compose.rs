//! Finds the ends of a symbol that has no automaton, from the ends of the items in its rules.
//!
//! Two symbols may each have an automaton although a choice between them has none. In a mail's
//! header, a `(` opens a comment in one kind of field and is plain text in another. So this follows
//! all the ways through the symbol's right sides, as the simulation of an NFA does. A *thread* is a
//! state of a right side, an offset, and a *context*: the states to go on in once that right side
//! has ended. No thread is followed twice.
//!
//! ```text
//! S -> (A | B) 'c'   where A can end at 1 and 2, B can end at 2, and the group has no automaton
//!
//! state         offset   context
//! . (A | B) 'c' 0
//! . A           0        . 'c'       and likewise . B
//! . 'c'         1
//! . 'c'         2                    A and B both lead here, but it is followed once
//! ```
//!
//! The compiler leaves a symbol that nests within itself to CYK, so contexts are never deeper than
//! the grammar.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use super::ends::Ends;
use super::share::{Stop, THREAD};
use crate::support::int::{to_u32, to_usize};
use crate::support::map::Map;
use crate::tables::{Edge, EdgeFact, SymbolId};

/// The context of the right sides of the symbol that is asked about.
const OUTERMOST: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Thread {
    state: u32,
    offset: u32,
    /// An index in `Composition::contexts`, or `OUTERMOST`.
    context: u32,
}

/// The working memory of one call of [`Ends::compose`], which the next reuses.
#[derive(Default)]
pub(super) struct Composition {
    /// The offset beyond which no match may go.
    limit: u32,
    /// The threads that are still to be followed.
    pending: Vec<Thread>,
    /// The threads that have been in `pending`.
    seen: Map<3, bool>,
    /// For each context, the state to go on in and the context of that state.
    contexts: Vec<[u32; 2]>,
    /// The index of each of `contexts`.
    context_numbers: Map<2, u32>,
    /// A buffer for the ends of one item.
    item_ends: Vec<u32>,
}

impl Ends<'_> {
    /// Writes the ends of `symbol` to `out`, in ascending order.
    pub(super) fn compose(
        &mut self,
        symbol: SymbolId,
        within: Range<u32>,
        out: &mut Vec<u32>,
    ) -> Result<(), Stop> {
        let mut work = self.composition.take().unwrap_or_default();
        work.limit = within.end;
        work.pending.clear();
        work.seen.clear();
        work.contexts.clear();
        work.context_numbers.clear();
        let first = Thread { state: symbol.0, offset: within.start, context: OUTERMOST };
        let outcome = self.follow_threads(first, &mut work, out);
        self.composition = Some(work);
        out.sort_unstable();
        out.dedup();
        outcome
    }

    /// Follows `first` and all the threads that it leads to.
    fn follow_threads(
        &mut self,
        first: Thread,
        work: &mut Composition,
        out: &mut Vec<u32>,
    ) -> Result<(), Stop> {
        self.add(first, work)?;
        while let Some(thread) = work.pending.pop() {
            if self.records.edge(thread.state).is(EdgeFact::LeavesFinalState) {
                if thread.context == OUTERMOST {
                    self.budget.push(out, thread.offset)?;
                } else {
                    let [state, context] = work.contexts[to_usize(thread.context)];
                    self.add(Thread { state, context, ..thread }, work)?;
                }
            }
            for index in thread.state.. {
                let edge = self.records.edge(index);
                self.follow_edge(edge, thread, work)?;
                if !edge.is(EdgeFact::HasNext) {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Adds the threads that `thread` leads to by one of the edges of its state.
    fn follow_edge(
        &mut self,
        edge: Edge<'_>,
        thread: Thread,
        work: &mut Composition,
    ) -> Result<(), Stop> {
        let within = thread.offset..work.limit;
        let after_item = |offset| Thread { state: edge.target(), offset, ..thread };
        if let Some(ends) = self.by_first_symbol(edge, &within) {
            for end in [ends.empty, ends.one_symbol].into_iter().flatten() {
                self.add(after_item(end), work)?;
            }
            return Ok(());
        }
        if self.is_composed(edge.symbol()) {
            if edge.is(EdgeFact::Nullable) {
                self.add(after_item(thread.offset), work)?;
            }
            return self.add_alternatives(edge, thread, work);
        }
        let mut ends = mem::take(&mut work.item_ends);
        ends.clear();
        let outcome = self
            .list_without_composing(edge.symbol(), within, &mut ends)
            .and_then(|()| ends.iter().try_for_each(|&end| self.add(after_item(end), work)));
        work.item_ends = ends;
        outcome
    }

    /// Adds a thread for each alternative of an edge's symbol that can begin where `thread` is.
    fn add_alternatives(
        &mut self,
        edge: Edge<'_>,
        thread: Thread,
        work: &mut Composition,
    ) -> Result<(), Stop> {
        // Nothing is left to do after a last item, so a right recursion needs no new context.
        let mut context = thread.context;
        if !edge.is(EdgeFact::Last) {
            let (key, new_number) = ([edge.target(), context], to_u32(work.contexts.len()));
            context = *work.context_numbers.entry(key, new_number, self.budget)?;
            if context == new_number {
                self.budget.push(&mut work.contexts, key)?;
            }
        }
        let (class, _) = self.input.class_at(thread.offset);
        let mut next = self.records.first_alternative(edge, class);
        while let Some(index) = next {
            let alternative = self.records.alternative(index);
            self.add(Thread { state: alternative.state(), context, ..thread }, work)?;
            next = if alternative.has_next() { Some(index + 1) } else { None };
        }
        Ok(())
    }

    /// Queues a thread, unless it has been queued before or plainly leads nowhere.
    #[inline]
    fn add(&mut self, thread: Thread, work: &mut Composition) -> Result<(), Stop> {
        let Thread { state, offset, context } = thread;
        let edge = self.records.edge(state);
        if !edge.is(EdgeFact::LeavesFinalState)
            && !edge.is(EdgeFact::HasRivals)
            && let Some(ends) = self.by_first_symbol(edge, &(offset..work.limit))
            && ends.empty.or(ends.one_symbol).is_none()
        {
            return self.share.spend(1);
        }
        let was_seen = work.seen.entry([state, offset, context], false, self.budget)?;
        if !mem::replace(was_seen, true) {
            self.budget.push(&mut work.pending, thread)?;
        }
        self.share.spend(THREAD)
    }
}
