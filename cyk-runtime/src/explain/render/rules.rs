//! Writes rules in the macro's notation, so that the macro could read them back.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::{self, Write};

use crate::tables::{Body, Fact, SymbolId, Tables, TerminalId};

/// One symbol of a right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    /// A nonterminal.
    Symbol(SymbolId),
    /// A terminal.
    Terminal(TerminalId),
}

/// Writes the rules that `start` can reach, given the right sides of every symbol.
pub fn write_rules(
    tables: &Tables<'_>,
    start: SymbolId,
    rules: &[Vec<Vec<Item>>],
    out: &mut dyn Write,
) -> fmt::Result {
    if !tables.terminal_type.is_empty() {
        writeln!(out, "#![terminals({})]", tables.terminal_type)?;
    }
    // A grammar with a lexer has more to print before its rules and after them.
    let (preamble, postamble) = if tables.has_lexer() {
        (tables.token_notation.get(0), tables.token_notation.get(1))
    } else {
        ("", "")
    };
    out.write_str(preamble)?;
    if rules[start.index()].is_empty() {
        // The notation has no empty list of alternatives, so the empty language gets a rule that
        // never ends.
        let endless = symbol_name(tables, SymbolId(start.0 + 1));
        let start = symbol_name(tables, start);
        writeln!(out, "#![allow(unproductive)]\n{start} -> {endless} {endless};")?;
        return write!(out, "{endless} -> {endless} {endless};\n{postamble}");
    }
    for head in reachable(start, rules) {
        // A token rule is a terminal here, and keeps its own definition.
        let is_token = head.0 < tables.names.len() && tables.is_token_rule(head);
        if !is_token {
            write_rule(tables, head, &rules[head.index()], out)?;
        }
    }
    out.write_str(postamble)
}

/// Writes one line with all the alternatives of a symbol.
fn write_rule(
    tables: &Tables<'_>,
    head: SymbolId,
    alternatives: &[Vec<Item>],
    out: &mut dyn Write,
) -> fmt::Result {
    write!(out, "{} ->", symbol_name(tables, head))?;
    for (index, items) in alternatives.iter().enumerate() {
        if index > 0 {
            out.write_str(" |")?;
        }
        if items.is_empty() {
            out.write_str(" ()")?;
        }
        for &item in items {
            match item {
                Item::Symbol(symbol) => write!(out, " {}", symbol_name(tables, symbol))?,
                Item::Terminal(terminal) => {
                    write!(out, " {}", tables.terminal_texts.get(terminal.0))?
                }
            }
        }
    }
    out.write_str(";\n")
}

/// Returns an identifier for a symbol. The user's nonterminals keep their own, and the symbols that
/// the macro added are numbered. A copy of a nonterminal has that nonterminal's name in front.
fn symbol_name(tables: &Tables<'_>, symbol: SymbolId) -> String {
    match symbol.0.checked_sub(tables.names.len()) {
        None => String::from(tables.identifier(symbol)),
        Some(number) if tables.is_named(symbol) => {
            let variant = tables.identifier(tables.nonterminal(symbol));
            format!("{variant}_{}{number}", tables.helper_prefix)
        }
        Some(number) => format!("{}{number}", tables.helper_prefix),
    }
}

/// Returns `start`, and then the other symbols that it reaches in ascending order.
fn reachable(start: SymbolId, rules: &[Vec<Vec<Item>>]) -> Vec<SymbolId> {
    let mut is_reached = vec![false; rules.len()];
    is_reached[start.index()] = true;
    let mut reached = vec![start];
    let mut explored = 0;
    while let Some(&head) = reached.get(explored) {
        explored += 1;
        for items in &rules[head.index()] {
            for &item in items {
                if let Item::Symbol(symbol) = item
                    && !is_reached[symbol.index()]
                {
                    is_reached[symbol.index()] = true;
                    reached.push(symbol);
                }
            }
        }
    }
    reached[1..].sort_unstable();
    reached
}

/// Writes the normal form for `start`, under the name of the new start symbol.
pub(crate) fn write_normal_form(
    tables: &Tables<'_>,
    start: SymbolId,
    out: &mut dyn Write,
) -> fmt::Result {
    let mut rules = Vec::new();
    for bodies in &tables.normal_rules() {
        let mut alternatives = Vec::new();
        for &body in bodies {
            alternatives.push(match body {
                Body::Empty => Vec::new(),
                Body::Terminal(terminal) => vec![Item::Terminal(terminal)],
                Body::Unit(child) => vec![Item::Symbol(child)],
                Body::Binary(left, right) => vec![Item::Symbol(left), Item::Symbol(right)],
            });
        }
        rules.push(alternatives);
    }
    let new_start = SymbolId(tables.start);
    rules[new_start.index()] = rules[start.index()].clone();
    if tables.is(start, Fact::Nullable) {
        rules[new_start.index()].push(Vec::new());
    }
    write_rules(tables, new_start, &rules, out)
}
