//! Restricts a grammar to the sequences of tokens that can be spelled as text.
//!
//! This is the construction of Bar-Hillel, Perles and Shamir for the intersection of a context-free
//! language with a regular one. Each symbol `A` gets a copy `A[p,q]` for every two states of the
//! automaton. The copy derives the words of `A` that take the automaton from `p` to `q`. Terminals
//! are copied in the same way. With the states 0 and 1, the rule `A -> B C` gives `A[0,1]` a rule
//! for each state that the automaton may be in between the children:
//!
//! ```text
//! A[0,1] -> B[0,0] C[0,1] | B[0,1] C[1,1]
//! ```
//!
//! Many copies derive nothing. The caller drops them afterwards.

use alloc::vec::Vec;

use super::letters::Letters;
use super::rule::Rule;
use super::spellable::SpellableState;
use crate::support::budget::{Budget, MAX_LENGTH};
use crate::support::cost;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::{Body, SymbolId, TerminalId};

/// Makes the copies for the intersection with one automaton.
pub(super) struct Intersection<'a> {
    pub(super) states: &'a [SpellableState],
}

impl Intersection<'_> {
    fn state_count(&self) -> u32 {
        to_u32(self.states.len())
    }

    /// Returns the number of the copy of a symbol or terminal that goes between two states.
    fn copy_number(&self, original: u32, from: u32, to: u32) -> u32 {
        (original * self.state_count() + from) * self.state_count() + to
    }

    /// Returns the rules of every copy of every symbol, and the new start symbol.
    pub(super) fn copy_rules(
        &self,
        originals: &[Vec<Rule>],
        start: SymbolId,
        budget: &mut Budget,
    ) -> Result<(Vec<Vec<Rule>>, SymbolId), Limit> {
        self.pay_for_copies(originals, budget)?;
        let mut copies = Vec::new();
        for rules in originals {
            for from in 0..self.state_count() {
                for to in 0..self.state_count() {
                    let mut copied = Vec::new();
                    for rule in rules {
                        self.copy_rule(rule, from, to, &mut copied);
                    }
                    copies.push(copied);
                }
            }
        }
        if self.state_count() == 1 {
            // Each symbol has one copy, which keeps the symbol's number.
            return Ok((copies, start));
        }
        // A new start symbol goes from the first state to any accepting state.
        let mut start_rules = Vec::new();
        for rule in &originals[start.index()] {
            for to in 0..self.state_count() {
                if self.states[to_usize(to)].is_accepting {
                    self.copy_rule(rule, 0, to, &mut start_rules);
                }
            }
        }
        let new_start = SymbolId(to_u32(copies.len()));
        copies.push(start_rules);
        Ok((copies, new_start))
    }

    /// Fails before anything is copied if the result would be too large.
    fn pay_for_copies(&self, originals: &[Vec<Rule>], budget: &mut Budget) -> Result<(), Limit> {
        let mut size = originals.len();
        for rules in originals {
            size += rules.len();
        }
        let copies = size as u128 * u128::from(self.state_count()).pow(3);
        budget.require(2 * copies * size_of::<Rule>() as u128)?;
        if copies > MAX_LENGTH as u128 {
            return Err(Limit::Length);
        }
        budget.spend((copies as usize).saturating_mul(cost::QUEUE))
    }

    /// Adds the copies of a rule that go between two states.
    fn copy_rule(&self, rule: &Rule, from: u32, to: u32, copies: &mut Vec<Rule>) {
        let symbol =
            |original: SymbolId, from, to| SymbolId(self.copy_number(original.0, from, to));
        let mut add = |body| copies.push(Rule { body, origin: rule.origin });
        match rule.body {
            Body::Empty if from == to => add(Body::Empty),
            Body::Empty => {}
            Body::Terminal(terminal) => {
                add(Body::Terminal(TerminalId(self.copy_number(terminal.0, from, to))));
            }
            Body::Unit(child) => add(Body::Unit(symbol(child, from, to))),
            Body::Binary(left, right) => {
                for middle in 0..self.state_count() {
                    add(Body::Binary(symbol(left, from, middle), symbol(right, middle, to)));
                }
            }
        }
    }

    /// Takes the ranges of letters that each terminal matches, and returns the ranges that each
    /// copy of a terminal matches.
    pub(super) fn copy_terminals(
        &self,
        originals: &[Vec<usize>],
        letters: &Letters<'_>,
    ) -> Vec<Vec<usize>> {
        let mut copies = Vec::new();
        for ranges in originals {
            for from in self.states {
                for to in 0..self.state_count() {
                    let mut copied = Vec::new();
                    for &range in ranges {
                        if from.next[letters.ranges[range].class.index()] == Some(to) {
                            copied.push(range);
                        }
                    }
                    copies.push(copied);
                }
            }
        }
        copies
    }
}
