//! Walks one derivation from left to right, and tells a listener what it finds.
//!
//! This is a depth-first traversal with its stacks on the heap. The derivation is never stored: a
//! [`Chooser`] supplies the rule and the children of each node when the walk gets there. Terminals
//! are not among those children, but are recognized as the gaps between them. In this example,
//! the number after "terminal" is its position:
//!
//! ```text
//! S -> 'a' B;  B -> 'b'   on "ab"
//!
//! enter S 0..2, terminal 0, enter B 1..2, terminal 1, exit B -> 'b', exit S -> 'a' B
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use crate::parse::derive::offsets::Offsets;
use crate::parse::derive::spans::Span;
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::limits::Limit;
use crate::tables::{RuleId, Tables};

/// A span that the walk visits: a node of the tree, or a helper for a group or a repetition.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub(crate) span: Span,
    /// The index of this derivation among those of the span, which are ordered from best to worst.
    /// A listener may build one subtree for all the parts with the same span and rank.
    pub(crate) rank: u32,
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

/// Is told of every symbol in a derivation, except for prefixes, wrappers, and the start symbol
/// that the conversion to normal form added.
pub(crate) trait Listener {
    /// Begins a part, and returns whether the walk should go inside. If not, the listener is told
    /// only of the part's terminals, and `exit` is not called for it. `offsets` turns the part's
    /// positions into offsets.
    fn enter(&mut self, part: Part, offsets: &Offsets, budget: &mut Budget) -> Result<bool, Limit>;

    /// Reports the input symbol at `position`. `offsets` is its range in the user's text or slice.
    fn terminal(
        &mut self,
        _position: u32,
        _offsets: Range<u32>,
        _budget: &mut Budget,
    ) -> Result<(), Limit> {
        Ok(())
    }

    /// Ends the innermost part that has been entered and not yet ended. It was derived by `rule`
    /// and lies at `offsets`. For a repetition, the rule does not tell how many rounds there were.
    fn exit(&mut self, rule: RuleId, offsets: Range<u32>, budget: &mut Budget)
    -> Result<(), Limit>;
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
    // The terminals before this position have been reported.
    let mut position = 0;
    // This reports the terminals before `end` that have not been reported yet.
    let mut report_terminals = |end, listener: &mut dyn Listener, budget: &mut Budget| {
        while position < end {
            listener.terminal(position, offsets.range(position, position + 1), budget)?;
            position += 1;
        }
        Ok(())
    };
    loop {
        while let Some(done) = open.pop_if(|part| part.waiting_before == waiting.len()) {
            report_terminals(done.end, listener, budget)?;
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
        report_terminals(start, listener, budget)?;
        if listener.enter(part, offsets, budget)? {
            let waiting_before = waiting.len();
            let rule = chooser.choose(part, &mut waiting, budget)?;
            budget.push(&mut open, OpenPart { rule, start, end, waiting_before })?;
        }
    }
    budget.release(waiting);
    budget.release(open);
    report_terminals(root.span.end, listener, budget)
}
