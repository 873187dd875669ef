//! Restricts a grammar to the sequences of tokens that a lexer with modes can read.
//!
//! This is the construction of [`intersection`](super::intersection), with one addition. A stack
//! has endlessly many states, so a symbol is not copied for each. It is copied for each *effect*
//! that its words have on the stack, as in the summaries by which program analyses follow calls.
//! A word that pops all that it pushes has no effect, so such words can nest to any depth.
//!
//! ```text
//! String -> Start Unquote;   Start -> Quote | Start Text        Quote pushes, and Unquote pops
//!
//! symbol    from      to        effect
//! Start     default   string    leaves default
//! Unquote   string    default   takes default
//! String    default   default   none
//! ```
//!
//! The copies are made from the bottom up, so each has a word. In a grammar such as `S -> Quote*`
//! the effects grow without end. Words are then left out if some symbol's effect in them is too
//! long.

use alloc::vec;
use alloc::vec::Vec;

use super::interner::Interner;
use super::letters::Letters;
use super::rule::Rule;
use super::spellable::SpellableState;
use super::stack_moves::{Effect, Joined, MAX_SKIPPED_MOVES};
use super::text_graph::SKIP;
use crate::support::budget::Budget;
use crate::support::cost;
use crate::support::int::{halves, to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::{Body, ClassId, SymbolId, TerminalId};

/// The limits on the length of an effect, which are tried in turn while they leave words out.
const EFFECT_LENGTHS: [u32; 3] = [2, 4, Effect::MAX_LENGTH];
/// A higher limit is given up if it has to try more pairs of copies than this, and more than
/// [`GROWTH`] times as many as the last.
const AFFORDABLE_PAIRS: usize = 200_000;
const GROWTH: usize = 4;

/// A grammar, and the automaton that it is to be restricted by.
#[derive(Clone, Copy)]
pub(super) struct ModeIntersection<'a> {
    pub(super) states: &'a [SpellableState],
    /// The rules of each symbol.
    pub(super) rules: &'a [Vec<Rule>],
    pub(super) start: SymbolId,
    /// For each terminal, the indices of the ranges of `letters` that it matches, ascending.
    pub(super) matching: &'a [Vec<usize>],
    pub(super) letters: &'a Letters<'a>,
}

/// The restricted grammar. Its fields are like those of [`ModeIntersection`].
#[derive(Default)]
pub(super) struct Restricted {
    pub(super) rules: Vec<Vec<Rule>>,
    pub(super) start: SymbolId,
    pub(super) matching: Vec<Vec<usize>>,
    /// If words have been left out because of their effects, the limit on those effects' length.
    pub(super) exceeded_length: Option<u32>,
}

impl ModeIntersection<'_> {
    pub(super) fn build(self, budget: &mut Budget) -> Result<Restricted, Limit> {
        let mut best = Restricted::default();
        let mut most_pairs = usize::MAX;
        for most_modes in EFFECT_LENGTHS {
            let mut copier = Copier::new(self, most_modes);
            if !copier.copy_all(most_pairs, budget)? {
                break;
            }
            most_pairs = AFFORDABLE_PAIRS.max(copier.pairs_tried.saturating_mul(GROWTH));
            best = copier.finish();
            if best.exceeded_length.is_none() {
                break;
            }
        }
        Ok(best)
    }
}

/// What a word does to the lexer: the automaton's states before and after it, and its effect.
#[derive(Clone, Copy, PartialEq)]
struct Passage {
    from: u32,
    to: u32,
    effect: Effect,
}

impl Passage {
    /// Returns a key for the copy of a symbol or terminal whose words make this passage.
    fn key(self, original: u32) -> [u32; 7] {
        let ([a, b], [c, d]) = (halves(self.effect.taken), halves(self.effect.left));
        [original, self.from, self.to, a, b, c, d]
    }
}

