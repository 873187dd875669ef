//! Replaces groups and repetitions with helper symbols that add no ambiguity.
//!
//! ```text
//! (a | b)   G -> a | b
//! x*        R -> () | R x
//! x{2,}     R -> x x | R x
//! x{1,4}    R -> x | x x | P2 x | P3 x;  P2 -> x x;  P3 -> P2 x
//! ```
//!
//! Repetitions grow to the left, which the recognizer reads in constant work for each round.

use std::collections::HashMap;

use cyk_runtime::__private::{Item, SymbolId, TerminalId, narrow};

use crate::bnf::{Bnf, Role};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::model::{Alternative, ExprId, ExprKind, Grammar, Terminal};
use crate::resolve::Scope;

/// The nonterminals, without any rules. This is also what stands in for a grammar with errors.
pub(crate) fn outline(scope: &Scope<'_>) -> Bnf {
    let count = scope.nonterminals.len();
    let mut roles = vec![Role::Named; count];
    roles.push(Role::Start);
    let new_start = SymbolId(narrow(count));
    Bnf {
        roles,
        rules: vec![Vec::new(); count + 1],
        terminals: Vec::new(),
        starts: Vec::new(),
        new_start,
    }
}

/// Each nonterminal and group gets one rule for each of its alternatives, in order.
pub(crate) fn lower(grammar: &Grammar, scope: &Scope<'_>) -> Result<Bnf, Diagnostic> {
    let lowered = vec![Vec::new(); grammar.exprs.len()];
    let mut lowering =
        Lowering { bnf: outline(scope), lowered, terminal_ids: HashMap::new(), size: 0 };
    for (index, nonterminal) in scope.nonterminals.iter().enumerate() {
        for alternative in &nonterminal.alternatives {
            for id in grammar.exprs_within(alternative) {
                lowering.lowered[id.0] = lowering.expr(id, grammar, scope);
                lowering.size += lowering.lowered[id.0].len();
                let what = "with its strings and repetitions written out, the grammar";
                limits::RULES
                    .check(lowering.size)
                    .map_err(|limit| limit.exceeded(grammar.exprs[id.0].location, what))?;
            }
            let items = lowering.sequence(alternative);
            lowering.bnf.rules[index].push(items);
        }
    }
    lowering.bnf.starts = starts(grammar, scope);
    Ok(lowering.bnf)
}

fn starts(grammar: &Grammar, scope: &Scope<'_>) -> Vec<SymbolId> {
    let options = &grammar.options;
    let names =
        if options.starts.is_empty() { options.file_start.as_slice() } else { &options.starts };
    if names.is_empty() {
        return scope.nonterminals.first().map(|_| SymbolId(0)).into_iter().collect();
    }
    let mut is_listed = vec![false; scope.nonterminals.len()];
    let found = names.iter().filter_map(|name| scope.find(name));
    found.filter(|symbol| !std::mem::replace(&mut is_listed[symbol.index()], true)).collect()
}

struct Lowering {
    bnf: Bnf,
    /// By expression: what stands for it, until whatever holds it takes that.
    lowered: Vec<Vec<Item>>,
    terminal_ids: HashMap<Terminal, TerminalId>,
    /// The symbols so far. Each becomes about one rule once the rules are shortened.
    size: usize,
}

impl Lowering {
    fn expr(&mut self, id: ExprId, grammar: &Grammar, scope: &Scope<'_>) -> Vec<Item> {
        let symbol = match &grammar.exprs[id.0].kind {
            ExprKind::Terminals(terminals) => {
                return terminals.iter().map(|terminal| self.terminal(terminal)).collect();
            }
            ExprKind::Name(name) => scope
                .find(name)
                .unwrap_or_else(|| self.bnf.add_symbol(Role::Unknown(id), Vec::new())),
            ExprKind::Class(terminal) => return vec![self.terminal(terminal)],
            ExprKind::Invalid(_)
            | ExprKind::Parameter(_)
            | ExprKind::Application { .. }
            | ExprKind::List { .. }
            | ExprKind::Not(_)
            | ExprKind::Difference { .. }
            | ExprKind::Until(_) => self.bnf.add_symbol(Role::Unknown(id), Vec::new()),
            ExprKind::Group(alternatives) => {
                let rules =
                    alternatives.iter().map(|alternative| self.sequence(alternative)).collect();
                self.bnf.add_symbol(Role::Group(id), rules)
            }
            &ExprKind::Repeat { item, min, max, .. } => {
                let round = match std::mem::take(&mut self.lowered[item.0])[..] {
                    [only] => only,
                    ref several => {
                        Item::Symbol(self.bnf.add_symbol(Role::Group(item), vec![several.to_vec()]))
                    }
                };
                self.repetition(id, round, min, max)
            }
        };
        vec![Item::Symbol(symbol)]
    }

    fn sequence(&mut self, alternative: &Alternative) -> Vec<Item> {
        alternative
            .items
            .iter()
            .flat_map(|item| std::mem::take(&mut self.lowered[item.0]))
            .collect()
    }

    fn terminal(&mut self, terminal: &Terminal) -> Item {
        Item::Terminal(*self.terminal_ids.entry(terminal.clone()).or_insert_with(|| {
            self.bnf.terminals.push(terminal.clone());
            TerminalId(narrow(self.bnf.terminals.len() - 1))
        }))
    }

    fn repetition(&mut self, id: ExprId, round: Item, min: usize, max: Option<usize>) -> SymbolId {
        let symbol = self.bnf.add_symbol(Role::Repetition(id), Vec::new());
        let (mut rules, mut rounds) = (Vec::new(), Vec::new());
        for count in 0..=max.unwrap_or(min) {
            if rounds.len() == 2 {
                rounds =
                    vec![Item::Symbol(self.bnf.add_symbol(Role::Prefix(symbol), vec![rounds]))];
            }
            rounds.extend((count > 0).then_some(round));
            rules.extend((count >= min).then(|| rounds.clone()));
        }
        rules.extend(max.is_none().then(|| vec![Item::Symbol(symbol), round]));
        self.size += rules.len() + max.unwrap_or(min).saturating_sub(2);
        self.bnf.rules[symbol.index()] = rules;
        symbol
    }
}
