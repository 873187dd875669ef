//! Gives plain rules to the *operations*, `x - y` and `Until<x>`.
//!
//! Each is computed as a minimal DFA, which is then written as a left-linear grammar in the usual
//! way. A state becomes a *prefix*, a symbol that derives the words that lead to that state. An
//! edge from `p` to `q` on `c` becomes the rule `Q -> P c`, and also `Q -> c` if `p` is the start
//! state. The rules are unambiguous because the automaton is deterministic.
//!
//! ```text
//! Until<"*/">     R  -> P1 '/';
//!                 P0 -> [^'*'] | P0 [^'*'] | P1 [^'*' | '/'];
//!                 P1 -> '*' | P0 '*' | P1 '*';
//! ```
//!
//! Later stages see the result as a repetition whose rounds are single characters.

use cyk_runtime::__private::{AlphabetKind, Components, Item, SymbolId, to_usize};

use super::expressions::Lowering;
use super::faults::Fault;
use super::languages::{Language, Languages};
use crate::bnf::{Role, reachable};
use crate::finite::{Label, State};
use crate::model::{ExprId, Terminal};
use crate::support::diagnostic::Report;

/// A way to go on from a state of the automaton. It becomes the rule `head -> prefix last`.
struct Continuation {
    head: SymbolId,
    /// A terminal for an edge. For the end of a word it is a `!x`, or nothing.
    last: Option<Item>,
}

