//! Keeps the rules that can take part in a word, and finds the shortest word of each symbol.
//!
//! A generator that takes only these rules never gets stuck. The shortest lengths come from Knuth's
//! generalization of Dijkstra's algorithm: the shortest offer in a queue settles its symbol, and a
//! rule makes an offer once all of its children are settled.
//!
//! ```text
//! S -> A A | B;   A -> 'a';   B -> B A;
//! ```
//!
//! Here `A` is settled at length 1, and then `S -> A A` offers 2. `B` is never settled, so it is
//! unproductive, and both `S -> B` and `B -> B A` are dropped.

use alloc::vec;
use alloc::vec::Vec;

use super::intersection::Intersection;
use super::letters::{Code, LetterRange, Letters};
use super::mode_intersection::ModeIntersection;
use super::ordering::{Queue, sort};
use super::rule::Rule;
use super::spellable::spellable_states;
use super::texts::Texts;
use crate::recognize::lexer::Lexer;
use crate::support::budget::Budget;
use crate::support::graph::Components;
use crate::support::int::{to_u32, to_usize};
use crate::support::limits::Limit;
use crate::tables::{Body, ClassId, Fact, Outcome, SymbolId, Tables, TerminalId};

/// The shortest length of a symbol that has no word. Real lengths saturate just below this value.
pub(super) const NO_WORD: u64 = u64::MAX;

/// Which of the tables' grammars to start from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// The shortened grammar, whose derivations are those of the grammar as written.
    Written,
    /// The shortened grammar, without the check that its sequences of tokens can be spelled.
    Unspelled,
    /// Chomsky normal form, with a new start symbol that has the only empty rule.
    Normal,
}

/// The shortest word of one symbol.
#[derive(Clone, Copy)]
struct Shortest {
    length: u64,
    /// The index, among the symbol's rules, of a rule that gives this length.
    rule: usize,
}

/// A grammar with only the productive rules that the start symbol reaches.
///
/// A terminal that no letter matches is not productive. With a lexer, the grammar derives only
/// sequences of tokens that can be spelled, so its symbols may be numbered unlike the tables'.
#[derive(Clone)]
pub(super) struct UsableGrammar<'t> {
    /// What words are made of. With a lexer, there is a letter for each class of tokens that the
    /// lexer can find without a `then` function.
    pub(super) letters: Letters<'t>,
    /// Spells tokens. It is `None` without a lexer, and for [`Form::Unspelled`].
    pub(super) texts: Option<Texts<'t>>,
    /// For each terminal, the indices of the ranges of letters that it matches, ascending.
    matching: Vec<Vec<usize>>,
    pub(super) start: SymbolId,
    /// Up to this length, each word that can be spelled has just its derivations in the form. With
    /// a lexer's modes, longer words may be left out, or have their derivations several times.
    pub(super) exact_up_to: u64,
    /// The rules of each symbol.
    rules: Vec<Vec<Rule>>,
    /// The shortest word of each symbol.
    shortest: Vec<Shortest>,
}

impl<'t> UsableGrammar<'t> {
    /// Prepares a form of the grammar for words that are made of the letters of `input`.
    pub(super) fn new(
        input: &Letters<'t>,
        start: SymbolId,
        form: Form,
        budget: &mut Budget,
    ) -> Result<Self, Limit> {
        let tables = input.tables();
        let (mut rules, mut start) = match form {
            Form::Written | Form::Unspelled => (shortened_rules(tables), start),
            Form::Normal => normal_rules(tables, start),
        };
        let letters = if tables.has_lexer() { token_letters(input) } else { input.clone() };
        let mut matching = ranges_by_terminal(&letters);
        let mut texts = None;
        let mut exact_up_to = u64::MAX;
        if tables.has_lexer() && form != Form::Unspelled {
            let states =
                spellable_states(texts.insert(Texts::new(input.clone(), budget)?), budget)?;
            if tables.has_modes() {
                let intersection = ModeIntersection {
                    states: &states,
                    rules: &rules,
                    start,
                    matching: &matching,
                    letters: &letters,
                };
                let restricted = intersection.build(budget)?;
                if tables.has_switching_skip() {
                    exact_up_to = 0;
                } else if let Some(length) = restricted.exceeded_length {
                    // Each token adds at most one mode to an effect.
                    exact_up_to = length.into();
                }
                (rules, start, matching) =
                    (restricted.rules, restricted.start, restricted.matching);
            } else {
                let intersection = Intersection { states: &states };
                (rules, start) = intersection.copy_rules(&rules, start, budget)?;
                matching = intersection.copy_terminals(&matching, &letters);
            }
        }
        let mut grammar =
            Self { letters, texts, matching, start, exact_up_to, rules, shortest: Vec::new() };
        grammar.find_shortest();
        grammar.drop_useless_rules();
        Ok(grammar)
    }

