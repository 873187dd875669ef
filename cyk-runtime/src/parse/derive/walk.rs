//! Walks one derivation from left to right, and tells a listener what it finds.

use alloc::vec::Vec;
use core::ops::Range;

use crate::parse::derive::offsets::Offsets;
use crate::parse::derive::spans::Span;
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::limits::Limit;
use crate::tables::{RuleId, Tables};

/// A symbol's place in a derivation.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub(crate) span: Span,
    /// Parts with the same span and rank may be given the same derivation.
    pub(crate) rank: u32,
    /// For the [`Choices`] that made this part.
    pub(super) context: u32,
}

/// Decides which derivation is walked.
pub(super) trait Choices {
    /// Returns the rule of `part`, and pushes its children from right to left. Prefixes are taken
    /// apart, and terminals and their wrappers are left out.
    fn choose(
        &mut self,
        part: Part,
        children: &mut Vec<Part>,
        budget: &mut Budget,
    ) -> Result<RuleId, Limit>;
}

/// Hears of every symbol of a derivation but prefixes, wrappers and the added start symbol.
pub(crate) trait Listener {
    /// Returns whether to go inside. If not, there is no `exit`, and only its terminals are told.
    fn enter(&mut self, part: Part, offsets: &Offsets, budget: &mut Budget) -> Result<bool, Limit>;

    /// The input symbol at `position`, which lies at `offsets`.
    fn terminal(
        &mut self,
        _position: u32,
        _offsets: Range<u32>,
        _budget: &mut Budget,
    ) -> Result<(), Limit> {
        Ok(())
    }

    /// Ends the innermost part. The rule of a repetition says nothing of its rounds.
    fn exit(&mut self, rule: RuleId, offsets: Range<u32>, budget: &mut Budget)
    -> Result<(), Limit>;
}

/// A part that has been entered.
struct Open {
    rule: RuleId,
    start: u32,
    end: u32,
    /// How many parts were waiting before its children were.
    waiting: usize,
}

pub(super) fn walk(
    tables: &Tables<'_>,
    offsets: &Offsets,
    root: Span,
    root_rank: u32,
    choices: &mut dyn Choices,
    listener: &mut dyn Listener,
    budget: &mut Budget,
) -> Result<(), Limit> {
    let (mut waiting, mut open): (Vec<Part>, Vec<Open>) = (Vec::new(), Vec::new());
    let root = Part { span: root, rank: root_rank, context: 0 };
    if root.span.symbol.0 == tables.start {
        choices.choose(root, &mut waiting, budget)?;
    } else {
        budget.push(&mut waiting, root)?;
    }
    // Terminals are the gaps between parts.
    let mut position = 0;
    let mut read_to = |end, listener: &mut dyn Listener, budget: &mut Budget| {
        while position < end {
            listener.terminal(position, offsets.range(position, position + 1), budget)?;
            position += 1;
        }
        Ok(())
    };
    loop {
        while let Some(done) = open.pop_if(|part| part.waiting == waiting.len()) {
            read_to(done.end, listener, budget)?;
            listener.exit(done.rule, offsets.range(done.start, done.end), budget)?;
        }
        let Some(part) = waiting.pop() else { break };
        let Span { symbol, start, end } = part.span;
        // Empty parts can be exponentially many, so they are not linear work by themselves.
        if start < end {
            budget.allow(tables.effort(symbol));
        }
        budget.spend(cost::PART)?;
        read_to(start, listener, budget)?;
        if listener.enter(part, offsets, budget)? {
            let before = waiting.len();
            let rule = choices.choose(part, &mut waiting, budget)?;
            budget.push(&mut open, Open { rule, start, end, waiting: before })?;
        }
    }
    budget.release(waiting);
    budget.release(open);
    read_to(root.span.end, listener, budget)
}
