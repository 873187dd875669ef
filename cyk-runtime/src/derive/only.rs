//! A shortcut for input with only one tree: reads it off a [`Trace`], from right to left.
//!
//! In a trace, a node's start is known only as a shared column. Its position turns up once its
//! children have been read. How to take a node apart depends only on its symbol, that column and
//! the move that ends it, so on repetitive input it is looked up. At the first sign of a second
//! derivation the work is left to the general way, which knows the tie-break.

use alloc::vec::Vec;

use crate::budget::Budget;
use crate::limits::Limit;
use crate::tree::arena::{Arena, ArenaBuilder, Offsets};

use crate::cyk::trace::{Move, Trace};
use crate::support::int::{narrow, wide};
use crate::support::map::Map;
use crate::tables::{Body, Fact, RuleId, SymbolId, Tables};

/// The cache of choices starts afresh at this size.
const MAX_CACHED: usize = 1 << 13;
/// More empty nodes than this in one subtree call for the sharing that the general way has.
const MAX_EMPTIES: usize = 256;

/// The start column of a symbol, or `EMPTY` if it derives nothing here.
type Origin = u32;
const EMPTY: Origin = u32::MAX;

/// How a node comes apart: its rule, and where the children begin.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Choice {
    rule: RuleId,
    origins: [Origin; 2],
    /// Whether other rules end in the same right child, so that the left child has to decide.
    is_provisional: bool,
}

#[derive(Clone, Copy)]
enum Task {
    Visit(SymbolId, Origin),
    /// The right child of a provisional choice has been read.
    Decide {
        rule: RuleId,
        origin: Origin,
        end: u32,
        mark: u32,
    },
    Close {
        rule: RuleId,
        end: u32,
        mark: u32,
    },
}

struct Reader<'a> {
    tables: &'a Tables<'a>,
    trace: &'a Trace<'a>,
    /// By symbol, origin and move.
    choices: Map<3, Choice, 4>,
    tasks: Vec<Task>,
    /// Everything from here on has been read.
    position: u32,
}

/// `None` if the input may have another tree.
pub(crate) fn only_tree(
    trace: &Trace<'_>,
    start: SymbolId,
    offsets: &Offsets,
    budget: &mut Budget,
) -> Result<Option<Arena>, Limit> {
    let tables = trace.classes.tables;
    let position = narrow(trace.path.len());
    let mut reader = Reader { tables, trace, choices: Map::default(), tasks: Vec::new(), position };
    let mut builder = ArenaBuilder::default();
    let (mut empties, mut next) = (0, Some(Task::Visit(start, 0)));
    while let Some(task) = next.take().or_else(|| reader.tasks.pop()) {
        match task {
            Task::Visit(symbol, origin) => {
                empties = if origin == EMPTY { empties + 1 } else { 0 };
                let Some(choice) =
                    reader.choice(symbol, origin, budget)?.filter(|_| empties <= MAX_EMPTIES)
                else {
                    return Ok(None);
                };
                next = reader.expand(symbol, choice, builder.open(), budget)?;
            }
            Task::Decide { rule, origin, end, mark } => {
                let Some((rule, left)) = reader.decide(rule, origin) else { return Ok(None) };
                if tables.is_named(tables.head(rule)) {
                    budget.push(&mut reader.tasks, Task::Close { rule, end, mark })?;
                }
                next = Some(Task::Visit(left, origin));
            }
            Task::Close { rule, end, mark } => {
                builder.reverse_children(mark);
                builder.close(mark, rule, offsets.range(reader.position, end), budget)?;
            }
        }
    }
    Ok(Some(builder.finish(budget)))
}

