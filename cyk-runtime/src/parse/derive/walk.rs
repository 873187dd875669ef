//! Walks one derivation from left to right, and tells a [`Listener`] what it finds.
//!
//! This is a depth-first traversal with its stacks on the heap. The derivation is never stored: a
//! [`Chooser`] supplies the rule and the children of each node when the walk gets there. Terminals
//! are not among those children, but are recognized as the gaps between them. For `S -> 'a' B 'c'`
//! over the positions 0..5, the one child `B 1..4` leaves terminals at the positions 0 and 4.

use alloc::vec::Vec;

use crate::parse::derive::offsets::Offsets;
use crate::parse::derive::spans::Span;
use crate::parse::listener::Listener;
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::limits::Limit;
use crate::tables::{RuleId, Tables};

/// A span that the walk visits: a node of the tree, or a helper for a group or a repetition.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub(super) span: Span,
    /// The index of this derivation among those of the span, which are ordered from best to worst.
    /// A listener may build one subtree for all the parts with the same span and rank.
    pub(super) rank: u32,
    /// A number that the [`Chooser`] which made this part keeps for its own use, such as the part's
    /// vertex in a forest. The root has 0.
    pub(super) context: u32,
}

/// Decides which derivation is walked.
pub(super) trait Chooser {
    /// Returns the rule of `part`, and pushes its children from right to left. A prefix is replaced
    /// by the children within it, and terminals and their wrappers are left out. The children of a
    /// repetition are those of all its rounds, rather than a shorter repetition and one round.
    fn choose(
        &mut self,
        part: Part,
        children: &mut Vec<Part>,
        budget: &mut Budget,
    ) -> Result<RuleId, Limit>;
}

/// A part that has been entered and not yet exited.
struct OpenPart {
    rule: RuleId,
    start: u32,
    end: u32,
    /// The length of the `waiting` stack in [`walk`] before this part's children were pushed. The
    /// part is finished when the stack is back at that length.
    waiting_before: usize,
}

/// Walks the derivation of `root` that `chooser` decides on. `root_rank` is the root's
/// [`Part::rank`].
pub(super) fn walk(
    tables: &Tables<'_>,
    offsets: &Offsets,
    root: Span,
    root_rank: u32,
    chooser: &mut dyn Chooser,
    listener: &mut dyn Listener,
    budget: &mut Budget,
) -> Result<(), Limit> {
    // The parts that are still to be entered, with the leftmost on top.
    let mut waiting: Vec<Part> = Vec::new();
    let mut open: Vec<OpenPart> = Vec::new();
    let root = Part { span: root, rank: root_rank, context: 0 };
    if root.span.symbol.0 == tables.start {
        // The added start symbol is not the user's, so the walk begins with its child.
        chooser.choose(root, &mut waiting, budget)?;
    } else {
        budget.push(&mut waiting, root)?;
    }
    let mut terminals = Terminals { offsets, next: 0, are_wanted: listener.wants_right_sides() };
    loop {
        while let Some(done) = open.pop_if(|part| part.waiting_before == waiting.len()) {
            terminals.report_up_to(done.end, listener, budget)?;
            listener.exit(done.rule, offsets.range(done.start, done.end), budget)?;
        }
        let Some(part) = waiting.pop() else { break };
        let Span { symbol, start, end } = part.span;
        // `allow` gives steps back for work that is linear in the input. There can be exponentially
        // many empty parts, so those get nothing back. `effort` is 1, or more for a symbol with
        // very many rules.
        if start < end {
            budget.allow(tables.effort(symbol));
        }
        budget.spend(cost::PART)?;
        terminals.report_up_to(start, listener, budget)?;
        if !listener.looks_inside(symbol) {
            listener.pass_over(symbol, offsets.range(start, end), budget)?;
            terminals.next = end;
        } else if listener.enter(symbol, offsets.range(start, end), part.rank, budget)? {
            let waiting_before = waiting.len();
            let rule = chooser.choose(part, &mut waiting, budget)?;
            budget.push(&mut open, OpenPart { rule, start, end, waiting_before })?;
        }
    }
    budget.release(waiting);
    budget.release(open);
    Ok(())
}

/// Reports the input symbols that lie between the parts.
struct Terminals<'o> {
    offsets: &'o Offsets,
    /// The first position that has been neither reported nor passed over.
    next: u32,
    are_wanted: bool,
}

impl Terminals<'_> {
    fn report_up_to(
        &mut self,
        end: u32,
        listener: &mut dyn Listener,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        while self.are_wanted && self.next < end {
            listener.terminal(self.offsets.range(self.next, self.next + 1), budget)?;
            self.next += 1;
        }
        Ok(())
    }
}
