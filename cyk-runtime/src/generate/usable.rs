//! The rules that can take part in a word, with the shortest word of each symbol.

use alloc::vec;
use alloc::vec::Vec;

use super::joins::{Join, joins};
use super::letters::{Code, Letters, Run};
use super::ordering::{Queue, sort};
use super::texts::Texts;
use crate::recognize::lexer::Lexer;
use crate::support::budget::{Budget, MAX_LENGTH};
use crate::support::cost;
use crate::support::graph::Components;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::{Body, ClassId, Fact, Outcome, RuleId, SymbolId, TerminalId};

/// The shortest length of a symbol that has no word. Real lengths saturate just below it.
pub(super) const NO_WORD: u64 = u64::MAX;

/// Which of the tables' grammars to start from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// The shortened grammar, whose derivations are those of the grammar as written.
    Written,
    /// The same, with the sequences of tokens that have no text left in.
    Unspelled,
    /// The normal form, with a start symbol of its own that has the only empty rule.
    Normal,
}

#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub(super) body: Body,
    /// The rule of the shortened grammar that this is, or is a copy of.
    pub(super) origin: Option<RuleId>,
}

/// Only productive rules that the start symbol reaches are kept. A terminal that no letter matches
/// is not productive. With a lexer, only sequences of tokens that have a text can be derived.
#[derive(Clone)]
pub(super) struct Usable<'t> {
    /// With a lexer, there is one for each class of tokens that it finds by itself.
    pub(super) letters: Letters<'t>,
    pub(super) texts: Option<Texts<'t>>,
    /// By terminal: the runs of letters that it matches, ascending.
    matching: Vec<Vec<usize>>,
    pub(super) start: SymbolId,
    rules: Vec<Vec<Rule>>,
    /// By symbol: its least length, and the place among its rules of one that gives that.
    shortest: Vec<(u64, usize)>,
}

impl<'t> Usable<'t> {
    pub(super) fn new(
        input: &Letters<'t>,
        mut start: SymbolId,
        form: Form,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let tables = input.tables();
        let mut rules: Vec<Vec<Rule>> = Vec::new();
        if form != Form::Normal {
            let rule = |id| Rule { body: tables.body(id), origin: Some(id) };
            rules
                .extend(tables.symbols().map(|symbol| tables.rules_of(symbol).map(rule).collect()));
        } else {
            let mut normal = tables.normal_rules();
            normal.push(normal[start.index()].clone());
            normal[tables.symbol_count()]
                .extend(tables.is(start, Fact::Nullable).then_some(Body::Empty));
            start = SymbolId(to_u32(tables.symbol_count()));
            let rule = |body| Rule { body, origin: None };
            rules.extend(normal.into_iter().map(|bodies| bodies.into_iter().map(rule).collect()));
        }
        let (mut letters, mut texts) = (input.clone(), None);
        if tables.has_lexer() {
            texts = (form != Form::Unspelled).then(|| Texts::new(letters, budget)).transpose()?;
            let wins = |&class: &ClassId| {
                Lexer(tables).outcomes_ahead(Lexer::START).any(|won| won == Outcome::Token(class))
            };
            let run = |class: ClassId| Run { codes: class.0..=class.0, class };
            let runs = tables.classes().filter(wins).map(run).collect();
            letters = Letters { classes: input.classes.clone(), runs, are_codes: false };
        }
        let by_class = letters.by_class();
        let runs_of = |terminal| {
            let mut runs = Vec::new();
            for &class in tables.terminal_classes.get(terminal) {
                runs.extend_from_slice(&by_class[to_usize(class)]);
            }
            sort(&mut runs);
            runs.dedup();
            runs
        };
        let matching = (0..tables.terminal_classes.len()).map(runs_of).collect();
        let mut this = Self { letters, texts, matching, start, rules, shortest: Vec::new() };
        if let Some(texts) = &this.texts {
            this.intersect(&joins(texts, budget)?, budget)?;
        }
        this.drop_useless();
        Ok(this)
    }

    /// Intersects the language with the automaton's, after Bar-Hillel: each symbol and terminal
    /// gets a copy for each state that it may begin in and each that it may end in.
    fn intersect(&mut self, joins: &[Join], budget: &mut Budget) -> Result<(), Limit> {
        let (count, size) = (to_u32(joins.len()), self.rules.len() + self.rules().count());
        let copies = size as u128 * u128::from(count).pow(3);
        budget.require(2 * copies * size_of::<Rule>() as u128)?;
        if copies > MAX_LENGTH as u128 {
            return Err(Limit::Length);
        }
        budget.spend((copies as usize).saturating_mul(cost::QUEUE))?;
        let pairs = || (0..count * count).map(|pair| (pair / count, pair % count));
        let number = |original: u32, from, to| (original * count + from) * count + to;
        let symbol = |original: SymbolId, from, to| SymbolId(number(original.0, from, to));
        let copy = |rule: &Rule, from, to, rules: &mut Vec<Rule>| {
            let mut push = |body| rules.push(Rule { body, ..*rule });
            match rule.body {
                Body::Empty if from == to => push(Body::Empty),
                Body::Empty => {}
                Body::Terminal(t) => push(Body::Terminal(TerminalId(number(t.0, from, to)))),
                Body::Unit(child) => push(Body::Unit(symbol(child, from, to))),
                Body::Binary(left, right) => (0..count).for_each(|middle| {
                    push(Body::Binary(symbol(left, from, middle), symbol(right, middle, to)))
                }),
            }
        };
        let (originals, mut start_rules) = (core::mem::take(&mut self.rules), Vec::new());
        for own in &originals {
            for (from, to) in pairs() {
                let mut rules = Vec::new();
                own.iter().for_each(|rule| copy(rule, from, to, &mut rules));
                self.rules.push(rules);
            }
        }
        if count > 1 {
            for rule in &originals[self.start.index()] {
                let ends = (0..count).filter(|&to| joins[to_usize(to)].is_accepting);
                ends.for_each(|to| copy(rule, 0, to, &mut start_rules));
            }
            self.start = SymbolId(to_u32(self.rules.len()));
            self.rules.push(start_rules);
        }
        for runs in core::mem::take(&mut self.matching) {
            for (from, to) in pairs() {
                let next =
                    |run: usize| joins[to_usize(from)].next[self.letters.runs[run].class.index()];
                let leads_there = |&run: &usize| next(run) == Some(to);
                self.matching.push(runs.iter().copied().filter(leads_there).collect());
            }
        }
        Ok(())
    }

