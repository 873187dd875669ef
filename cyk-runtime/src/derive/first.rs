//! Builds the first tree: the earliest alternative, then the longest leftmost child, and no cycle.

use alloc::vec::Vec;

use super::divide::Divider;
use super::splits::Derivations;
use crate::budget::Budget;
use crate::cyk::offsets::Offsets;
use crate::cyk::spans::Span;
use crate::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Fact, RuleId, Tables};
use crate::tree::arena::{Arena, ArenaBuilder, NodeId};

/// Past this many empty nodes at one position, equal ones share a subtree.
const UNSHARED_EMPTIES: u32 = 1024;

#[derive(Clone)]
pub(crate) struct FirstTree {
    pub(crate) arena: Arena,
    /// A round of a repetition that could be left out or repeated.
    pub(crate) spare_round: Option<Span>,
}

/// Whether to go into helpers that add no node to the tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    Nodes,
    Repetitions,
}

#[derive(Clone, Copy)]
enum Task {
    Visit(Span),
    Close { span: Span, rule: RuleId, mark: u32, share: bool },
}

/// The empty nodes at the position being worked on.
#[derive(Default)]
struct Empties {
    position: u32,
    count: u32,
    built: Map<1, NodeId>,
}

impl Empties {
    /// Counts a visit, and says whether its node is to be shared.
    fn visit(&mut self, span: Span) -> bool {
        if !span.is_empty() {
            return false;
        }
        if self.position != span.start {
            (self.position, self.count) = (span.start, 0);
            self.built.clear();
        }
        self.count = self.count.saturating_add(1);
        self.count > UNSHARED_EMPTIES
    }
}

pub(crate) fn first_tree(
    tables: &Tables<'_>,
    derivations: &mut impl Derivations,
    (root, depth): (Span, Depth),
    offsets: &Offsets,
    budget: &mut Budget,
) -> Result<FirstTree, Limit> {
    let opaque = if depth == Depth::Nodes { Fact::OnlyTerminals } else { Fact::Wrapper };
    let mut divider = Divider::new(tables, derivations);
    let mut builder = ArenaBuilder::default();
    let mut empties = Empties::default();
    let mut tasks = Vec::new();
    budget.push(&mut tasks, Task::Visit(root))?;
    while let Some(task) = tasks.pop() {
        match task {
            Task::Visit(span) => {
                budget.allow(tables.effort(span.symbol));
                let is_named = tables.is_named(span.symbol);
                let share = is_named && empties.visit(span);
                if share && let Some(node) = empties.built.get([span.symbol.0]) {
                    builder.reuse(node, budget)?;
                    continue;
                }
                if is_named && tables.is(span.symbol, Fact::Cyclic) {
                    budget.push(&mut divider.ancestors.0, span)?;
                }
                let rule = divider.divide(span, budget)?;
                if is_named {
                    budget.push(
                        &mut tasks,
                        Task::Close { span, rule, mark: builder.open(), share },
                    )?;
                }
                for &child in divider.children.iter().rev() {
                    if !tables.is(child.symbol, opaque) {
                        budget.push(&mut tasks, Task::Visit(child))?;
                    }
                }
            }
            Task::Close { span, rule, mark, share } => {
                let node =
                    builder.close(mark, rule, offsets.range(span.start, span.end), budget)?;
                if share {
                    empties.built.insert([span.symbol.0], node, budget)?;
                }
                if tables.is(span.symbol, Fact::Cyclic) {
                    divider.ancestors.0.pop();
                }
            }
        }
    }
    budget.release(tasks);
    Ok(FirstTree { arena: builder.finish(budget), spare_round: divider.spare_round })
}
