//! Replaces groups, repetitions and lists with helper symbols that add no ambiguity, and each use
//! of a rule with parameters with an instance of it.
//!
//! ```text
//! (a | b)   G -> a | b
//! x*        R -> () | R x
//! x{2,}     R -> x x | R x
//! x{1,4}    R -> x | x x | P2 x | P3 x;  P2 -> x x;  P3 -> P2 x
//! x* % s    G -> () | x (s x)*
//! x+ %% s   G -> x (s x)* s?
//! !x        N -> ()
//! ```
//!
//! Repetitions grow to the left, which the recognizer reads in constant work for each round.

mod growth;
mod instances;
mod languages;
mod regular;

use std::collections::HashMap;
use std::mem::take;

use cyk_runtime::__private::{Item, SymbolId, TerminalId, to_u32};

use crate::bnf::{Bnf, Role};
use crate::model::{Alternative, ExprId, ExprKind, Grammar, Terminal};
use crate::resolve::Scope;
use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::limits;
use instances::{Context, Instances};

/// The nonterminals, without any rules. This is also what stands in for a grammar with errors.
pub(crate) fn outline(scope: &Scope<'_>) -> Bnf {
    let count = scope.nonterminals.len();
    let mut roles = vec![Role::Named; count];
    roles.push(Role::Start);
    let new_start = SymbolId(to_u32(count));
    Bnf {
        roles,
        rules: vec![Vec::new(); count + 1],
        origins: Vec::new(),
        terminals: Vec::new(),
        starts: Vec::new(),
        new_start,
    }
}

/// Each node and group gets one rule for each of its alternatives, in order. So does the variant
/// of a rule with parameters, for the lints: there each parameter is an unknown symbol.
pub(crate) fn lower(grammar: &Grammar, scope: &Scope<'_>, report: &mut Report) -> Option<Bnf> {
    let mut lowering = Lowering {
        grammar,
        scope,
        has_tokens: grammar.has_tokens(),
        bnf: outline(scope),
        lowered: vec![Vec::new(); grammar.exprs.len()],
        terminal_ids: HashMap::new(),
        instances: Instances::new(grammar, scope, report),
        size: 0,
    };
    report.recover(lowering.nodes())?;
    lowering.regular_operations(report);
    lowering.bnf.starts = starts(grammar, scope);
    Some(lowering.bnf)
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

struct Lowering<'a> {
    grammar: &'a Grammar,
    scope: &'a Scope<'a>,
    has_tokens: bool,
    bnf: Bnf,
    /// By expression: what stands for it, until whatever holds it takes that.
    lowered: Vec<Vec<Item>>,
    terminal_ids: HashMap<Terminal, TerminalId>,
    instances: Instances,
    /// The symbols so far. Each becomes about one rule once the rules are shortened.
    size: usize,
}