impl Reader<'_> {
    /// The move that ends at the current position.
    fn last_move(&self) -> Move {
        self.trace.moves[wide(self.trace.path[wide(self.position) - 1])]
    }

    /// Queues what a node needs, and returns the task that comes first.
    #[inline(always)]
    fn expand(
        &mut self,
        symbol: SymbolId,
        choice: Choice,
        mark: u32,
        budget: &mut Budget,
    ) -> Result<Option<Task>, Limit> {
        let (Choice { rule, origins, is_provisional }, end) = (choice, self.position);
        if self.tables.is_named(symbol) && !is_provisional {
            budget.push(&mut self.tasks, Task::Close { rule, end, mark })?;
        }
        Ok(match self.tables.body(rule) {
            Body::Empty => None,
            Body::Terminal(_) => {
                self.position -= 1;
                None
            }
            Body::Unit(child) => Some(Task::Visit(child, origins[0])),
            Body::Binary(left, right) => {
                let afterwards = match is_provisional {
                    true => Task::Decide { rule, origin: origins[0], end, mark },
                    false => Task::Visit(left, origins[0]),
                };
                if self.tables.is(right, Fact::Wrapper) {
                    self.position -= 1;
                    return Ok(Some(afterwards));
                }
                budget.push(&mut self.tasks, afterwards)?;
                Some(Task::Visit(right, origins[1]))
            }
        })
    }

    #[inline(always)]
    fn choice(
        &mut self,
        symbol: SymbolId,
        origin: Origin,
        budget: &mut Budget,
    ) -> Result<Option<Choice>, Limit> {
        let last = if origin == EMPTY { 0 } else { self.trace.path[wide(self.position) - 1] };
        let key = [symbol.0, origin, last];
        if let known @ Some(_) = self.choices.get(key) {
            return Ok(known);
        }
        let Some(choice) = self.only_choice(symbol, origin) else { return Ok(None) };
        if self.choices.len() >= MAX_CACHED {
            self.choices.clear();
        }
        self.choices.insert(key, choice, budget)?;
        Ok(Some(choice))
    }

    #[inline(never)]
    fn only_choice(&self, symbol: SymbolId, origin: Origin) -> Option<Choice> {
        let right_child = |choice: Choice| match self.tables.body(choice.rule) {
            Body::Binary(_, right) if !choice.origins.contains(&EMPTY) => {
                Some((right, choice.origins))
            }
            _ => None,
        };
        let (mut only, mut has_rival) = (None, false);
        for rule in self.tables.rules_of(symbol) {
            self.for_each_division(rule, origin, |origins| {
                let choice = Choice { rule, origins, is_provisional: false };
                match &mut only {
                    None => only = Some(choice),
                    Some(first)
                        if right_child(choice)
                            .is_some_and(|right| right_child(*first) == Some(right)) =>
                    {
                        first.is_provisional = true;
                    }
                    Some(_) => has_rival = true,
                }
            });
        }
        only.filter(|_| !has_rival)
    }

    /// Gives the children's origins for each way in which the rule may apply. None is missed, but
    /// one may be spurious, as an entry does not say which of its head's rules it came from.
    fn for_each_division(&self, rule: RuleId, origin: Origin, mut found: impl FnMut([Origin; 2])) {
        let (trace, head) = (self.trace, self.tables.head(rule));
        let is_nullable = |symbol| self.tables.is(symbol, Fact::Nullable);
        let body = self.tables.body(rule);
        if origin == EMPTY {
            if !matches!(body, Body::Terminal(_)) && body.children().all(is_nullable) {
                found([EMPTY; 2]);
            }
            return;
        }
        let last = self.last_move();
        match body {
            Body::Terminal(terminal)
                if last.from == origin && trace.classes.matches(terminal, last.class) =>
            {
                found([origin, EMPTY])
            }
            Body::Unit(child) if self.derives(child, origin) => found([origin, EMPTY]),
            Body::Binary(left, right) => {
                if is_nullable(right) && self.derives(left, origin) {
                    found([origin, EMPTY]);
                }
                for split in trace.starts(right, last) {
                    if split == origin && is_nullable(left) {
                        found([EMPTY, origin]);
                    }
                    if trace.awaits(split, right, head, origin) {
                        found([origin, split]);
                    }
                }
            }
            _ => {}
        }
    }

    fn derives(&self, symbol: SymbolId, origin: Origin) -> bool {
        self.trace.starts(symbol, self.last_move()).any(|start| start == origin)
    }

    /// Of the rules with the same head and right child as `like`, the only one whose left child
    /// ends here, and that child.
    fn decide(&self, like: RuleId, origin: Origin) -> Option<(RuleId, SymbolId)> {
        let right_child = self.tables.body(like).children().nth(1);
        let mut fitting =
            self.tables.rules_of(self.tables.head(like)).filter_map(|rule| {
                match self.tables.body(rule) {
                    Body::Binary(left, right)
                        if Some(right) == right_child && self.derives(left, origin) =>
                    {
                        Some((rule, left))
                    }
                    _ => None,
                }
            });
        fitting.next().filter(|_| fitting.next().is_none())
    }
}
