//! Lists a language: by length, and within a length in the order of the letters.
//!
//! The words of one length are the leaves of a tree of prefixes. Each prefix has a column of goals,
//! as in Earley's algorithm, but a goal names its end as well as its symbol, and is only set if the
//! symbol has a word of that length. So every branch leads to a word, and however many trees a word
//! has, it is one leaf.

use alloc::vec;
use alloc::vec::Vec;

use super::lengths::Lengths;
use super::letters::{Code, Letters};
use super::ordering::sort;
use super::usable::{Form, Rule, Usable};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::to_u32;
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Body, SymbolId};

/// A symbol that is to derive the word from a column up to an end.
type Goal = (SymbolId, u64);

/// What a goal is for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Waiter {
    /// It is the whole word.
    Start,
    /// It is the left child of `head`, which is a goal of the same column.
    Left { head: Goal, right: SymbolId },
    /// It is the right child of `head`, which is a goal of the column `origin`.
    Right { head: SymbolId, origin: usize },
}

#[derive(Clone)]
struct Column {
    /// Ascending.
    goals: Vec<(Goal, Waiter)>,
    /// The runs of letters still to try here, descending. The last is the current one.
    runs: Vec<usize>,
    bytes: usize,
}

#[derive(Clone)]
pub(crate) struct Words<'t> {
    usable: Usable<'t>,
    lengths: Lengths,
    length: u64,
    /// One for each letter of `word`.
    columns: Vec<Column>,
    word: Vec<Code>,
    seen: Seen,
    budget: Budget,
}

/// Pairs of a symbol and a position.
#[derive(Clone, Default)]
struct Seen(Map<2, u32>);

impl Seen {
    fn is_new(&mut self, symbol: SymbolId, at: usize, budget: &mut Budget) -> Result<bool, Limit> {
        budget.spend(cost::QUEUE)?;
        Ok(core::mem::replace(self.0.entry([symbol.0, to_u32(at)], 0, budget)?, 1) == 0)
    }
}

impl<'t> Words<'t> {
    pub(crate) fn new(
        letters: &Letters<'t>,
        start: SymbolId,
        mut budget: Budget,
    ) -> Result<Self, Limit> {
        let usable = Usable::new(letters, start, Form::Normal, &mut budget)?;
        let (lengths, (length, columns, word, seen)) = (Lengths::new(&usable), Default::default());
        Ok(Self { usable, lengths, length, columns, word, seen, budget })
    }

    pub(crate) fn next_word(&mut self) -> Result<Option<Vec<Code>>, Limit> {
        self.budget.renew_steps();
        if !self.next_prefix() {
            self.length = loop {
                match self.lengths.next(&mut self.budget)? {
                    Some((symbol, length)) if symbol == self.usable.start => break length,
                    Some(_) => {}
                    None => return Ok(None),
                }
            };
        }
        while (self.word.len() as u64) < self.length {
            let goals = match self.columns.is_empty() {
                true => vec![((self.usable.start, self.length), Waiter::Start)],
                false => self.read_last_letter()?,
            };
            self.open_column(goals)?;
        }
        Ok(Some(self.usable.spell(&self.word)))
    }

    /// Moves on the last letter that can be, and drops those after it.
    fn next_prefix(&mut self) -> bool {
        while let (Some(column), Some(code)) = (self.columns.last_mut(), self.word.last_mut()) {
            let run = column.runs[column.runs.len() - 1];
            if *code < *self.usable.letters.runs[run].codes.end() {
                *code += 1;
                return true;
            }
            column.runs.pop();
            if let Some(&next) = column.runs.last() {
                *code = *self.usable.letters.runs[next].codes.start();
                return true;
            }
            self.budget.refund(column.bytes);
            self.columns.pop();
            self.word.pop();
        }
        false
    }

    /// The goals that follow from those that the last letter fulfils.
    fn read_last_letter(&mut self) -> Result<Vec<(Goal, Waiter)>, Limit> {
        let Self { usable, columns, seen, budget, .. } = self;
        let (last, end) = (columns.len() - 1, columns.len() as u64);
        let run = columns[last].runs[columns[last].runs.len() - 1];
        let reads = |rule: &Rule| matches!(rule.body, Body::Terminal(t) if usable.matching(t).binary_search(&run).is_ok());
        let (mut fulfilled, mut goals) = (Vec::new(), Vec::new());
        for same in columns[last].goals.chunk_by(|a, b| a.0 == b.0) {
            let (symbol, own_end) = same[0].0;
            if own_end == end && usable.rules_of(symbol).iter().any(reads) {
                fulfilled.push((symbol, last));
            }
        }
        seen.0.clear();
        while let Some((symbol, origin)) = fulfilled.pop() {
            if !seen.is_new(symbol, origin, budget)? {
                continue;
            }
            let (goal, all) = ((symbol, end), &columns[origin].goals);
            let waiters = &all[all.partition_point(|other| other.0 < goal)..];
            for &(_, waiter) in waiters.iter().take_while(|other| other.0 == goal) {
                match waiter {
                    Waiter::Start => {}
                    Waiter::Left { head: (head, head_end), right } => {
                        goals.push(((right, head_end), Waiter::Right { head, origin }));
                    }
                    Waiter::Right { head, origin } => fulfilled.push((head, origin)),
                }
            }
        }
        Ok(goals)
    }

    /// Adds the goals' left corners, and takes the first letter that fits.
    fn open_column(&mut self, mut goals: Vec<(Goal, Waiter)>) -> Result<(), Limit> {
        let Self { usable, lengths, seen, budget, .. } = self;
        let (here, mut runs, mut explored) = (self.columns.len() as u64, Vec::<usize>::new(), 0);
        seen.0.clear();
        while let Some(&(head @ (symbol, end), _)) = goals.get(explored) {
            explored += 1;
            if !seen.is_new(symbol, end as usize, budget)? {
                continue;
            }
            budget.require(size_of_val(&goals[..]) as u128)?;
            for rule in usable.rules_of(symbol) {
                match rule.body {
                    Body::Terminal(t) if end == here + 1 => runs.extend(usable.matching(t)),
                    Body::Binary(left, right) => {
                        for length in lengths.splits([left, right], end - here) {
                            budget.spend(1)?;
                            if lengths.is_split([left, right], length, end - here) {
                                goals.push(((left, here + length), Waiter::Left { head, right }));
                            }
                        }
                    }
                    _ => {}
                }
            }
        }
        sort(&mut goals);
        sort(&mut runs);
        runs.dedup();
        self.word.push(*usable.letters.runs[runs[0]].codes.start());
        runs.reverse();
        let bytes = size_of::<Column>()
            + goals.capacity() * size_of::<(Goal, Waiter)>()
            + runs.capacity() * size_of::<usize>();
        budget.charge(bytes)?;
        self.columns.push(Column { goals, runs, bytes });
        Ok(())
    }
}
