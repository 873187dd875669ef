//! Rules in the macro's notation, such that it reads them back.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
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
    let notation = |part| if tables.has_lexer() { tables.token_notation.get(part) } else { "" };
    out.write_str(notation(0))?;
    let name = |symbol: SymbolId| match symbol.0.checked_sub(tables.names.len()) {
        None => String::from(tables.identifier(symbol)),
        Some(number) if tables.is_named(symbol) => {
            let variant = tables.identifier(tables.nonterminal(symbol));
            alloc::format!("{variant}_{}{number}", tables.helper_prefix)
        }
        Some(helper) => alloc::format!("{}{helper}", tables.helper_prefix),
    };
    if rules[start.index()].is_empty() {
        // The notation has no empty list of alternatives, so the empty language gets a rule that
        // never ends.
        let (start, endless) = (name(start), name(SymbolId(start.0 + 1)));
        writeln!(out, "#![allow(unproductive)]\n{start} -> {endless} {endless};")?;
        return write!(out, "{endless} -> {endless} {endless};\n{}", notation(1));
    }
    // A token rule is a terminal here, and keeps its own definition.
    let is_token = |head: &SymbolId| head.0 < tables.names.len() && tables.is_token_rule(*head);
    for head in reachable(start, rules).into_iter().filter(|head| !is_token(head)) {
        write!(out, "{} ->", name(head))?;
        for (index, items) in rules[head.index()].iter().enumerate() {
            out.write_str(if index > 0 { " |" } else { "" })?;
            out.write_str(if items.is_empty() { " ()" } else { "" })?;
            for &item in items {
                match item {
                    Item::Symbol(symbol) => write!(out, " {}", name(symbol))?,
                    Item::Terminal(terminal) => {
                        write!(out, " {}", tables.terminal_texts.get(terminal.0))?;
                    }
                }
            }
        }
        out.write_str(";\n")?;
    }
    out.write_str(notation(1))
}

/// `start`, then the others in order.
fn reachable(start: SymbolId, rules: &[Vec<Vec<Item>>]) -> Vec<SymbolId> {
    let mut is_reached = vec![false; rules.len()];
    is_reached[start.index()] = true;
    let (mut reached, mut explored) = (vec![start], 0);
    while let Some(head) = reached.get(explored).copied() {
        explored += 1;
        for item in rules[head.index()].iter().flatten() {
            if let Item::Symbol(symbol) = *item
                && !core::mem::replace(&mut is_reached[symbol.index()], true)
            {
                reached.push(symbol);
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
    let items = |body: Body| match body {
        Body::Terminal(terminal) => vec![Item::Terminal(terminal)],
        _ => body.children().map(Item::Symbol).collect(),
    };
    let normal = tables.normal_rules().into_iter();
    let mut rules: Vec<Vec<_>> =
        normal.map(|bodies| bodies.into_iter().map(items).collect()).collect();
    let new_start = SymbolId(tables.start);
    rules[new_start.index()] = rules[start.index()].clone();
    rules[new_start.index()].extend(tables.is(start, Fact::Nullable).then(Vec::new));
    write_rules(tables, new_start, &rules, out)
}
