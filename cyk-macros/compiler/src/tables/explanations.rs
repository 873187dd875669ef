//! Fills in the tables from which the runtime words a rejection.
//!
//! Many terminals may be possible where the input goes wrong. These tables let a message name the
//! likeliest, and sum up or leave out the others. They are heuristics, and affect only wording.
//!
//! ```text
//! #[expected("an expression")] E -> 'x' | '(' E ')' | E '+' E
//!
//! label       "an expression" can stand for 'x' and '('.
//! opening     '(' opens a rule, and so does the prefix '(' E.
//! importance  ')' is a closer, as it ends a rule that a literal opened.
//! operator    '+' stands between two operands.
//! ```
//!
//! The rules here have been shortened to two symbols. So each terminal in a longer rule has a
//! *wrapper* symbol, and a *prefix* symbol stands for the first few items of a rule.

use cyk_runtime::__private::{
    AlphabetKind, Importance, Item, OwnedTables, SymbolId, TerminalId, to_u32, to_usize,
};

use crate::bnf::{Bnf, Role, reachable};
use crate::model::{ExprKind, Grammar, Terminal};
use crate::normalize::Stages;
use crate::resolve::Scope;
use crate::support::interner::Interner;

/// A literal needs this many letters to count as a keyword.
const MIN_KEYWORD_LENGTH: usize = 3;

/// The separators of lists, as they end the text of a terminal.
const SEPARATORS: [&str; 4] = ["','", "\",\"", "';'", "\";\""];

/// Fills in the tables for rejections. `tables.terminal_texts` must be finished.
/// `terminal_classes` lists the classes of input symbols that each terminal matches.
pub(super) fn fill(
    tables: &mut OwnedTables,
    grammar: &Grammar,
    scope: &Scope<'_>,
    stages: &Stages,
    terminal_classes: &[Vec<u32>],
    class_count: usize,
) {
    let shortened = &stages.shortened;
    let corners = LeftCorners {
        bnf: &stages.without_empty,
        graph: stages.without_empty.first_symbol_graph(),
        terminal_classes,
        class_count,
    };
    fill_labels(tables, scope, shortened, &corners);

    let literals = Literals { grammar, bnf: shortened, tables };
    let is_opening = literals.openings();
    tables.importance = literals.importance(&is_opening, terminal_classes, class_count);
    tables.openings = true_indices(&is_opening);
    tables.operators = corners.first_classes(&corners.of(infix_operators(shortened)));
    tables.keywords = keywords(grammar).into_iter().collect();
}

/// Returns the indices at which `flags` is true, in ascending order.
fn true_indices(flags: &[bool]) -> Vec<u32> {
    let mut indices = Vec::new();
    for (index, &flag) in flags.iter().enumerate() {
        if flag {
            indices.push(to_u32(index));
        }
    }
    indices
}

/// Finds left corners: the symbols that can stand at the very beginning of a given symbol.
struct LeftCorners<'a> {
    /// The grammar without empty rules.
    bnf: &'a Bnf,
    /// Each symbol has an edge to the first symbol of each of its rules.
    graph: Vec<Vec<u32>>,
    terminal_classes: &'a [Vec<u32>],
    class_count: usize,
}

impl LeftCorners<'_> {
    /// Returns, for each symbol, whether it is one of the `roots` or can begin one.
    fn of(&self, roots: Vec<SymbolId>) -> Vec<bool> {
        reachable(&self.graph, roots)
    }

    /// Returns the classes that can begin some roots, given the result of `of` for those roots.
    fn first_classes(&self, is_corner: &[bool]) -> Vec<u32> {
        let mut is_first = vec![false; self.class_count];
        for (head, items) in self.bnf.all_rules() {
            if is_corner[head.index()]
                && let [Item::Terminal(terminal)] = items
            {
                for &class in &self.terminal_classes[terminal.index()] {
                    is_first[to_usize(class)] = true;
                }
            }
        }
        true_indices(&is_first)
    }
}