impl Lowering<'_> {
    fn nodes(&mut self) -> Result<(), Diagnostic> {
        for variant in (0..to_u32(self.scope.nonterminals.len())).map(SymbolId) {
            self.node(Context::of_variant(variant))?;
        }
        while let Some(instance) = self.instances.next_waiting() {
            self.node(instance)?;
        }
        Ok(())
    }

    fn node(&mut self, mut context: Context) -> Result<(), Diagnostic> {
        let (grammar, variant) = (self.grammar, self.bnf.variant(context.node));
        for alternative in &self.scope.nonterminals[variant.index()].alternatives {
            for id in grammar.exprs_within(alternative) {
                self.lowered[id.0] = self.expr(id, &mut context)?;
                self.instances.describe(id, grammar, self.scope, &context);
                self.size += self.lowered[id.0].len();
                let what = "with its strings and repetitions written out, the grammar";
                limits::RULES
                    .check(self.size)
                    .map_err(|limit| limit.exceeded(grammar.exprs[id.0].location, what))?;
            }
            let items = self.sequence(alternative);
            self.bnf.rules[context.node.index()].push(items);
        }
        Ok(())
    }

    fn expr(&mut self, id: ExprId, context: &mut Context) -> Result<Vec<Item>, Diagnostic> {
        let kind = &self.grammar.exprs[id.0].kind;
        let symbol = match kind {
            ExprKind::Terminals(terminals) => return Ok(self.literal(id, terminals)),
            ExprKind::Class(terminal) => {
                return Ok(self.literal(id, std::slice::from_ref(terminal)));
            }
            ExprKind::Name(name) => {
                self.scope.find(name).filter(|&symbol| !self.instances.is_template(symbol))
            }
            ExprKind::Invalid(_) => None,
            &ExprKind::Parameter(index) => Some(context.parameter(index, id, &mut self.bnf)),
            ExprKind::Application { .. } => {
                let groups: Vec<_> = kind.parts().iter().map(|&part| self.symbol(part)).collect();
                self.instances.apply(id, &groups, context, self.grammar, &mut self.bnf)?
            }
            ExprKind::Group(alternatives) => {
                let rules =
                    alternatives.iter().map(|alternative| self.sequence(alternative)).collect();
                Some(self.bnf.add_symbol(Role::Group(id), rules))
            }
            &ExprKind::Repeat { item, min, max, .. } => {
                let round = take(&mut self.lowered[item.0]);
                Some(self.repetition(id, (item, round), min, max))
            }
            &ExprKind::List { item, min, max, separator, allows_trailing } => {
                let (mut items, between) =
                    (take(&mut self.lowered[item.0]), take(&mut self.lowered[separator.0]));
                let (round, further) = ([&between[..], &items].concat(), |n: usize| n.max(1) - 1);
                let rest = self.repetition(id, (id, round), further(min), max.map(further));
                items.push(Item::Symbol(rest));
                if allows_trailing {
                    items.push(Item::Symbol(self.repetition(id, (separator, between), 0, Some(1))));
                }
                let rules = [(min == 0).then(Vec::new), (max != Some(0)).then_some(items)];
                Some(self.bnf.add_symbol(Role::Group(id), rules.into_iter().flatten().collect()))
            }
            ExprKind::Not(_) => Some(self.operation(Role::Not(id), kind, vec![Vec::new()])),
            // These get their rules from an automaton, once their operands have theirs.
            ExprKind::Difference { .. } | ExprKind::Until(_) => {
                Some(self.operation(Role::Unknown(id), kind, Vec::new()))
            }
        };
        let symbol = symbol.unwrap_or_else(|| self.bnf.add_symbol(Role::Unknown(id), Vec::new()));
        Ok(vec![Item::Symbol(symbol)])
    }

    fn sequence(&mut self, alternative: &Alternative) -> Vec<Item> {
        alternative.items.iter().flat_map(|item| take(&mut self.lowered[item.0])).collect()
    }

    /// Takes what stands for an expression, as one symbol.
    fn symbol(&mut self, id: ExprId) -> SymbolId {
        match take(&mut self.lowered[id.0])[..] {
            [Item::Symbol(only)] => only,
            ref others => self.bnf.add_symbol(Role::Group(id), vec![others.to_vec()]),
        }
    }

    fn operation(&mut self, role: Role, kind: &ExprKind, rules: Vec<Vec<Item>>) -> SymbolId {
        let operands = kind.parts().iter().map(|&part| self.symbol(part)).collect();
        let symbol = self.bnf.add_symbol(role, rules);
        self.bnf.origin_mut(symbol).operands = operands;
        symbol
    }

    fn literal(&mut self, id: ExprId, terminals: &[Terminal]) -> Vec<Item> {
        let items: Vec<Item> = terminals.iter().map(|terminal| self.terminal(terminal)).collect();
        if !self.has_tokens || items.is_empty() {
            return items;
        }
        self.size += items.len();
        vec![Item::Symbol(self.bnf.add_symbol(Role::Literal(id), vec![items]))]
    }

    fn terminal(&mut self, terminal: &Terminal) -> Item {
        Item::Terminal(*self.terminal_ids.entry(terminal.clone()).or_insert_with(|| {
            self.bnf.terminals.push(terminal.clone());
            TerminalId(to_u32(self.bnf.terminals.len() - 1))
        }))
    }

    /// `round` is what is repeated, and the expression for its group if it needs one.
    fn repetition(
        &mut self,
        id: ExprId,
        round: (ExprId, Vec<Item>),
        min: usize,
        max: Option<usize>,
    ) -> SymbolId {
        let round = match round.1[..] {
            [only] => only,
            _ => Item::Symbol(self.bnf.add_symbol(Role::Group(round.0), vec![round.1])),
        };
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