impl Lowering<'_> {
    /// Gives rules to every operation. One with a mistake is reported, and stays an unknown symbol.
    pub(super) fn lower_operations(&mut self, report: &mut Report) {
        let mut operations = Vec::new();
        for symbol in self.bnf.symbols() {
            if self.as_operation(symbol).is_some() {
                operations.push(symbol);
            }
        }
        if operations.is_empty() {
            return;
        }
        let graph = self.bnf.mentions();
        let is_needed = reachable(&graph, operations);
        let mut languages = Languages::new(&self.bnf, &is_needed, self.grammar.options.alphabet);
        // An operation in a rule with parameters has a symbol in each instance, but one message.
        let mut reported = Vec::new();
        // A component comes after those that it uses, so operands come before their operations.
        for component in Components::of(&graph).iter() {
            if !is_needed[to_usize(component.nodes[0])] {
                continue;
            }
            let is_recursive =
                component.is_cyclic && self.refuse_recursion(component.nodes, &mut languages);
            for &member in component.nodes {
                let symbol = SymbolId(member);
                if let Some(id) = self.as_operation(symbol)
                    && let Err(fault) = self.lower_operation(symbol, id, &mut languages)
                {
                    if !reported.contains(&id)
                        && let Some(error) =
                            fault.diagnostic(id, self.grammar, self.scope, &self.bnf)
                    {
                        reported.push(id);
                        report.error(error);
                    }
                    if let Fault::TooLarge = fault {
                        return;
                    }
                }
                // A prefix needs no automaton, as it is a state in that of its owner.
                if !is_recursive && self.bnf.owner(symbol) == symbol {
                    languages.add_symbol(symbol, &self.bnf, self.grammar);
                }
            }
        }
    }

    /// Returns the expression of an operation that has no rules yet.
    fn as_operation(&self, symbol: SymbolId) -> Option<ExprId> {
        match self.bnf.roles[symbol.index()] {
            Role::Unknown(id) if !self.bnf.operands(symbol).is_empty() => Some(id),
            _ => None,
        }
    }

    /// If a cycle passes through one of the user's rules, gives all its symbols a fault and returns
    /// `true`. Any other cycle is just the loop of a repetition.
    fn refuse_recursion(&self, cycle: &[u32], languages: &mut Languages) -> bool {
        let is_named = |&&member: &&u32| self.bnf.roles[to_usize(member)] == Role::Named;
        let Some(&rule) = cycle.iter().find(is_named) else { return false };
        for &member in cycle {
            languages.set_fault(SymbolId(member), Fault::Recursion(SymbolId(rule)));
        }
        true
    }

    /// Computes one operation, which is written as the expression `id`, and adds its rules.
    fn lower_operation(
        &mut self,
        operation: SymbolId,
        id: ExprId,
        languages: &mut Languages,
    ) -> Result<(), Fault> {
        if !matches!(self.grammar.options.alphabet, AlphabetKind::Text | AlphabetKind::Bytes) {
            return Err(Fault::Alphabet);
        }
        let language = match *self.bnf.operands(operation) {
            [kept, removed] => languages.difference(kept, removed)?,
            ref operands => languages.until(operands[0])?,
        };
        self.bnf.roles[operation.index()] = Role::Repetition(id);
        let prefixes = self.add_prefixes(operation, &language);

        for (state, edges) in language.edges.iter().enumerate() {
            let mut continuations = Vec::new();
            for (head, classes) in classes_by_target(edges, &prefixes) {
                let last = Some(self.terminal_for(classes, languages));
                continuations.push(Continuation { head, last });
            }
            if let Some(not_before) = &language.endings[state]
                && prefixes[state] != Some(operation)
            {
                let last = self.lookahead_for(id, not_before, languages);
                continuations.push(Continuation { head: operation, last });
            }
            // The empty word leads to the start state, so its rules also come without a prefix.
            if state == 0 {
                self.add_rules(None, &continuations);
            }
            if let Some(prefix) = prefixes[state] {
                self.add_rules(Some(prefix), &continuations);
            }
        }
        Ok(())
    }

    /// Returns, for each state that an edge leads to, the symbol for the words that lead there. If
    /// those words can only end, whatever follows, that is the operation itself and not a prefix.
    fn add_prefixes(&mut self, operation: SymbolId, language: &Language) -> Vec<Option<SymbolId>> {
        let mut prefixes = vec![None; language.edges.len()];
        for &(_, target) in language.edges.iter().flatten() {
            let target = to_usize(target);
            if prefixes[target].is_some() {
                continue;
            }
            let always_ends =
                language.edges[target].is_empty() && language.endings[target] == Some(Vec::new());
            prefixes[target] = Some(if always_ends {
                operation
            } else {
                self.bnf.add_symbol(Role::Prefix(operation), Vec::new())
            });
        }
        prefixes
    }

    fn add_rules(&mut self, prefix: Option<SymbolId>, continuations: &[Continuation]) {
        for continuation in continuations {
            let mut items = Vec::new();
            items.extend(prefix.map(Item::Symbol));
            items.extend(continuation.last);
            self.bnf.rules[continuation.head.index()].push(items);
        }
    }

    /// Returns the terminal that matches just these classes.
    fn terminal_for(&mut self, classes: Vec<Label>, languages: &mut Languages) -> Item {
        let terminal = self.terminal_id(&Terminal::codes(languages.ranges_of(&classes)));
        languages.set_classes(terminal, classes);
        Item::Terminal(terminal)
    }

    /// Adds a `!x` that forbids these classes, unless there are none.
    fn lookahead_for(
        &mut self,
        id: ExprId,
        forbidden: &[Label],
        languages: &mut Languages,
    ) -> Option<Item> {
        if forbidden.is_empty() {
            return None;
        }
        let terminal = self.terminal_for(forbidden.to_vec(), languages);
        let operand = self.bnf.add_symbol(Role::Group(id), vec![vec![terminal]]);
        let not = self.bnf.add_symbol(Role::Not(id), vec![Vec::new()]);
        self.bnf.origin_mut(not).operands = vec![operand];
        languages.add_symbol(not, &self.bnf, self.grammar);
        Some(Item::Symbol(not))
    }
}

/// Groups the classes of a state's edges by the symbol of their target, so that one rule can serve
/// each group.
fn classes_by_target(
    edges: &[(Label, State)],
    prefixes: &[Option<SymbolId>],
) -> Vec<(SymbolId, Vec<Label>)> {
    let mut groups: Vec<(SymbolId, Vec<Label>)> = Vec::new();
    for &(class, target) in edges {
        // Every target of an edge has a symbol.
        let Some(symbol) = prefixes[to_usize(target)] else { continue };
        match groups.iter_mut().find(|(known, _)| *known == symbol) {
            Some((_, classes)) => classes.push(class),
            None => groups.push((symbol, vec![class])),
        }
    }
    groups
}