/// Records each `#[expected("..")]` label, with the classes and the named rules that can begin the
/// labelled rule.
fn fill_labels(
    tables: &mut OwnedTables,
    scope: &Scope<'_>,
    shortened: &Bnf,
    corners: &LeftCorners<'_>,
) {
    let mut labels = Vec::new();
    let mut label_classes = Vec::new();
    let mut label_corners = Vec::new();
    for (variant, nonterminal) in scope.nonterminals.iter().enumerate() {
        let label = nonterminal.rules.iter().find_map(|rule| rule.attributes.expected.as_ref());
        let Some((label, _)) = label else { continue };
        let mut instances = Vec::new();
        for node in shortened.nodes() {
            if shortened.variant(node).index() == variant {
                instances.push(node);
            }
        }
        let is_corner = corners.of(instances);
        let mut is_corner_variant = vec![false; scope.nonterminals.len()];
        for node in shortened.nodes() {
            is_corner_variant[shortened.variant(node).index()] |= is_corner[node.index()];
        }
        tables.labelled.push(to_u32(variant));
        labels.push(label);
        label_classes.push(corners.first_classes(&is_corner));
        label_corners.push(true_indices(&is_corner_variant));
    }
    tables.labels = labels.into_iter().collect();
    tables.label_classes = label_classes.into_iter().collect();
    tables.label_corners = label_corners.into_iter().collect();
}

/// Finds the literals that open, continue and close rules. A *literal* is a terminal that the user
/// sees as one thing, such as `'('`, and not as a choice, such as `'0'..='9'`.
struct Literals<'a> {
    grammar: &'a Grammar,
    /// The shortened grammar.
    bnf: &'a Bnf,
    tables: &'a OwnedTables,
}

impl Literals<'_> {
    fn is_literal(&self, terminal: TerminalId) -> bool {
        match &self.bnf.terminals[terminal.index()] {
            // With a lexer the codes only number tokens, so the notation has to tell: a literal
            // ends with a quote, or with the `i` that makes it caseless, and is not a range.
            Terminal::Codes(_) if self.grammar.has_tokens() => {
                let text = self.tables.terminal_texts.view().get(terminal.0);
                text.ends_with(['\'', '"', 'i']) && !text.contains("'..=")
            }
            codes if letter(codes).is_some() => true,
            Terminal::Codes(ranges) => matches!(ranges[..], [(low, high)] if low == high),
            Terminal::Words { words, is_negated } => words.len() == 1 && !is_negated,
            Terminal::AnyToken => false,
            _ => true,
        }
    }

    /// Returns whether a terminal can open something that a later literal closes. A separator
    /// cannot: it begins each `(',' x)` of a list, but the user looks for the list's own bracket.
    fn can_open(&self, terminal: TerminalId) -> bool {
        let text = self.tables.terminal_texts.view().get(terminal.0);
        self.is_literal(terminal) && !SEPARATORS.iter().any(|separator| text.ends_with(separator))
    }

    /// Returns, for each symbol, whether it is an *opening*: the wrapper of a literal that can open
    /// something, or a prefix that begins with such a literal.
    fn openings(&self) -> Vec<bool> {
        let bnf = self.bnf;
        let mut prefixes_by_first = vec![Vec::new(); bnf.rules.len()];
        let mut opening_literals = Vec::new();
        for (head, items) in bnf.all_rules() {
            let is_prefix = bnf.is_prefix(head) && !belongs_to_repetition(bnf, head);
            match items.first() {
                Some(&Item::Terminal(terminal))
                    if (is_prefix || wrapped_terminal(bnf, head).is_some())
                        && self.can_open(terminal) =>
                {
                    opening_literals.push(head);
                }
                Some(Item::Symbol(first)) if is_prefix => {
                    prefixes_by_first[first.index()].push(head.0);
                }
                _ => {}
            }
        }
        reachable(&prefixes_by_first, opening_literals)
    }

    /// Returns, for each class, the highest `Importance` that it has in any rule.
    fn importance(
        &self,
        is_opening: &[bool],
        terminal_classes: &[Vec<u32>],
        class_count: usize,
    ) -> Vec<u32> {
        let bnf = self.bnf;
        let mut by_class = vec![Importance::Ordinary as u32; class_count];
        for (head, items) in bnf.all_rules() {
            let &[Item::Symbol(left), Item::Symbol(right)] = items else { continue };
            let Some(terminal) = wrapped_terminal(bnf, right) else { continue };
            if belongs_to_repetition(bnf, head) || !self.is_literal(terminal) {
                continue;
            }
            // Without a lexer, a letter is likely to be part of a keyword, and closes nothing.
            if letter(&bnf.terminals[terminal.index()]).is_some() && !self.grammar.has_tokens() {
                continue;
            }
            let ends_rule = !bnf.is_prefix(head);
            let importance = match (is_opening[left.index()], ends_rule) {
                (true, true) => Importance::Closer,
                (true, false) | (false, true) => Importance::Continuation,
                (false, false) => continue,
            };
            for &class in &terminal_classes[terminal.index()] {
                let highest = &mut by_class[to_usize(class)];
                *highest = (*highest).max(importance as u32);
            }
        }
        by_class
    }
}

