//! Lists a language: by length, and within a length in the order of the letters.
//!
//! The words of one length are the leaves of a tree of prefixes, which is walked depth first. Each
//! prefix has a column of goals, like a column of Earley's algorithm. But a goal names its end as
//! well as its symbol, and is only set if the symbol has a word of that length. So every branch
//! leads to a word, and a word is one leaf however many derivations it has.
//!
//! ```text
//! S -> A B | B A;   A -> 'a';   B -> 'b';          the words of length 2
//!
//! prefix   goals                      next letters
//! empty    S to 2, A to 1, B to 1     a, b
//! a        B to 2                     b, which gives ab
//! b        A to 2                     a, which gives ba
//! ```

use alloc::vec;
use alloc::vec::Vec;

use super::lengths::Lengths;
use super::letters::{Code, Letters};
use super::ordering::sort;
use super::rule::Rule;
use super::usable::{Form, UsableGrammar};
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::to_u32;
use crate::support::limits::Limit;
use crate::support::map::Map;
use crate::tables::{Body, SymbolId};

/// `(symbol, end)` asks the symbol to derive the letters from its column up to the position `end`.
type Goal = (SymbolId, u64);

/// Why a goal was set, which decides what happens when it is fulfilled.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Purpose {
    /// The goal is the whole word.
    Start,
    /// The goal is the left child of `head`, which is a goal of the same column.
    Left { head: Goal, right: SymbolId },
    /// The goal is the right child of `head`, which is a goal of the column `origin`.
    Right { head: SymbolId, origin: usize },
}

/// The goals at one position of the word, and the letters that they allow there.
#[derive(Clone)]
struct Column {
    /// They are sorted, so the purposes of one goal stand together.
    goals: Vec<(Goal, Purpose)>,
    /// The ranges of letters still to try here, descending. The last is the current one.
    ranges: Vec<usize>,
    /// The memory that the budget was charged for this column.
    bytes: usize,
}

/// A place in the list of all words.
#[derive(Clone)]
pub(crate) struct Words<'t> {
    grammar: UsableGrammar<'t>,
    lengths: Lengths,
    /// The length of the words that are being listed.
    length: u64,
    /// There is a column for each letter of `word`.
    columns: Vec<Column>,
    /// The last word that was returned, or the prefix of the next one.
    word: Vec<Code>,
    /// Working memory, which keeps a goal from being handled twice.
    seen: Seen,
    budget: Budget,
}

/// A set of symbols, each at a position. The map holds 1 for a member.
#[derive(Clone, Default)]
struct Seen(Map<2, u32>);

impl Seen {
    /// Adds a symbol at a position, and returns whether it was absent before.
    fn insert(&mut self, symbol: SymbolId, at: usize, budget: &mut Budget) -> Result<bool, Limit> {
        budget.spend(cost::QUEUE)?;
        let mark = self.0.entry([symbol.0, to_u32(at)], 0, budget)?;
        let is_new = *mark == 0;
        *mark = 1;
        Ok(is_new)
    }

    fn clear(&mut self) {
        self.0.clear();
    }
}

impl<'t> Words<'t> {
    pub(crate) fn new(
        letters: &Letters<'t>,
        start: SymbolId,
        mut budget: Budget,
    ) -> Result<Self, Limit> {
        let grammar = UsableGrammar::new(letters, start, Form::Normal, &mut budget)?;
        Ok(Self {
            lengths: Lengths::new(&grammar),
            grammar,
            length: 0,
            columns: Vec::new(),
            word: Vec::new(),
            seen: Seen::default(),
            budget,
        })
    }

    /// Returns the next word as input, or `None` after the last word of a finite language.
    pub(crate) fn next_word(&mut self) -> Result<Option<Vec<Code>>, Limit> {
        self.budget.renew_steps();
        if !self.next_prefix() {
            self.length = loop {
                match self.lengths.next(&mut self.budget)? {
                    Some((symbol, length)) if symbol == self.grammar.start => break length,
                    Some(_) => {}
                    None => return Ok(None),
                }
            };
        }
        while (self.word.len() as u64) < self.length {
            let goals = if self.columns.is_empty() {
                vec![((self.grammar.start, self.length), Purpose::Start)]
            } else {
                self.read_last_letter()?
            };
            self.open_column(goals)?;
        }
        Ok(Some(self.grammar.spell(&self.word)))
    }