/// Makes the copies for one limit on the length of effects.
struct Copier<'a> {
    input: ModeIntersection<'a>,
    most_modes: u32,
    /// By symbol: the rules that have it as a child, each with its head.
    uses: Vec<Vec<(SymbolId, Rule)>>,
    /// By copy of a symbol: the original, and the passage of its words.
    copies: Vec<(SymbolId, Passage)>,
    copy_numbers: Interner,
    /// By symbol: its copies that have been tried in the rules that use it.
    finished: Vec<Vec<SymbolId>>,
    pairs_tried: usize,
    out: Restricted,
}

impl<'a> Copier<'a> {
    fn new(input: ModeIntersection<'a>, most_modes: u32) -> Self {
        let mut uses = vec![Vec::new(); input.rules.len()];
        for (head, rules) in (0..).zip(input.rules) {
            for &rule in rules {
                let mut previous = None;
                for child in rule.body.children() {
                    if previous.replace(child) != Some(child) {
                        uses[child.index()].push((SymbolId(head), rule));
                    }
                }
            }
        }
        Self {
            input,
            most_modes,
            uses,
            copies: Vec::new(),
            copy_numbers: Interner::default(),
            finished: vec![Vec::new(); input.rules.len()],
            pairs_tried: 0,
            out: Restricted::default(),
        }
    }

    /// Makes all the copies. Returns `false` if that takes more than `most_pairs` pairs.
    fn copy_all(&mut self, most_pairs: usize, budget: &mut Budget) -> Result<bool, Limit> {
        self.copy_leaves(budget)?;
        let mut next = 0;
        while let Some(&(symbol, _)) = self.copies.get(to_usize(next)) {
            self.finished[symbol.index()].push(SymbolId(next));
            for index in 0..self.uses[symbol.index()].len() {
                let (head, rule) = self.uses[symbol.index()][index];
                self.use_copy(SymbolId(next), head, rule, budget)?;
            }
            if self.pairs_tried > most_pairs {
                return Ok(false);
            }
            next += 1;
        }
        Ok(true)
    }

    /// Copies the rules that have no symbol on their right side.
    fn copy_leaves(&mut self, budget: &mut Budget) -> Result<(), Limit> {
        let terminals = self.copy_terminals(budget)?;
        for (head, rules) in (0..).zip(self.input.rules) {
            for &rule in rules {
                match rule.body {
                    Body::Empty => {
                        for state in 0..to_u32(self.input.states.len()) {
                            let passage =
                                Passage { from: state, to: state, effect: Effect::default() };
                            self.add_rule(SymbolId(head), passage, rule, budget)?;
                        }
                    }
                    Body::Terminal(terminal) => {
                        for &(copy, passage) in &terminals[terminal.index()] {
                            let rule = Rule { body: Body::Terminal(copy), ..rule };
                            self.add_rule(SymbolId(head), passage, rule, budget)?;
                        }
                    }
                    Body::Unit(_) | Body::Binary(..) => {}
                }
            }
        }
        Ok(())
    }

