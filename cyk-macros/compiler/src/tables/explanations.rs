//! What the wording of a rejection needs to know of the grammar.

use cyk_runtime::__private::{
    AlphabetKind, Importance, Item, OwnedTables, SymbolId, TerminalId, to_usize,
};

use crate::bnf::{Bnf, Role, reachable, symbols_in};
use crate::model::{ExprKind, Grammar, Terminal};
use crate::normalize::Stages;
use crate::resolve::Scope;

/// The grammar's left corners.
struct Corners<'a> {
    bnf: &'a Bnf,
    graph: Vec<Vec<u32>>,
    terminal_classes: &'a [Vec<u32>],
}

impl Corners<'_> {
    /// By symbol, whether it can begin one of the roots; and by class, the same.
    fn of(&self, roots: Vec<SymbolId>, class_count: usize) -> (Vec<bool>, Vec<bool>) {
        let (symbols, mut classes) = (reachable(&self.graph, roots), vec![false; class_count]);
        for (_, items) in self.bnf.all_rules().filter(|(head, _)| symbols[head.index()]) {
            if let [Item::Terminal(terminal)] = items {
                self.terminal_classes[terminal.index()]
                    .iter()
                    .for_each(|&c| classes[to_usize(c)] = true);
            }
        }
        (symbols, classes)
    }
}

