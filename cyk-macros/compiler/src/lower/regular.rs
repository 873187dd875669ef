//! Gives `x - y` and `Until<x>` their rules: a minimal automaton, as a repetition whose prefixes
//! are its states.
//!
//! ```text
//! Until<"*/">   R -> P1 '/';  P0 -> [^'*'] | P0 [^'*'] | P1 [^'*' | '/'];  P1 -> '*' | P0 '*' | P1 '*'
//! ```

use cyk_runtime::__private::{AlphabetKind, Components, Item, SymbolId, to_usize};

use super::Lowering;
use super::languages::{Fault, Languages};
use crate::bnf::{Role, reachable};
use crate::finite::{Dfa, Label};
use crate::model::{ExprId, ExprKind, Terminal};
use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::limits;

impl Lowering<'_> {
    /// An operation with a mistake stays an unknown symbol.
    pub(super) fn regular_operations(&mut self, report: &mut Report) {
        let operations = self.bnf.symbols().filter(|&symbol| self.as_operation(symbol).is_some());
        let operations: Vec<SymbolId> = operations.collect();
        if operations.is_empty() {
            return;
        }
        let graph = self.bnf.mentions();
        let is_needed = reachable(&graph, operations);
        let mut languages = Languages::new(&self.bnf, &is_needed, self.grammar.options.alphabet);
        let mut reported = Vec::new();
        for component in Components::of(&graph).iter().filter(|c| is_needed[to_usize(c.nodes[0])]) {
            let members = || component.nodes.iter().map(|&node| SymbolId(node));
            let node = members().find(|member| self.bnf.roles[member.index()] == Role::Named);
            let recursion = node.filter(|_| component.is_cyclic);
            if let Some(node) = recursion {
                members().for_each(|member| languages.fail(member, Fault::Recursion(node)));
            }
            for symbol in members() {
                if let Some(id) = self.as_operation(symbol)
                    && let Err(fault) = self.operation_rules(symbol, id, &mut languages)
                {
                    if !reported.contains(&id)
                        && let Some(error) = self.describe(id, &fault)
                    {
                        reported.push(id);
                        report.error(error);
                    }
                    if let Fault::TooLarge = fault {
                        return;
                    }
                }
                if recursion.is_none() && self.bnf.owner(symbol) == symbol {
                    languages.learn(symbol, &self.bnf, self.grammar);
                }
            }
        }
    }

    fn as_operation(&self, symbol: SymbolId) -> Option<ExprId> {
        let Role::Unknown(id) = self.bnf.roles[symbol.index()] else { return None };
        (!self.bnf.operands(symbol).is_empty()).then_some(id)
    }

    fn operation_rules(
        &mut self,
        symbol: SymbolId,
        id: ExprId,
        languages: &mut Languages,
    ) -> Result<(), Fault> {
        if !matches!(self.grammar.options.alphabet, AlphabetKind::Text | AlphabetKind::Bytes) {
            return Err(Fault::Alphabet);
        }
        let (Dfa { edges, .. }, ends) = match *self.bnf.operands(symbol) {
            [kept, removed] => languages.difference(kept, removed)?,
            ref operands => languages.until(operands[0])?,
        };
        self.bnf.roles[symbol.index()] = Role::Repetition(id);
        // A state where every word ends needs no prefix.
        let mut heads = vec![None; edges.len()];
        for &(_, state) in edges.iter().flatten() {
            let is_last =
                edges[to_usize(state)].is_empty() && ends[to_usize(state)] == Some(Vec::new());
            heads[to_usize(state)].get_or_insert_with(|| match is_last {
                true => symbol,
                false => self.bnf.add_symbol(Role::Prefix(symbol), Vec::new()),
            });
        }
        for (state, (edges, end)) in edges.iter().zip(&ends).enumerate() {
            let mut steps: Vec<(Option<SymbolId>, Vec<Label>)> = Vec::new();
            for &(class, to) in edges {
                match steps.iter_mut().find(|step| step.0 == heads[to_usize(to)]) {
                    Some(step) => step.1.push(class),
                    None => steps.push((heads[to_usize(to)], vec![class])),
                }
            }
            let mut rules: Vec<(SymbolId, Option<Item>)> = Vec::new();
            for (head, classes) in steps {
                rules.push((head.unwrap_or(symbol), Some(self.classes(classes, languages))));
            }
            if let Some(blocked) = end.as_ref().filter(|_| heads[state] != Some(symbol)) {
                let not = (!blocked.is_empty()).then(|| self.not(id, blocked.clone(), languages));
                rules.push((symbol, not));
            }
            let from_start = (state == 0).then_some(None);
            for before in from_start.into_iter().chain(heads[state].map(Some)) {
                for &(head, item) in &rules {
                    let items = before.map(Item::Symbol).into_iter().chain(item).collect();
                    self.bnf.rules[head.index()].push(items);
                }
            }
        }
        Ok(())
    }

    fn classes(&mut self, classes: Vec<Label>, languages: &mut Languages) -> Item {
        let item = self.terminal(&Terminal::codes(languages.ranges_of(&classes)));
        if let Item::Terminal(terminal) = item {
            languages.set_classes(terminal, classes);
        }
        item
    }

    fn not(&mut self, id: ExprId, blocked: Vec<Label>, languages: &mut Languages) -> Item {
        let rules = vec![vec![self.classes(blocked, languages)]];
        let operand = self.bnf.add_symbol(Role::Group(id), rules);
        let not = self.bnf.add_symbol(Role::Not(id), vec![Vec::new()]);
        self.bnf.origin_mut(not).operands = vec![operand];
        languages.learn(not, &self.bnf, self.grammar);
        Item::Symbol(not)
    }

    fn describe(&self, id: ExprId, fault: &Fault) -> Option<Diagnostic> {
        let whole = &self.grammar.exprs[id.0];
        let parts = whole.kind.parts();
        let [x, y] = [0, parts.len() - 1].map(|part| &self.grammar.exprs[parts[part].0].text);
        let is_until = matches!(whole.kind, ExprKind::Until(_));
        let operator = if is_until { "Until" } else { "-" };
        let error = |message: String| Diagnostic::new(whole.location, message);
        Some(match fault {
            Fault::Unknown => return None,
            Fault::Lookahead(error) => error.clone(),
            Fault::Alphabet => error(format!(
                "`{operator}` needs a grammar of characters or bytes"
            ))
            .help(match is_until {
                true => format!("if the end is one symbol, write `(!{x} [_])* {x}`"),
                false => format!("if `{y}` is one symbol, write `!{y} {x}`"),
            }),
            &Fault::Recursion(node) => {
                let name = &self.scope.nonterminals[self.bnf.variant(node).index()].name.text;
                error(format!("`{operator}` cannot be applied to `{name}`, which is recursive"))
                    .help(format!("write `{name}` with `*` or `+`, if it needs no nesting"))
            }
            Fault::TooLarge => limits::EXPANSION_STEPS
                .exceeded(whole.location, &format!("building the automaton for `{operator}`"))
                .help("use smaller counts in the repetitions of its operands"),
            Fault::RemovesNothing => error(format!("`{}` removes nothing", whole.text))
                .note(format!("`{x}` matches nothing that `{y}` matches as a whole"))
                .help(format!("write `{x}` alone, or `'-'` to match that character")),
            Fault::MatchesNothing if is_until => error(format!("`{}` never ends", whole.text))
                .help(format!("`{x}` matches nothing: give it an end that can be found")),
            Fault::MatchesNothing => error(format!("`{}` removes everything", whole.text))
                .note(format!("`{y}` matches all that `{x}` does"))
                .help("what is removed comes after the `-`"),
            Fault::EndsAtOnce => error(format!("`{}` ends before it reads anything", whole.text))
                .help(format!("make `{x}` match at least one symbol")),
            Fault::NeedsFollower => {
                error(format!("`{}` would keep some words only before certain symbols", whole.text))
                    .note(format!("`{y}` ends with a `!` that `{x}` lacks"))
                    .help(format!("end `{x}` with the same `!`, or neither"))
            }
        })
    }
}