    /// Advances the last letter that has a successor, and drops the letters after it. Returns false
    /// if there is no such letter, which means that all words of this length are listed.
    fn next_prefix(&mut self) -> bool {
        while let (Some(column), Some(code)) = (self.columns.last_mut(), self.word.last_mut()) {
            let range = column.ranges[column.ranges.len() - 1];
            if *code < *self.grammar.letters.ranges[range].codes.end() {
                *code += 1;
                return true;
            }
            column.ranges.pop();
            if let Some(&next) = column.ranges.last() {
                *code = *self.grammar.letters.ranges[next].codes.start();
                return true;
            }
            self.budget.refund(column.bytes);
            self.columns.pop();
            self.word.pop();
        }
        false
    }

    /// Completes the goals that the last letter fulfils, and returns the right children that they
    /// leave to do. Those are the next column's first goals.
    fn read_last_letter(&mut self) -> Result<Vec<(Goal, Purpose)>, Limit> {
        let Self { grammar, columns, seen, budget, .. } = self;
        let last = columns.len() - 1;
        let end = columns.len() as u64;
        let range = columns[last].ranges[columns[last].ranges.len() - 1];
        let reads_letter = |rule: &Rule| match rule.body {
            Body::Terminal(terminal) => grammar.matching(terminal).binary_search(&range).is_ok(),
            _ => false,
        };
        // This lists symbols that end at `end`, each with the column where it began.
        let mut fulfilled = Vec::new();
        for group in columns[last].goals.chunk_by(|(goal, _), (other, _)| goal == other) {
            let ((symbol, goal_end), _) = group[0];
            if goal_end == end && grammar.rules_of(symbol).iter().any(reads_letter) {
                fulfilled.push((symbol, last));
            }
        }
        let mut goals = Vec::new();
        seen.clear();
        while let Some((symbol, origin)) = fulfilled.pop() {
            if !seen.insert(symbol, origin, budget)? {
                continue;
            }
            let origin_goals = &columns[origin].goals;
            let first = origin_goals.partition_point(|&(goal, _)| goal < (symbol, end));
            for &(goal, purpose) in &origin_goals[first..] {
                if goal != (symbol, end) {
                    break;
                }
                match purpose {
                    Purpose::Start => {}
                    Purpose::Left { head: (head, head_end), right } => {
                        goals.push(((right, head_end), Purpose::Right { head, origin }));
                    }
                    Purpose::Right { head, origin } => fulfilled.push((head, origin)),
                }
            }
        }
        Ok(goals)
    }

    /// Adds a column with these goals, their left children, and so on downwards. The word gets the
    /// least letter that the column allows.
    fn open_column(&mut self, mut goals: Vec<(Goal, Purpose)>) -> Result<(), Limit> {
        let Self { grammar, lengths, seen, budget, .. } = self;
        let here = self.columns.len() as u64;
        let mut ranges: Vec<usize> = Vec::new();
        let mut explored = 0;
        seen.clear();
        while let Some(&(head @ (symbol, end), _)) = goals.get(explored) {
            explored += 1;
            if !seen.insert(symbol, end as usize, budget)? {
                continue;
            }
            budget.require(size_of_val(&goals[..]) as u128)?;
            for rule in grammar.rules_of(symbol) {
                match rule.body {
                    Body::Terminal(terminal) if end == here + 1 => {
                        ranges.extend(grammar.matching(terminal))
                    }
                    Body::Binary(left, right) => {
                        for length in lengths.splits([left, right], end - here) {
                            budget.spend(1)?;
                            if lengths.is_split([left, right], length, end - here) {
                                goals.push(((left, here + length), Purpose::Left { head, right }));
                            }
                        }
                    }
                    _ => {}
                }
            }
        }
        sort(&mut goals);
        sort(&mut ranges);
        ranges.dedup();
        self.word.push(*grammar.letters.ranges[ranges[0]].codes.start());
        ranges.reverse();
        let bytes = size_of::<Column>()
            + goals.capacity() * size_of::<(Goal, Purpose)>()
            + ranges.capacity() * size_of::<usize>();
        budget.charge(bytes)?;
        self.columns.push(Column { goals, ranges, bytes });
        Ok(())
    }
}
