//! What a symbol stands for in the grammar as written, where its role does not say it all.

use cyk_runtime::__private::{Item, SymbolId, TerminalId, to_u32, to_usize};

use super::{Bnf, Role, reachable};
use crate::model::{ExprId, Grammar};
use crate::support::diagnostic::Diagnostic;

#[derive(Clone, Default)]
pub(crate) struct Origin {
    /// For an instance of a rule with parameters: that rule's variant.
    pub(crate) template: Option<SymbolId>,
    /// For the same: what stands for each parameter.
    pub(crate) arguments: Vec<Argument>,
    /// For an unrestricted node: the instance that each application in its rules means.
    pub(crate) applications: Vec<(ExprId, SymbolId)>,
    /// For an instance made for precedence or `!x`: the unrestricted symbol.
    pub(crate) restricts: Option<SymbolId>,
    /// By rule: the number of its alternative as written. Empty if that is the rule's own.
    pub(crate) alternatives: Vec<u32>,
    /// For `!x`, `x - y` and `Until<x>`: the symbols for `x` and `y`, which are in no rule.
    pub(crate) operands: Vec<SymbolId>,
}

/// What was written for a parameter. One that is only passed on keeps its first place.
#[derive(Clone, Copy)]
pub(crate) struct Argument {
    /// A group.
    pub(crate) expr: ExprId,
    /// The unrestricted node in whose rules it stands.
    pub(crate) context: SymbolId,
}

impl Bnf {
    pub(crate) fn origin(&self, symbol: SymbolId) -> Option<&Origin> {
        self.origins.get(symbol.index())?.as_deref()
    }

    pub(crate) fn origin_mut(&mut self, symbol: SymbolId) -> &mut Origin {
        if self.origins.len() <= symbol.index() {
            self.origins.resize(symbol.index() + 1, None);
        }
        self.origins[symbol.index()].get_or_insert_default()
    }

    /// The symbol that this restricts, or else itself.
    pub(crate) fn unrestricted(&self, symbol: SymbolId) -> SymbolId {
        self.origin(symbol).and_then(|origin| origin.restricts).unwrap_or(symbol)
    }

    /// Of a node: which of the user's nonterminals it shows as.
    pub(crate) fn variant(&self, symbol: SymbolId) -> SymbolId {
        let symbol = self.unrestricted(symbol);
        self.origin(symbol).and_then(|origin| origin.template).unwrap_or(symbol)
    }

    /// Of a node or a group: the number, as written, of the alternative that is its `rule`th rule.
    pub(crate) fn alternative(&self, symbol: SymbolId, rule: usize) -> usize {
        let written = self.origin(symbol).and_then(|origin| origin.alternatives.get(rule));
        written.map_or(rule, |&number| to_usize(number))
    }

    pub(crate) fn operands(&self, symbol: SymbolId) -> &[SymbolId] {
        self.origin(symbol).map_or(&[], |origin| &origin.operands)
    }

    /// Of an unrestricted node.
    pub(crate) fn arguments(&self, symbol: SymbolId) -> &[Argument] {
        self.origin(symbol).map_or(&[], |origin| &origin.arguments)
    }

    /// The instance that an application means in the rules of the unrestricted node `context`.
    pub(crate) fn applied(&self, context: SymbolId, application: ExprId) -> Option<SymbolId> {
        let known = &self.origin(context)?.applications;
        known.iter().find(|known| known.0 == application).map(|known| known.1)
    }

    /// By symbol: those in its rules, and its operands.
    pub(crate) fn mentions(&self) -> Vec<Vec<u32>> {
        let mut graph = self.graph(super::symbols_in);
        for (mentioned, origin) in graph.iter_mut().zip(&self.origins) {
            mentioned.extend(origin.iter().flat_map(|o| &o.operands).map(|operand| operand.0));
        }
        graph
    }

    /// For the symbol of a `!x`: the terminals that `x` stands for.
    pub(crate) fn forbidden(
        &self,
        not: SymbolId,
        grammar: &Grammar,
    ) -> Result<Vec<TerminalId>, Diagnostic> {
        let (mut terminals, mut met, mut next) = (Vec::new(), self.operands(not).to_vec(), 0);
        let Role::Not(id) = self.roles[not.index()] else { return Ok(terminals) };
        while let Some(symbol) = met.get(next) {
            next += 1;
            for items in &self.rules[symbol.index()] {
                match items[..] {
                    [Item::Terminal(terminal)] => terminals.push(terminal),
                    [Item::Symbol(only)] => met.extend((!met.contains(&only)).then_some(only)),
                    _ => return Err(not_one_symbol(grammar, id)),
                }
            }
        }
        Ok(terminals)
    }

    /// Numbers the unrestricted nodes first, then the other nodes, then the new start symbol and
    /// the helpers, each in their order so far. What the first do not mention is dropped.
    pub(crate) fn renumber(&mut self) {
        let rank = |symbol: SymbolId| match self.roles[symbol.index()] {
            Role::Named => usize::from(self.unrestricted(symbol) != symbol),
            Role::Start => 2,
            _ => 3,
        };
        let roots = self.symbols().filter(|&symbol| matches!(rank(symbol), 0 | 2));
        let is_kept = reachable(&self.mentions(), roots);
        let mut ranks = [const { Vec::new() }; 4];
        self.symbols().filter(|s| is_kept[s.index()]).for_each(|s| ranks[rank(s)].push(s));
        let order = ranks.concat();
        let mut numbers = vec![None; self.rules.len()];
        for (number, old) in order.iter().enumerate() {
            numbers[old.index()] = Some(SymbolId(to_u32(number)));
        }
        let update = |symbol: &mut SymbolId| *symbol = numbers[symbol.index()].unwrap_or(*symbol);

        let (mut roles, mut rules, mut origins) = (Vec::new(), Vec::new(), Vec::new());
        for old in order.iter().map(|old| old.index()) {
            let (mut role, mut own) = (self.roles[old], std::mem::take(&mut self.rules[old]));
            let mut origin = self.origins.get_mut(old).and_then(Option::take);
            if let Role::Prefix(owner) = &mut role {
                update(owner);
            }
            for item in own.iter_mut().flatten() {
                if let Item::Symbol(symbol) = item {
                    update(symbol);
                }
            }
            if let Some(origin) = &mut origin {
                origin.restricts = origin.restricts.and_then(|symbol| numbers[symbol.index()]);
                origin.operands.iter_mut().for_each(update);
                origin.arguments.iter_mut().for_each(|argument| update(&mut argument.context));
                origin.applications.iter_mut().for_each(|known| update(&mut known.1));
            }
            roles.push(role);
            rules.push(own);
            origins.push(origin);
        }
        (self.roles, self.rules, self.origins) = (roles, rules, origins);
        update(&mut self.new_start);
    }
}

fn not_one_symbol(grammar: &Grammar, not: ExprId) -> Diagnostic {
    let whole = &grammar.exprs[not.0];
    let operand = &whole.text[1..];
    Diagnostic::new(
        whole.location,
        format!("`!` looks at one symbol, but `{operand}` can be longer or empty"),
    )
    .help("give it one symbol, a class, or a choice of those, as in `!('a' | Digit)`")
    .help("to rule out a longer text, write `x - y` or `Until<x>`, or make that text a token")
}
