//! Lists a language: by length, and within a length in the order of the letters.
//!
//! The words of one length are the leaves of a tree of prefixes. Each prefix has a column of goals,
//! as in Earley's algorithm, but a goal names its end as well as its symbol, and is only set if the
//! symbol has a word of that length. So every branch leads to a word, and however many trees a word
//! has, it is one leaf.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;

use super::lengths::Lengths;
use super::letters::{Code, Letters};
use super::usable::{Usable, divisions};
use crate::budget::Budget;
use crate::limits::Limit;
use crate::tables::{Body, SymbolId};

/// What one waiter is charged, with its share of the map.
const WAITER_BYTES: usize = 3 * size_of::<Waiter>();

/// A symbol that is to derive the word from a column up to an end.
type Goal = (SymbolId, u64);

/// What a goal is for.
#[derive(Clone, Copy)]
enum Waiter {
    /// It is the left child of `head`, which is a goal of the same column.
    Left { head: Goal, right: SymbolId },
    /// It is the right child of `head`, which is a goal of the column `origin`.
    Right { head: SymbolId, origin: usize },
}

#[derive(Clone)]
struct Column {
    goals: BTreeMap<Goal, Vec<Waiter>>,
    /// The runs of letters still to try here, descending. The last is the current one.
    runs: Vec<usize>,
    bytes: usize,
}

#[derive(Clone)]
pub(crate) struct Words<'t> {
    letters: Letters<'t>,
    usable: Usable,
    lengths: Lengths,
    length: u64,
    /// One for each letter of `word`.
    columns: Vec<Column>,
    word: Vec<Code>,
    budget: Budget,
}

impl<'t> Words<'t> {
    pub(crate) fn new(letters: Letters<'t>, start: SymbolId, budget: Budget) -> Self {
        let usable = Usable::normal(&letters, start);
        let lengths = Lengths::new(&usable);
        Self { letters, usable, lengths, length: 0, columns: Vec::new(), word: Vec::new(), budget }
    }

    pub(crate) fn next_word(&mut self) -> Result<Option<&[Code]>, Limit> {
        self.budget.renew_steps();
        if !self.next_prefix() {
            let Some(length) = self.lengths.next_of(self.usable.start, &mut self.budget)? else {
                return Ok(None);
            };
            self.length = length;
        }
        while (self.word.len() as u64) < self.length {
            let goals = match self.columns.is_empty() {
                true => BTreeMap::from([((self.usable.start, self.length), Vec::new())]),
                false => self.read_last_letter()?,
            };
            self.open_column(goals)?;
        }
        Ok(Some(&self.word))
    }

    /// Moves on the last letter that can be, and drops those after it.
    fn next_prefix(&mut self) -> bool {
        while let (Some(column), Some(code)) = (self.columns.last_mut(), self.word.last_mut()) {
            let run = column.runs[column.runs.len() - 1];
            if *code < *self.letters.runs[run].codes.end() {
                *code += 1;
                return true;
            }
            column.runs.pop();
            if let Some(&next) = column.runs.last() {
                *code = *self.letters.runs[next].codes.start();
                return true;
            }
            self.budget.refund(column.bytes);
            self.columns.pop();
            self.word.pop();
        }
        false
    }

    /// The goals that follow from those that the last letter fulfils.
    fn read_last_letter(&mut self) -> Result<BTreeMap<Goal, Vec<Waiter>>, Limit> {
        let (last, end) = (self.columns.len() - 1, self.columns.len() as u64);
        let column = &self.columns[last];
        let class = self.letters.runs[column.runs[column.runs.len() - 1]].class;
        let reads = |body: &Body| match *body {
            Body::Terminal(terminal) => self.letters.classes.matches(terminal, class),
            _ => false,
        };
        let read = column
            .goals
            .keys()
            .filter(|goal| goal.1 == end && self.usable.rules_of(goal.0).iter().any(reads));
        let mut fulfilled: Vec<(SymbolId, usize)> = read.map(|goal| (goal.0, last)).collect();
        let mut seen = BTreeSet::new();
        let mut goals: BTreeMap<Goal, Vec<Waiter>> = BTreeMap::new();
        while let Some((symbol, origin)) = fulfilled.pop() {
            let waiters = &self.columns[origin].goals[&(symbol, end)];
            self.budget.spend(16 * waiters.len())?;
            for &waiter in waiters {
                match waiter {
                    Waiter::Left { head: (head, head_end), right } => {
                        goals
                            .entry((right, head_end))
                            .or_default()
                            .push(Waiter::Right { head, origin });
                    }
                    Waiter::Right { head, origin } => {
                        fulfilled.extend(seen.insert((head, origin)).then_some((head, origin)));
                    }
                }
            }
        }
        Ok(goals)
    }

    /// Adds the goals' left corners, and takes the first letter that fits.
    fn open_column(&mut self, mut goals: BTreeMap<Goal, Vec<Waiter>>) -> Result<(), Limit> {
        let here = self.columns.len() as u64;
        let mut bytes =
            size_of::<Column>() + WAITER_BYTES * goals.values().map(Vec::len).sum::<usize>();
        let mut runs = Vec::new();
        let mut unexplored: Vec<Goal> = goals.keys().copied().collect();
        while let Some(head @ (symbol, end)) = unexplored.pop() {
            self.budget.require(bytes as u128)?;
            for &body in self.usable.rules_of(symbol) {
                match body {
                    Body::Terminal(terminal) if end == here + 1 => {
                        runs.extend(self.letters.matching(terminal))
                    }
                    Body::Binary(left, right) => {
                        for length in
                            divisions(self.lengths.of(left), self.lengths.of(right), end - here)
                        {
                            self.budget.spend(16)?;
                            bytes += WAITER_BYTES;
                            let goal = (left, here + length);
                            let waiters = goals.entry(goal).or_insert_with(|| {
                                unexplored.push(goal);
                                vec![]
                            });
                            waiters.push(Waiter::Left { head, right });
                        }
                    }
                    _ => {}
                }
            }
        }
        runs.sort_unstable_by(|a: &usize, b| b.cmp(a));
        runs.dedup();
        bytes += size_of_val(&runs[..]);
        self.budget.charge(bytes)?;
        self.word.push(*self.letters.runs[runs[runs.len() - 1]].codes.start());
        self.columns.push(Column { goals, runs, bytes });
        Ok(())
    }
}