    /// Fills in `shortest`.
    fn find_shortest(&mut self) {
        self.shortest = vec![Shortest { length: NO_WORD, rule: 0 }; self.rules.len()];
        // For each symbol, this lists the head and index of the rules that have it as a child.
        let mut parents = vec![Vec::new(); self.rules.len()];
        let mut queue = Queue::default();
        for head in self.symbols() {
            for (index, rule) in self.rules_of(head).iter().enumerate() {
                for child in rule.body.children() {
                    parents[child.index()].push((head, index));
                }
                self.offer_rule(head, index, &mut queue);
            }
        }
        while let Some((length, symbol, rule)) = queue.pop() {
            if length < self.shortest[to_usize(symbol)].length {
                self.shortest[to_usize(symbol)] = Shortest { length, rule: rule as usize };
                for &(head, index) in &parents[to_usize(symbol)] {
                    self.offer_rule(head, index, &mut queue);
                }
            }
        }
    }

    /// Queues one of the rules of `head` if all of the rule's children are known to have a word.
    fn offer_rule(&self, head: SymbolId, index: usize, queue: &mut Queue) {
        let length = self.shortest_with(self.rules_of(head)[index].body);
        if length != NO_WORD {
            queue.push(length, head.0, index as u64);
        }
    }

    /// Drops the rules that are unproductive or unreachable.
    fn drop_useless_rules(&mut self) {
        let mut old_rules = core::mem::take(&mut self.rules);
        self.rules = vec![Vec::new(); old_rules.len()];
        let mut unexplored = vec![self.start];
        while let Some(head) = unexplored.pop() {
            let shortest_rule = self.shortest[head.index()].rule;
            // Taking the rules leaves nothing to do when a symbol is reached again.
            let rules = core::mem::take(&mut old_rules[head.index()]);
            for (index, &rule) in rules.iter().enumerate() {
                if index == shortest_rule {
                    self.shortest[head.index()].rule = self.rules[head.index()].len();
                }
                if self.shortest_with(rule.body) != NO_WORD {
                    self.rules[head.index()].push(rule);
                    unexplored.extend(rule.body.children());
                }
            }
        }
    }

    /// Returns the indices of the ranges of letters that a terminal matches, ascending.
    pub(super) fn matching(&self, terminal: TerminalId) -> &[usize] {
        &self.matching[terminal.index()]
    }

    /// Returns the most readable letter that a terminal matches.
    pub(super) fn simplest(&self, terminal: TerminalId) -> Code {
        let (_, code) = self.letters.simplest(self.matching(terminal));
        code
    }

    /// Turns a word of this grammar into input. Without a lexer, the word is the input already.
    pub(super) fn spell(&self, word: &[Code]) -> Vec<Code> {
        let Some(texts) = &self.texts else { return word.to_vec() };
        texts.spell(&as_tokens(word)).expect("the rules derive only tokens that have a text")
    }

    pub(super) fn symbol_count(&self) -> usize {
        self.rules.len()
    }

