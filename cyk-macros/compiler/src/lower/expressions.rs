//! Lowers each expression to a sequence of items, and adds the helper symbols that it needs. The
//! parent module shows the rules for each form.
//!
//! Expressions are visited from the inside out, so nothing recurses. In `S -> 'a' B*;` the visit of
//! `B` leaves the item `B`. The visit of `B*` takes that item, adds `R -> () | R B` and leaves `R`.
//! The alternative then takes `'a'` and `R`.
//!
//! A *node* is a symbol that shows in trees: one of the user's nonterminals, or an instance of one.

use std::collections::HashMap;

use cyk_runtime::__private::{Item, SymbolId, TerminalId, to_u32};

use super::instances::{Context, Instances};
use crate::bnf::{Bnf, Role};
use crate::model::{Alternative, Brackets, ExprId, ExprKind, Grammar, Terminal};
use crate::resolve::Scope;
use crate::support::diagnostic::{Diagnostic, Report};
use crate::support::limits;

/// The plain grammar while it is being built.
pub(super) struct Lowering<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) scope: &'a Scope<'a>,
    pub(super) bnf: Bnf,
    has_tokens: bool,
    /// By expression: its items, from its own visit until the expression around it takes them.
    lowered: Vec<Vec<Item>>,
    terminal_ids: HashMap<Terminal, TerminalId>,
    instances: Instances,
    /// The number of items so far. Each becomes about one rule once the rules are shortened.
    size: usize,
}

/// How many rounds a repetition or a list allows. Without a `max` there may be any number.
#[derive(Clone, Copy)]
struct Bounds {
    min: usize,
    max: Option<usize>,
}

impl<'a> Lowering<'a> {
    /// Starts from `outline`, which has the nonterminals but no rules. It reports the uses of rules
    /// with parameters that would need endless instances.
    pub(super) fn new(
        grammar: &'a Grammar,
        scope: &'a Scope<'a>,
        outline: Bnf,
        report: &mut Report,
    ) -> Self {
        Self {
            grammar,
            scope,
            bnf: outline,
            has_tokens: grammar.has_tokens(),
            lowered: vec![Vec::new(); grammar.exprs.len()],
            terminal_ids: HashMap::new(),
            instances: Instances::new(grammar, scope, report),
            size: 0,
        }
    }

    /// Gives rules to the user's nonterminals, and then to every instance that is used.
    pub(super) fn lower_nodes(&mut self) -> Result<(), Diagnostic> {
        for nonterminal in 0..to_u32(self.scope.nonterminals.len()) {
            self.lower_node(Context::without_arguments(SymbolId(nonterminal)))?;
        }
        while let Some(instance) = self.instances.next_waiting() {
            self.lower_node(instance)?;
        }
        Ok(())
    }

    fn lower_node(&mut self, mut context: Context) -> Result<(), Diagnostic> {
        let grammar = self.grammar;
        let nonterminal = &self.scope.nonterminals[self.bnf.variant(context.node).index()];
        for alternative in &nonterminal.alternatives {
            for id in grammar.exprs_within(alternative) {
                self.lowered[id.0] = self.lower_expr(id, &mut context)?;
                self.instances.record_form(id, grammar, self.scope, &context);
                self.size += self.lowered[id.0].len();
                let what = "with its strings and repetitions written out, the grammar";
                limits::RULES
                    .check(self.size)
                    .map_err(|limit| limit.exceeded(grammar.exprs[id.0].location, what))?;
            }
            let items = self.take_sequence(alternative);
            self.bnf.rules[context.node.index()].push(items);
        }
        Ok(())
    }