    /// Fills in `Restricted::matching`, and returns the copies of each terminal.
    fn copy_terminals(
        &mut self,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<(TerminalId, Passage)>>, Limit> {
        let mut gaps = Vec::new();
        for state in 0..to_u32(self.input.states.len()) {
            gaps.append(&mut self.gaps_from(state, budget)?);
        }
        let mut numbers = Interner::default();
        let mut copies = Vec::new();
        for (terminal, ranges) in (0..).zip(self.input.matching) {
            let mut of_terminal = Vec::new();
            for &range in ranges {
                let class = self.input.letters.ranges[range].class;
                for passage in self.extended(&gaps, class, budget)? {
                    let number = numbers.number(&passage.key(terminal), budget)?;
                    if to_usize(number) == self.out.matching.len() {
                        self.out.matching.push(Vec::new());
                        of_terminal.push((TerminalId(number), passage));
                    }
                    let matched = &mut self.out.matching[to_usize(number)];
                    if matched.last() != Some(&range) {
                        matched.push(range);
                    }
                }
            }
            copies.push(of_terminal);
        }
        Ok(copies)
    }

    /// Returns the passages of the skipped text that can stand before a token, from one state.
    fn gaps_from(&mut self, state: u32, budget: &mut Budget) -> Result<Vec<Passage>, Limit> {
        let mut gaps = vec![Passage { from: state, to: state, effect: Effect::default() }];
        let mut first_new = 0;
        for _ in 0..MAX_SKIPPED_MOVES {
            let longer = self.extended(&gaps[first_new..], SKIP, budget)?;
            first_new = gaps.len();
            for gap in longer {
                budget.spend(gaps.len())?;
                if !gaps.contains(&gap) {
                    gaps.push(gap);
                }
            }
        }
        Ok(gaps)
    }

    /// Returns all that `passages` become when a token of this class follows.
    fn extended(
        &mut self,
        passages: &[Passage],
        class: ClassId,
        budget: &mut Budget,
    ) -> Result<Vec<Passage>, Limit> {
        let mut longer = Vec::new();
        for &passage in passages {
            budget.spend(cost::QUEUE)?;
            for (stack_move, to) in self.input.states[to_usize(passage.to)].moves(class) {
                let token = Passage { from: passage.to, to, effect: Effect::of(stack_move) };
                longer.extend(self.join(passage, token));
            }
        }
        Ok(longer)
    }

    /// Returns the passage of one word and then another, if the second can follow the first.
    fn join(&mut self, first: Passage, second: Passage) -> Option<Passage> {
        if first.to != second.from {
            return None;
        }
        self.pairs_tried += 1;
        match first.effect.then(second.effect, self.most_modes) {
            Joined::Effect(effect) => Some(Passage { from: first.from, to: second.to, effect }),
            Joined::Impossible => None,
            Joined::TooLong => {
                self.out.exceeded_length = Some(self.most_modes);
                None
            }
        }
    }

    /// Adds the copies of a rule that have `copy` as a child, and any other child finished.
    fn use_copy(
        &mut self,
        copy: SymbolId,
        head: SymbolId,
        rule: Rule,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        let (symbol, passage) = self.copies[copy.index()];
        let Body::Binary(left, right) = rule.body else {
            return self.add_rule(head, passage, Rule { body: Body::Unit(copy), ..rule }, budget);
        };
        let mut pairs = Vec::new();
        if left == symbol {
            for &other in &self.finished[right.index()] {
                pairs.push((copy, other));
            }
        }
        if right == symbol {
            for &other in self.finished[left.index()].iter().filter(|&&other| other != copy) {
                pairs.push((other, copy));
            }
        }
        budget.spend(pairs.len())?;
        for (left, right) in pairs {
            let ((_, first), (_, second)) = (self.copies[left.index()], self.copies[right.index()]);
            if let Some(whole) = self.join(first, second) {
                self.add_rule(
                    head,
                    whole,
                    Rule { body: Body::Binary(left, right), ..rule },
                    budget,
                )?;
            }
        }
        Ok(())
    }

    /// Gives a rule to the copy of `head` for `passage`, and makes that copy if it is new.
    fn add_rule(
        &mut self,
        head: SymbolId,
        passage: Passage,
        rule: Rule,
        budget: &mut Budget,
    ) -> Result<(), Limit> {
        budget.spend(cost::EDGE)?;
        let number = to_usize(self.copy_numbers.number(&passage.key(head.0), budget)?);
        if number == self.copies.len() {
            budget.push(&mut self.copies, (head, passage))?;
            self.out.rules.push(Vec::new());
        }
        // A vector may have twice the room that it uses.
        budget.charge(2 * size_of::<Rule>())?;
        self.out.rules[number].push(rule);
        Ok(())
    }

    /// Adds a start symbol, with the rules of each copy of the old one that can be a whole input.
    fn finish(mut self) -> Restricted {
        let mut start_rules = Vec::new();
        for &copy in &self.finished[self.input.start.index()] {
            let (_, Passage { from, to, effect }) = self.copies[copy.index()];
            if from == 0
                && self.input.states[to_usize(to)].is_accepting
                && effect.suits_empty_stack()
            {
                start_rules.extend_from_slice(&self.out.rules[copy.index()]);
            }
        }
        self.out.start = SymbolId(to_u32(self.out.rules.len()));
        self.out.rules.push(start_rules);
        self.out
    }
}