    /// Returns every symbol, including the symbols that have no rules left.
    pub(super) fn symbols(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..to_u32(self.symbol_count())).map(SymbolId)
    }

    pub(super) fn rules_of(&self, head: SymbolId) -> &[Rule] {
        &self.rules[head.index()]
    }

    /// Returns the length of the symbol's shortest word, or [`NO_WORD`].
    pub(super) fn shortest(&self, symbol: SymbolId) -> u64 {
        self.shortest[symbol.index()].length
    }

    /// Returns the first rule in a derivation of the symbol's shortest word. A derivation that
    /// takes this rule for every symbol always ends.
    pub(super) fn shortest_rule(&self, symbol: SymbolId) -> Rule {
        self.rules_of(symbol)[self.shortest[symbol.index()].rule]
    }

    /// Returns the length of the shortest word that a right side derives, or [`NO_WORD`].
    pub(super) fn shortest_with(&self, body: Body) -> u64 {
        match body {
            Body::Empty => 0,
            Body::Terminal(terminal) if self.matching(terminal).is_empty() => NO_WORD,
            Body::Terminal(_) => 1,
            Body::Unit(child) => self.shortest(child),
            Body::Binary(left, right) => match (self.shortest(left), self.shortest(right)) {
                (NO_WORD, _) | (_, NO_WORD) => NO_WORD,
                (left, right) => left.saturating_add(right).min(NO_WORD - 1),
            },
        }
    }

    /// Returns how many letters the rule's shortest word has beyond the shortest word of its head.
    pub(super) fn excess(&self, head: SymbolId, rule: Rule) -> u64 {
        self.shortest_with(rule.body) - self.shortest(head)
    }

    /// Returns the children that can derive the whole word of their parent. The only child of a
    /// unit rule can, and so can a child with a nullable sibling, which is returned beside it.
    pub(super) fn whole_children(&self, body: Body) -> Vec<(SymbolId, Option<SymbolId>)> {
        let mut children = Vec::new();
        match body {
            Body::Empty | Body::Terminal(_) => {}
            Body::Unit(child) => children.push((child, None)),
            Body::Binary(left, right) => {
                if self.shortest(right) == 0 {
                    children.push((left, Some(right)));
                }
                if self.shortest(left) == 0 {
                    children.push((right, Some(left)));
                }
            }
        }
        children
    }

    /// Orders the symbols so that each comes after its [`whole_children`](Self::whole_children).
    /// A component is cyclic if its symbols derive themselves.
    pub(super) fn same_length_order(&self) -> Components {
        let mut successors = vec![Vec::new(); self.symbol_count()];
        for head in self.symbols() {
            for rule in self.rules_of(head) {
                for (child, _) in self.whole_children(rule.body) {
                    successors[head.index()].push(child.0);
                }
            }
        }
        Components::of(&successors)
    }
}

/// Reads the letters of a word of a grammar with a lexer as the classes of tokens that they are.
pub(super) fn as_tokens(word: &[Code]) -> Vec<ClassId> {
    word.iter().map(|&code| ClassId(code)).collect()
}

/// Returns each symbol's rules in the shortened grammar.
fn shortened_rules(tables: &Tables<'_>) -> Vec<Vec<Rule>> {
    let mut rules = vec![Vec::new(); tables.symbol_count()];
    for head in tables.symbols() {
        for id in tables.rules_of(head) {
            rules[head.index()].push(Rule { body: tables.body(id), origin: Some(id) });
        }
    }
    rules
}

/// Returns each symbol's rules in the normal form, and a new start symbol that stands for `start`.
fn normal_rules(tables: &Tables<'_>, start: SymbolId) -> (Vec<Vec<Rule>>, SymbolId) {
    let mut rules = vec![Vec::new(); tables.symbol_count()];
    for (head, bodies) in tables.normal_rules().iter().enumerate() {
        for &body in bodies {
            rules[head].push(Rule { body, origin: None });
        }
    }
    let mut start_rules = rules[start.index()].clone();
    if tables.is(start, Fact::Nullable) {
        start_rules.push(Rule { body: Body::Empty, origin: None });
    }
    rules.push(start_rules);
    (rules, SymbolId(to_u32(tables.symbol_count())))
}

/// Makes a letter for each class of tokens that the lexer can find without a `then` function.
fn token_letters<'t>(characters: &Letters<'t>) -> Letters<'t> {
    let tables = characters.tables();
    let mut ranges = Vec::new();
    for class in tables.classes() {
        let lexer = Lexer::new(tables);
        let modes = 0..tables.mode_count();
        let mut outcomes = modes.flat_map(|mode| lexer.outcomes_ahead(lexer.start_of(mode)));
        if outcomes.any(|outcome| outcome == Outcome::Token(class)) {
            ranges.push(LetterRange { codes: class.0..=class.0, class });
        }
    }
    Letters { classes: characters.classes.clone(), ranges, are_characters_or_bytes: false }
}

/// Returns, for each terminal, the indices of the ranges of letters that it matches, ascending.
fn ranges_by_terminal(letters: &Letters<'_>) -> Vec<Vec<usize>> {
    let terminal_classes = letters.tables().terminal_classes;
    let by_class = letters.by_class();
    let mut by_terminal = Vec::new();
    for terminal in 0..terminal_classes.len() {
        let mut ranges = Vec::new();
        for &class in terminal_classes.get(terminal) {
            ranges.extend_from_slice(&by_class[to_usize(class)]);
        }
        sort(&mut ranges);
        ranges.dedup();
        by_terminal.push(ranges);
    }
    by_terminal
}
