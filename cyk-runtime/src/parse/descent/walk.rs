//! Reports the paths that [`super::divide`] finds to a listener, from left to right.
//!
//! When the walk comes to a child that the listener looks inside, the child's path is pushed on top
//! of its parent's, is walked, and is then dropped. So one list of steps is the whole stack.

use core::ops::Range;

use super::divide::{Divider, NO_STEP, Step};
use super::share::Stop;
use crate::parse::listener::Listener;
use crate::support::cost;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::{Descent, Edge, EdgeFact};

/// Walks the path of the root, which is all that `divider` holds, and all that lies below it.
pub(super) fn walk(divider: &mut Divider<'_>, listener: &mut impl Listener) -> Result<(), Limit> {
    let records = divider.ends.records;
    let mut next = 0;
    loop {
        let step = divider.steps[next];
        next += 1;
        match step {
            Step::Open { alternative, start, end, .. } => {
                let symbol = records.alternative(alternative).symbol();
                if !listener.enter(symbol, start..end, 0, divider.ends.budget)? {
                    // Only an empty part can be declined, and that has the last path to itself.
                    let Some(Step::Close { first, resume, .. }) = divider.steps.pop() else {
                        unreachable!("a path ends with its `Close`")
                    };
                    divider.steps.truncate(to_usize(first));
                    next = to_usize(resume);
                }
            }
            Step::Item { edge, start, end, chain } => {
                let edge = records.edge(edge);
                let first = divider.steps.len();
                if report_item(divider, edge, start..end, chain, to_u32(next), listener)? {
                    next = first;
                }
            }
            Step::Rounds { edge, start, end } => {
                report_rounds(divider, records.edge(edge), start..end, listener)?;
            }
            Step::Close { first, mut innermost, resume } => {
                while let Some(&Step::Open { alternative, start, end, parent, .. }) =
                    divider.steps.get(to_usize(innermost))
                {
                    let rule = records.alternative(alternative).rule();
                    listener.exit(rule, start..end, divider.ends.budget)?;
                    innermost = parent;
                }
                if resume == NO_STEP {
                    return Ok(());
                }
                divider.steps.truncate(to_usize(first));
                next = to_usize(resume);
            }
        }
    }
}

/// Reports the match of an edge's item, or else pushes its path and returns `true`.
#[inline(always)]
fn report_item(
    divider: &mut Divider<'_>,
    edge: Edge<'_>,
    offsets: Range<u32>,
    chain: u16,
    resume: u32,
    listener: &mut impl Listener,
) -> Result<bool, Limit> {
    let budget = &mut *divider.ends.budget;
    if listener.takes_chains() && chain != Descent::NO_CHAIN {
        listener.chain(divider.ends.records.chain(chain), offsets, budget)?;
        return Ok(false);
    }
    if edge.is(EdgeFact::Terminal) {
        listener.terminal(offsets, budget)?;
        return Ok(false);
    }
    if !listener.looks_inside(edge.symbol()) {
        listener.pass_over(edge.symbol(), offsets, budget)?;
        return Ok(false);
    }
    // There can be exponentially many empty parts, so only the others count as linear work.
    if offsets.is_empty() {
        budget.spend(cost::PART)?;
    } else {
        budget.allow(1);
    }
    if edge.is(EdgeFact::Divisible) {
        match divider.divide(edge, offsets.clone(), resume, listener) {
            Ok(()) => return Ok(true),
            Err(Stop::Limit(limit)) => return Err(limit),
            Err(Stop::OutOfShare) => divider.ends.release_memory(),
        }
    }
    divider.ends.read_by_cyk(edge.symbol(), offsets, listener)?;
    Ok(false)
}

/// Reports a chain for each input symbol at `offsets`.
#[inline(never)]
fn report_rounds(
    divider: &mut Divider<'_>,
    edge: Edge<'_>,
    offsets: Range<u32>,
    listener: &mut impl Listener,
) -> Result<(), Limit> {
    let records = divider.ends.records;
    let (input, row) = (divider.ends.input.up_to(offsets.end), records.beginnings(edge));
    let budget = &mut *divider.ends.budget;
    let mut offset = offsets.start;
    while let Some((class, after)) = input.next_class(offset) {
        listener.chain(records.chain(row.at(class).chain()), offset..after, budget)?;
        offset = after;
    }
    Ok(())
}
