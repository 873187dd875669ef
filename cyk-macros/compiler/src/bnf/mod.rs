//! A grammar of plain rules, as the lints and the conversion passes see it.

mod origin;
mod paths;

use cyk_runtime::__private::{Components, Item, SymbolId, TerminalId, to_u32};

use crate::model::{ExprId, Terminal};
pub(crate) use origin::{Argument, Origin};
pub(crate) use paths::Paths;

/// Why a symbol exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A node of trees: the user's nonterminal, or an instance of one.
    Named,
    /// The new start symbol.
    Start,
    Group(ExprId),
    /// Each item on a path through its rules and prefixes is one round.
    Repetition(ExprId),
    /// `!x`. It has one empty rule.
    Not(ExprId),
    /// A literal or a class in a grammar with tokens. Its one rule spells it.
    Literal(ExprId),
    /// A state of this symbol's right side: the first few symbols of its rules. It stands only
    /// first in a rule of that symbol or of another such prefix, and may have several rules.
    Prefix(SymbolId),
    /// One terminal.
    Wrapper,
    /// An undefined name, an open parameter, or something with an error in it. It has no rules.
    Unknown(ExprId),
}

#[derive(Clone)]
pub(crate) struct Bnf {
    pub(crate) roles: Vec<Role>,
    /// By head: its right sides.
    pub(crate) rules: Vec<Vec<Vec<Item>>>,
    /// By symbol, as far as any has one.
    pub(crate) origins: Vec<Option<Box<Origin>>>,
    pub(crate) terminals: Vec<Terminal>,
    /// The user's start symbols.
    pub(crate) starts: Vec<SymbolId>,
    /// The symbol after the user's. It has no rules before the first pass.
    pub(crate) new_start: SymbolId,
}

/// The nonterminals of a right side.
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

    pub(crate) fn symbols(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..to_u32(self.rules.len())).map(SymbolId)
    }

    pub(crate) fn all_rules(&self) -> impl Iterator<Item = (SymbolId, &[Item])> {
        self.symbols()
            .zip(&self.rules)
            .flat_map(|(head, rules)| rules.iter().map(move |items| (head, &items[..])))
    }

    pub(crate) fn rule_count(&self) -> usize {
        self.rules.iter().map(Vec::len).sum()
    }

    /// The symbol whose prefix this is, or else itself.
    pub(crate) fn owner(&self, symbol: SymbolId) -> SymbolId {
        if let Role::Prefix(owner) = self.roles[symbol.index()] { owner } else { symbol }
    }

    pub(crate) fn can_match(&self, terminal: TerminalId) -> bool {
        !self.terminals[terminal.index()].matches_nothing()
    }

    /// By symbol: whether it has a rule all of whose items hold. An item holds if `given` says so,
    /// or if it is a symbol with such a rule.
    pub(crate) fn closure(&self, given: impl Fn(SymbolId, Item) -> bool) -> Vec<bool> {
        let mut waiting_for = vec![Vec::new(); self.rules.len()];
        let (mut rules, mut proven) = (Vec::new(), Vec::new());
        for (head, items) in self.all_rules() {
            let mut missing = 0;
            for &item in items.iter().filter(|&&item| !given(head, item)) {
                missing += 1;
                if let Item::Symbol(symbol) = item {
                    waiting_for[symbol.index()].push(rules.len());
                }
            }
            proven.extend((missing == 0).then_some(head));
            rules.push((head, missing));
        }
        let mut holds = vec![false; self.rules.len()];
        while let Some(symbol) = proven.pop() {
            holds[symbol.index()] = true;
            for rule in std::mem::take(&mut waiting_for[symbol.index()]) {
                let (head, missing) = &mut rules[rule];
                *missing -= 1;
                proven.extend((*missing == 0).then_some(*head));
            }
        }
        holds
    }

    pub(crate) fn nullable(&self) -> Vec<bool> {
        self.closure(|_, _| false)
    }

    pub(crate) fn productive(&self) -> Vec<bool> {
        self.closure(|_, item| matches!(item, Item::Terminal(terminal) if self.can_match(terminal)))
    }

    /// By symbol: the symbols that `pick` takes from its right sides.
    pub(crate) fn graph<'a, I>(&'a self, pick: impl Fn(&'a [Item]) -> I) -> Vec<Vec<u32>>
    where
        I: IntoIterator<Item = SymbolId>,
    {
        let successors = |rules: &'a Vec<Vec<Item>>| {
            rules.iter().flat_map(|items| pick(items)).map(|s| s.0).collect()
        };
        self.rules.iter().map(successors).collect()
    }

    /// By symbol: those that can derive all of its word, the rest of their rule being empty.
    pub(crate) fn whole_word_graph(&self, nullable: &[bool]) -> Vec<Vec<u32>> {
        self.graph(|items| {
            let mut solid =
                items.iter().filter(|item| !matches!(item, Item::Symbol(s) if nullable[s.index()]));
            match (solid.next(), solid.next()) {
                (None, _) => symbols_in(items).collect(),
                (Some(Item::Symbol(only)), None) => vec![*only],
                _ => Vec::new(),
            }
        })
    }

    /// Removes the rules that can derive no word.
    pub(crate) fn drop_unproductive(&mut self) {
        let productive = self.productive();
        let mut rules = std::mem::take(&mut self.rules);
        let is_productive = |item: &Item| match *item {
            Item::Symbol(symbol) => productive[symbol.index()],
            Item::Terminal(terminal) => self.can_match(terminal),
        };
        rules.iter_mut().for_each(|rules| rules.retain(|items| items.iter().all(is_productive)));
        self.rules = rules;
    }
}

/// By node: whether a path leads to it from one of the roots.
pub(crate) fn reachable(
    graph: &[Vec<u32>],
    roots: impl IntoIterator<Item = SymbolId>,
) -> Vec<bool> {
    let mut is_reached = vec![false; graph.len()];
    let mut pending: Vec<SymbolId> = roots.into_iter().collect();
    while let Some(symbol) = pending.pop() {
        if !std::mem::replace(&mut is_reached[symbol.index()], true) {
            pending.extend(graph[symbol.index()].iter().copied().map(SymbolId));
        }
    }
    is_reached
}

/// By node: whether it lies on a cycle.
pub(crate) fn on_cycle(graph: &[Vec<u32>]) -> Vec<bool> {
    let mut is_on_cycle = vec![false; graph.len()];
    for component in Components::of(graph).iter().filter(|component| component.is_cyclic) {
        component.nodes.iter().for_each(|&node| is_on_cycle[SymbolId(node).index()] = true);
    }
    is_on_cycle
}