    /// Returns the items for an expression whose parts have been lowered.
    fn lower_expr(&mut self, id: ExprId, context: &mut Context) -> Result<Vec<Item>, Diagnostic> {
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
                let arguments = self.take_parts(kind);
                self.instances.apply(id, &arguments, context, self.grammar, &mut self.bnf)?
            }
            ExprKind::Group(alternatives) => {
                let mut rules = Vec::new();
                for alternative in alternatives {
                    rules.push(self.take_sequence(alternative));
                }
                Some(self.bnf.add_symbol(Role::Group(id), rules))
            }
            &ExprKind::Repeat { item, min, max, .. } => {
                let items = self.take_items(item);
                let round = self.single_item(item, items);
                Some(self.repetition(id, round, Bounds { min, max }))
            }
            &ExprKind::List { item, min, max, separator, allows_trailing } => {
                Some(self.list(id, item, separator, Bounds { min, max }, allows_trailing))
            }
            ExprKind::Not(_) => Some(self.with_operands(Role::Not(id), kind, vec![Vec::new()])),
            ExprKind::Nested(brackets) => Some(self.nested(id, brackets)?),
            // These get their rules from an automaton, once their operands have theirs.
            ExprKind::Difference { .. } | ExprKind::Until(_) => {
                Some(self.with_operands(Role::Unknown(id), kind, Vec::new()))
            }
        };
        // There is no symbol for a mistake, or for a use that depends on an open parameter.
        let symbol = symbol.unwrap_or_else(|| self.bnf.add_symbol(Role::Unknown(id), Vec::new()));
        Ok(vec![Item::Symbol(symbol)])
    }

    /// Takes the items of an expression that has been lowered.
    fn take_items(&mut self, id: ExprId) -> Vec<Item> {
        std::mem::take(&mut self.lowered[id.0])
    }

    /// Takes the items of all the expressions in an alternative, as one right side.
    fn take_sequence(&mut self, alternative: &Alternative) -> Vec<Item> {
        let mut items = Vec::new();
        for &id in &alternative.items {
            items.append(&mut self.take_items(id));
        }
        items
    }

    /// Takes the items of each part of an expression as one symbol, which is a new group unless
    /// the part is a single symbol already.
    fn take_parts(&mut self, kind: &ExprKind) -> Vec<SymbolId> {
        let mut symbols = Vec::new();
        for part in kind.parts() {
            let items = self.take_items(part);
            symbols.push(match items[..] {
                [Item::Symbol(only)] => only,
                _ => self.bnf.add_symbol(Role::Group(part), vec![items]),
            });
        }
        symbols
    }

    /// Returns the only one of `items`, or else a new group of them for the expression `id`.
    fn single_item(&mut self, id: ExprId, items: Vec<Item>) -> Item {
        match items[..] {
            [only] => only,
            _ => Item::Symbol(self.bnf.add_symbol(Role::Group(id), vec![items])),
        }
    }

    /// Adds the symbol for `Nested<open, close>`. Only the lexer knows all that it matches. Its one
    /// rule is its shortest text, which is enough for the lints.
    fn nested(&mut self, id: ExprId, brackets: &Brackets) -> Result<SymbolId, Diagnostic> {
        if !self.has_tokens {
            let expr = &self.grammar.exprs[id.0];
            return Err(Diagnostic::new(expr.location, "`Nested` can stand only in a token")
                .help("mark its rule `#[token]`, or name the rule in `#![skip(..)]`")
                .help("without tokens, write a rule that uses itself between the two literals"));
        }
        let terminals = brackets.open.iter().chain(&brackets.close);
        let items = terminals.map(|terminal| Item::Terminal(self.terminal_id(terminal))).collect();
        Ok(self.bnf.add_symbol(Role::Group(id), vec![items]))
    }

    /// Adds the symbol for `!x`, `x - y` or `Until<x>`. Its operands are kept outside its rules.
    fn with_operands(&mut self, role: Role, kind: &ExprKind, rules: Vec<Vec<Item>>) -> SymbolId {
        let operands = self.take_parts(kind);
        let symbol = self.bnf.add_symbol(role, rules);
        self.bnf.origin_mut(symbol).operands = operands;
        symbol
    }

    /// Returns the items for a literal or a class. In a grammar with tokens that is one symbol, so
    /// that the lexer can make a token of it.
    fn literal(&mut self, id: ExprId, terminals: &[Terminal]) -> Vec<Item> {
        let mut items = Vec::new();
        for terminal in terminals {
            items.push(Item::Terminal(self.terminal_id(terminal)));
        }
        if !self.has_tokens || items.is_empty() {
            return items;
        }
        self.size += items.len();
        vec![Item::Symbol(self.bnf.add_symbol(Role::Literal(id), vec![items]))]
    }

    /// Returns the number of a terminal, and adds the terminal if it is new.
    pub(super) fn terminal_id(&mut self, terminal: &Terminal) -> TerminalId {
        *self.terminal_ids.entry(terminal.clone()).or_insert_with(|| {
            self.bnf.terminals.push(terminal.clone());
            TerminalId(to_u32(self.bnf.terminals.len() - 1))
        })
    }

    /// Adds the symbol for a list: one item, and then a repetition of the separator and the item.
    fn list(
        &mut self,
        id: ExprId,
        item: ExprId,
        separator: ExprId,
        bounds: Bounds,
        allows_trailing: bool,
    ) -> SymbolId {
        let mut items = self.take_items(item);
        let separator_items = self.take_items(separator);

        let round = self.single_item(id, [&separator_items[..], &items].concat());
        let after_first = Bounds {
            min: bounds.min.saturating_sub(1),
            max: bounds.max.map(|max| max.saturating_sub(1)),
        };
        items.push(Item::Symbol(self.repetition(id, round, after_first)));
        if allows_trailing {
            let trailing = self.single_item(separator, separator_items);
            let optional = Bounds { min: 0, max: Some(1) };
            items.push(Item::Symbol(self.repetition(id, trailing, optional)));
        }

        let mut rules = Vec::new();
        if bounds.min == 0 {
            rules.push(Vec::new());
        }
        if bounds.max != Some(0) {
            rules.push(items);
        }
        self.bnf.add_symbol(Role::Group(id), rules)
    }

    /// Adds the symbol for a repetition of `round`. It has a rule for each count that the bounds
    /// name, and without an upper bound a recursive rule as well.
    fn repetition(&mut self, id: ExprId, round: Item, Bounds { min, max }: Bounds) -> SymbolId {
        let symbol = self.bnf.add_symbol(Role::Repetition(id), Vec::new());
        let highest_count = max.unwrap_or(min);
        let mut rules = Vec::new();
        // These items stand for `count` rounds. Two of them are folded into a prefix before a third
        // is added, which keeps the total size linear in the count.
        let mut rounds = Vec::new();
        for count in 0..=highest_count {
            if rounds.len() == 2 {
                let prefix = self.bnf.add_symbol(Role::Prefix(symbol), vec![rounds]);
                rounds = vec![Item::Symbol(prefix)];
            }
            if count > 0 {
                rounds.push(round);
            }
            if count >= min {
                rules.push(rounds.clone());
            }
        }
        if max.is_none() {
            rules.push(vec![Item::Symbol(symbol), round]);
        }
        let prefix_count = highest_count.saturating_sub(2);
        self.size += rules.len() + prefix_count;
        self.bnf.rules[symbol.index()] = rules;
        symbol
    }
}