/// Returns whether `symbol` is a repetition or a prefix of one.
fn belongs_to_repetition(bnf: &Bnf, symbol: SymbolId) -> bool {
    matches!(bnf.roles[bnf.owner(symbol).index()], Role::Repetition(_))
}

/// Returns the terminal that `symbol` stands for, if it is a wrapper.
fn wrapped_terminal(bnf: &Bnf, symbol: SymbolId) -> Option<TerminalId> {
    if bnf.roles[symbol.index()] != Role::Wrapper {
        return None;
    }
    match bnf.rules[symbol.index()].first()?[..] {
        [Item::Terminal(terminal)] => Some(terminal),
        _ => None,
    }
}

/// Returns the letter or underscore that a terminal matches, if it matches nothing else. A terminal
/// that matches both cases of a letter gives the lower case.
fn letter(terminal: &Terminal) -> Option<char> {
    let Terminal::Codes(ranges) = terminal else { return None };
    let &(_, last_code) = ranges.last()?;
    let last = char::from_u32(last_code)?;
    if !last.is_alphabetic() && last != '_' {
        return None;
    }
    let is_alone = *terminal == Terminal::code(last_code, false)
        || *terminal == Terminal::code(last_code, true);
    is_alone.then_some(last)
}

/// Returns the `x` of each rule that begins `E -> E x E`, where each `E` may be any instance of one
/// nonterminal. Once shortened, such a rule has a prefix `P -> E x`, which is used in `P E`.
fn infix_operators(bnf: &Bnf) -> Vec<SymbolId> {
    let is_operand = |symbol: SymbolId, head: SymbolId| {
        bnf.roles[symbol.index()] == Role::Named
            && bnf.variant(symbol) == bnf.variant(bnf.owner(head))
    };
    let mut is_before_operand = vec![false; bnf.rules.len()];
    for (head, items) in bnf.all_rules() {
        if let &[Item::Symbol(left), Item::Symbol(right)] = items
            && is_operand(right, head)
        {
            is_before_operand[left.index()] = true;
        }
    }
    let mut operators = Vec::new();
    for (head, items) in bnf.all_rules() {
        if let &[Item::Symbol(left), Item::Symbol(right)] = items
            && is_before_operand[head.index()]
            && bnf.is_prefix(head)
            && is_operand(left, head)
        {
            operators.push(right);
        }
    }
    operators
}

/// Returns the different strings in a grammar of text that consist of letters and are long enough
/// to be keywords.
fn keywords(grammar: &Grammar) -> Vec<String> {
    let mut keywords = Vec::new();
    if grammar.options.alphabet != AlphabetKind::Text {
        return keywords;
    }
    let mut seen = Interner::default();
    for expr in &grammar.exprs {
        let ExprKind::Terminals(terminals) = &expr.kind else { continue };
        if terminals.len() < MIN_KEYWORD_LENGTH {
            continue;
        }
        let mut word = String::new();
        let mut codes = Vec::new();
        for terminal in terminals {
            let Some(letter) = letter(terminal) else { break };
            word.push(letter);
            codes.push(u32::from(letter));
        }
        if codes.len() == terminals.len() {
            let (_, is_new) = seen.intern(&codes);
            if is_new {
                keywords.push(word);
            }
        }
    }
    keywords
}