    fn drop_useless(&mut self) {
        self.find_shortest();
        let mut all = core::mem::replace(&mut self.rules, vec![Vec::new(); self.shortest.len()]);
        let mut unexplored = vec![self.start];
        while let Some(head) = unexplored.pop() {
            let best = self.shortest[head.index()].1;
            for (place, rule) in core::mem::take(&mut all[head.index()]).into_iter().enumerate() {
                if place == best {
                    self.shortest[head.index()].1 = self.rules[head.index()].len();
                }
                if self.shortest_with(rule.body) != NO_WORD {
                    self.rules[head.index()].push(rule);
                    unexplored.extend(rule.body.children());
                }
            }
        }
    }

    /// Knuth's generalization of Dijkstra's algorithm.
    fn find_shortest(&mut self) {
        self.shortest = vec![(NO_WORD, 0); self.rules.len()];
        let (mut users, mut queue) = (vec![Vec::new(); self.rules.len()], Queue::default());
        let offer = |this: &Self, queue: &mut Queue, head: u32, place: usize| {
            let length = this.shortest_with(this.rules[to_usize(head)][place].body);
            if length != NO_WORD {
                queue.push(length, head, place as u64);
            }
        };
        for (head, rules) in (0..).zip(&self.rules) {
            for (place, rule) in rules.iter().enumerate() {
                rule.body.children().for_each(|child| users[child.index()].push((head, place)));
                offer(self, &mut queue, head, place);
            }
        }
        while let Some((length, head, place)) = queue.pop() {
            if length < self.shortest[to_usize(head)].0 {
                self.shortest[to_usize(head)] = (length, place as usize);
                users[to_usize(head)]
                    .iter()
                    .for_each(|user| offer(self, &mut queue, user.0, user.1));
            }
        }
    }

    /// The numbers of the runs that a terminal matches.
    pub(super) fn matching(&self, terminal: TerminalId) -> &[usize] {
        &self.matching[terminal.index()]
    }

    pub(super) fn simplest(&self, terminal: TerminalId) -> Code {
        self.letters.simplest(self.matching(terminal)).1
    }

    /// A word that the start symbol derives, as input.
    pub(super) fn spell(&self, word: &[Code]) -> Vec<Code> {
        let Some(texts) = &self.texts else { return word.to_vec() };
        let tokens: Vec<ClassId> = word.iter().copied().map(ClassId).collect();
        texts.spell(&tokens).expect("the rules derive only tokens that have a text")
    }

    pub(super) fn symbol_count(&self) -> usize {
        self.rules.len()
    }

    pub(super) fn rules_of(&self, head: SymbolId) -> &[Rule] {
        &self.rules[head.index()]
    }

    pub(super) fn rules(&self) -> impl Iterator<Item = (SymbolId, Body)> {
        let heads = (0..).map(SymbolId).zip(&self.rules);
        heads.flat_map(|(head, rules)| rules.iter().map(move |rule| (head, rule.body)))
    }

    pub(super) fn shortest(&self, symbol: SymbolId) -> u64 {
        self.shortest[symbol.index()].0
    }

    /// Taking this rule for every symbol always ends, with a shortest word.
    pub(super) fn shortest_rule(&self, symbol: SymbolId) -> Rule {
        self.rules_of(symbol)[self.shortest[symbol.index()].1]
    }

    pub(super) fn shortest_with(&self, body: Body) -> u64 {
        let own = match body {
            Body::Terminal(terminal) if self.matching(terminal).is_empty() => NO_WORD,
            Body::Terminal(_) => 1,
            _ => 0,
        };
        body.children().map(|child| self.shortest(child)).fold(own, |sum, length| {
            if sum.max(length) == NO_WORD {
                NO_WORD
            } else {
                sum.saturating_add(length).min(NO_WORD - 1)
            }
        })
    }

    /// How much longer than the shortest this rule makes its head's word.
    pub(super) fn excess(&self, head: SymbolId, rule: Rule) -> u64 {
        self.shortest_with(rule.body) - self.shortest(head)
    }

    /// The children that can derive all of their parent's word, each with its empty sibling.
    pub(super) fn whole_children(
        &self,
        body: Body,
    ) -> impl Iterator<Item = (SymbolId, Option<SymbolId>)> {
        let pairs = match body {
            Body::Empty | Body::Terminal(_) => [None, None],
            Body::Unit(child) => [Some((child, None)), None],
            Body::Binary(left, right) => [Some((left, Some(right))), Some((right, Some(left)))],
        };
        pairs.into_iter().flatten().filter(|(_, other)| other.is_none_or(|o| self.shortest(o) == 0))
    }

    /// The symbols, each after those that can derive all of its word.
    pub(super) fn same_length_order(&self) -> Components {
        let mut successors = vec![Vec::new(); self.symbol_count()];
        for (head, body) in self.rules() {
            successors[head.index()].extend(self.whole_children(body).map(|(child, _)| child.0));
        }
        Components::of(&successors)
    }
}
