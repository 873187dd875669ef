//! A grammar of plain rules, as the lints and the conversion passes see it.
//!
//! A plain rule has a nonterminal as its *head*, and a sequence of terminals and nonterminals, its
//! *items*, as its right side. Groups, repetitions and the rest of the notation have been replaced
//! with symbols of their own. The code uses these words for the kinds of nonterminal:
//!
//! - A *symbol* is any nonterminal. Its `Role` says why it exists.
//! - A *node* is a symbol that appears in parse trees. Any other symbol is a *helper*.
//! - A *variant* is a node that the user named, and that has a variant in the generated enum.
//! - An *instance* is a copy of a symbol. It is made either for one list of arguments to a rule
//!   with parameters, or to enforce precedence or `!x`. The latter kind is called *restricted*.

mod analysis;
mod forbidden;
mod graph;
mod origin;
mod paths;
mod renumber;

use cyk_runtime::__private::{Item, SymbolId, TerminalId, to_u32};

use crate::model::{Brackets, Expr, ExprId, ExprKind, Grammar, Terminal};
pub(crate) use graph::{on_cycle, reachable, reachable_vertices};
pub(crate) use origin::{Argument, SymbolOrigin};
pub(crate) use paths::Paths;

/// Why a symbol exists. An `ExprId` names the expression that the symbol stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A node of trees: the user's nonterminal, or an instance of one.
    Named,
    /// The start symbol that the conversion to normal form adds.
    Start,
    /// A group such as `(a | b)`, or another part of a rule that has to be one symbol.
    Group(ExprId),
    /// A repetition such as `x*`. Each item on a path through its rules and prefixes is one round,
    /// that is, one occurrence of `x`.
    Repetition(ExprId),
    /// The lookahead `!x`. It has one empty rule.
    Not(ExprId),
    /// A literal or a class in a grammar with tokens. Its one rule lists its terminals.
    Literal(ExprId),
    /// The first few items of rules of the given symbol, which is called its *owner*. A prefix only
    /// ever stands first, in a rule of its owner or of another such prefix. It may have several
    /// rules, so it acts as a state of an automaton for the owner's right sides.
    Prefix(SymbolId),
    /// A helper whose one rule is a single terminal.
    Wrapper,
    /// An undefined name, a parameter without an argument, or an expression with an error in it.
    /// It has no rules.
    Unknown(ExprId),
}

/// A grammar of plain rules. A `SymbolId` indexes `roles`, `rules` and `origins`.
#[derive(Clone)]
pub(crate) struct Bnf {
    pub(crate) roles: Vec<Role>,
    /// The right sides of each symbol.
    pub(crate) rules: Vec<Vec<Vec<Item>>>,
    /// The origin of each symbol that has one. The vector may be shorter than `rules`.
    pub(crate) origins: Vec<Option<Box<SymbolOrigin>>>,
    /// A `TerminalId` indexes this.
    pub(crate) terminals: Vec<Terminal>,
    /// The user's start symbols.
    pub(crate) starts: Vec<SymbolId>,
    /// The symbol with `Role::Start`. It has no rules until the conversion to normal form begins.
    /// After `renumber`, the symbols before it are exactly the nodes.
    pub(crate) new_start: SymbolId,
}

/// Returns the nonterminals of a right side.
pub(crate) fn symbols_in(items: &[Item]) -> impl Iterator<Item = SymbolId> {
    items.iter().filter_map(|item| match item {
        Item::Symbol(symbol) => Some(*symbol),
        Item::Terminal(_) => None,
    })
}

impl Bnf {
    pub(crate) fn add_symbol(&mut self, role: Role, rules: Vec<Vec<Item>>) -> SymbolId {
        self.roles.push(role);
        self.rules.push(rules);
        SymbolId(to_u32(self.rules.len() - 1))
    }

    /// Returns the symbols that exist now. The caller may add more while it iterates.
    pub(crate) fn symbols(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..to_u32(self.rules.len())).map(SymbolId)
    }

    /// Returns the symbols before `new_start`, which after `renumber` are all the nodes.
    pub(crate) fn nodes(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.new_start.0).map(SymbolId)
    }

    /// Returns the head and the right side of every rule, in the order of the heads.
    pub(crate) fn all_rules(&self) -> impl Iterator<Item = (SymbolId, &[Item])> {
        self.symbols()
            .zip(&self.rules)
            .flat_map(|(head, rules)| rules.iter().map(move |items| (head, &items[..])))
    }

    pub(crate) fn rule_count(&self) -> usize {
        self.rules.iter().map(Vec::len).sum()
    }

    /// Returns the owner of a prefix. Any other symbol is its own owner.
    pub(crate) fn owner(&self, symbol: SymbolId) -> SymbolId {
        if let Role::Prefix(owner) = self.roles[symbol.index()] { owner } else { symbol }
    }

    pub(crate) fn is_prefix(&self, symbol: SymbolId) -> bool {
        self.owner(symbol) != symbol
    }

    /// Returns the expression and the literals of a symbol that stands for `Nested<open, close>`.
    pub(crate) fn nested<'g>(
        &self,
        symbol: SymbolId,
        grammar: &'g Grammar,
    ) -> Option<(&'g Expr, &'g Brackets)> {
        let Role::Group(id) = self.roles[symbol.index()] else { return None };
        let expr = &grammar.exprs[id.0];
        if let ExprKind::Nested(brackets) = &expr.kind { Some((expr, brackets)) } else { None }
    }

    /// Returns whether any input symbol matches the terminal.
    pub(crate) fn can_match(&self, terminal: TerminalId) -> bool {
        !self.terminals[terminal.index()].matches_nothing()
    }
}