pub(super) fn fill(
    tables: &mut OwnedTables,
    (grammar, scope): (&Grammar, &Scope<'_>),
    stages: &Stages,
    (terminal_classes, class_count): (&[Vec<u32>], usize),
) {
    let (bnf, shortened) = (&stages.without_empty, &stages.shortened);
    let graph = bnf.graph(|items| symbols_in(items).next());
    let corners = Corners { bnf, graph, terminal_classes };
    let nodes = || shortened.symbols().take(shortened.new_start.index());
    let members = |set: &[bool]| (0..).zip(set).filter(|m| *m.1).map(|m| m.0).collect::<Vec<u32>>();

    let (mut labels, mut label_classes, mut label_corners) = (Vec::new(), Vec::new(), Vec::new());
    for (variant, nonterminal) in (0..).map(SymbolId).zip(&scope.nonterminals) {
        let label = nonterminal.rules.iter().find_map(|rule| rule.attributes.expected.as_ref());
        let Some((label, _)) = label else { continue };
        let own = nodes().filter(|&node| shortened.variant(node) == variant);
        let (symbols, classes) = corners.of(own.collect(), class_count);
        let mut variants = vec![false; scope.nonterminals.len()];
        nodes().for_each(|node| variants[shortened.variant(node).index()] |= symbols[node.index()]);
        tables.labelled.push(variant.0);
        labels.push(label);
        label_classes.push(members(&classes));
        label_corners.push(members(&variants));
    }
    tables.labels = labels.into_iter().collect();
    tables.label_classes = label_classes.into_iter().collect();
    tables.label_corners = label_corners.into_iter().collect();

    // These begin rounds of a list, but a reader looks for what the list stands in.
    let is_separator = |terminal: TerminalId| {
        let text = tables.terminal_texts.view().get(terminal.0);
        ["','", "\",\"", "';'", "\";\""].iter().any(|separator| text.ends_with(separator))
    };
    let is_literal = |terminal: TerminalId| is_literal(grammar, shortened, tables, terminal);
    let opens = openings(shortened, &|terminal| is_literal(terminal) && !is_separator(terminal));
    let mut importance = vec![Importance::Ordinary as u32; class_count];
    let mut operators = Vec::new();
    for (head, items) in shortened.all_rules().filter(|&(head, _)| !is_repetition(shortened, head))
    {
        let &[Item::Symbol(left), Item::Symbol(right)] = items else { continue };
        let (owner, is_last) = (shortened.owner(head), shortened.owner(head) == head);
        if !is_last && left < shortened.new_start && owner < shortened.new_start {
            operators.extend(
                (shortened.variant(left) == shortened.variant(owner)).then_some((head, right)),
            );
        }
        let Some(terminal) = wrapped(shortened, right).filter(|&t| is_literal(t)) else { continue };
        let rank = match (opens[left.index()], is_last) {
            _ if !grammar.has_tokens() && is_letter(&shortened.terminals[terminal.index()]) => {
                continue;
            }
            (true, true) => Importance::Closer,
            (true, false) | (false, true) => Importance::Continuation,
            (false, false) => continue,
        };
        for &class in &terminal_classes[terminal.index()] {
            importance[to_usize(class)] = importance[to_usize(class)].max(rank as u32);
        }
    }
    let (_, is_operator) = corners.of(infixes(shortened, &operators), class_count);
    (tables.operators, tables.openings) = (members(&is_operator), members(&opens));
    tables.importance = importance;
    tables.keywords = keywords(grammar).into_iter().collect();
}

fn is_repetition(bnf: &Bnf, symbol: SymbolId) -> bool {
    matches!(bnf.roles[bnf.owner(symbol).index()], Role::Repetition(_))
}

fn wrapped(bnf: &Bnf, symbol: SymbolId) -> Option<TerminalId> {
    match (bnf.roles[symbol.index()], bnf.rules[symbol.index()].first().map(|items| &items[..])) {
        (Role::Wrapper, Some(&[Item::Terminal(terminal)])) => Some(terminal),
        _ => None,
    }
}

/// Whether it is one thing as a reader sees it, and not a class.
fn is_literal(grammar: &Grammar, bnf: &Bnf, tables: &OwnedTables, terminal: TerminalId) -> bool {
    match &bnf.terminals[terminal.index()] {
        Terminal::Codes(_) if grammar.has_tokens() => {
            let text = tables.terminal_texts.view().get(terminal.0);
            text.ends_with(['\'', '"', 'i']) && !text.contains("'..=")
        }
        letter if is_letter(letter) => true,
        Terminal::Codes(ranges) => matches!(ranges[..], [(low, high)] if low == high),
        Terminal::Words { words, is_negated } => words.len() == 1 && !is_negated,
        Terminal::AnyToken => false,
        _ => true,
    }
}

fn is_letter(terminal: &Terminal) -> bool {
    letter(terminal).is_some()
}

/// The letter that a terminal is, in lower case if it is both.
fn letter(terminal: &Terminal) -> Option<char> {
    let Terminal::Codes(ranges) = terminal else { return None };
    let last = char::from_u32(ranges.last()?.1).filter(|&c| c.is_alphabetic() || c == '_')?;
    [false, true]
        .iter()
        .any(|&caseless| *terminal == Terminal::code(last.into(), caseless))
        .then_some(last)
}

/// By symbol: whether it is a literal, or a prefix that begins with one.
fn openings(bnf: &Bnf, is_literal: &dyn Fn(TerminalId) -> bool) -> Vec<bool> {
    let (mut begins, mut literals) = (vec![Vec::new(); bnf.rules.len()], Vec::new());
    for (head, items) in bnf.all_rules() {
        let is_prefix = bnf.owner(head) != head && !is_repetition(bnf, head);
        match items.first() {
            Some(&Item::Terminal(terminal)) if is_prefix || wrapped(bnf, head).is_some() => {
                literals.extend(is_literal(terminal).then_some(head));
            }
            Some(Item::Symbol(first)) if is_prefix => begins[first.index()].push(head.0),
            _ => {}
        }
    }
    reachable(&begins, literals)
}

/// `candidates` are prefixes `E x`, each with its `x`. Gives the `x` of each rule `E -> E x E`.
fn infixes(bnf: &Bnf, candidates: &[(SymbolId, SymbolId)]) -> Vec<SymbolId> {
    let mut is_before_operand = vec![false; bnf.rules.len()];
    for (head, items) in bnf.all_rules() {
        if let &[Item::Symbol(left), Item::Symbol(right)] = items
            && bnf.roles[right.index()] == Role::Named
        {
            is_before_operand[left.index()] |= bnf.variant(right) == bnf.variant(bnf.owner(head));
        }
    }
    candidates.iter().filter(|pair| is_before_operand[pair.0.index()]).map(|pair| pair.1).collect()
}

/// The literals that are words, in a grammar of text.
fn keywords(grammar: &Grammar) -> Vec<String> {
    let mut seen = crate::support::interner::Interner::default();
    let literals = grammar.exprs.iter().filter_map(|expr| match &expr.kind {
        ExprKind::Terminals(terminals) if terminals.len() >= 3 => {
            terminals.iter().map(letter).collect()
        }
        _ => None,
    });
    let is_new = |word: &String| seen.intern(&word.chars().map(u32::from).collect::<Vec<_>>()).1;
    literals.filter(|_| grammar.options.alphabet == AlphabetKind::Text).filter(is_new).collect()
}
