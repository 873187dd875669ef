//! Records what a symbol stands for in the grammar as written, where its `Role` does not say all.
//!
//! The parent module defines the words node, variant and instance. A node is *unrestricted* if it
//! is a variant or an instance for arguments, and not a copy made for precedence or `!x`.

use cyk_runtime::__private::{SymbolId, to_usize};

use super::Bnf;
use crate::model::ExprId;

/// What is known about where one symbol came from. Each field applies to only some symbols, and is
/// empty for the others.
#[derive(Clone, Default)]
pub(crate) struct SymbolOrigin {
    /// For an instance of a rule with parameters, the variant of that rule.
    pub(crate) template: Option<SymbolId>,
    /// For an instance of a rule with parameters, the argument for each parameter.
    pub(crate) arguments: Vec<Argument>,
    /// For an unrestricted node, each application such as `List<Item>` in its rules, with the
    /// instance that the application stands for.
    pub(crate) applications: Vec<(ExprId, SymbolId)>,
    /// For an instance made for precedence or `!x`, the unrestricted symbol of which it is a copy.
    pub(crate) restricts: Option<SymbolId>,
    /// For each rule, the number of the written alternative that it stands for. If this is empty,
    /// rule `n` stands for alternative `n`.
    pub(crate) alternatives: Vec<u32>,
    /// For `!x`, `x - y` and `Until<x>`, the symbols for `x` and `y`. The symbol's own rules do not
    /// use them.
    pub(crate) operands: Vec<SymbolId>,
}

/// What was written for a parameter. If a rule merely passes its own parameter on to another rule,
/// this is the argument as it was first written.
#[derive(Clone, Copy)]
pub(crate) struct Argument {
    /// The argument, which is always an `ExprKind::Group`.
    pub(crate) expr: ExprId,
    /// The unrestricted node in whose rules the argument is written.
    pub(crate) context: SymbolId,
}

impl Bnf {
    pub(crate) fn origin(&self, symbol: SymbolId) -> Option<&SymbolOrigin> {
        self.origins.get(symbol.index())?.as_deref()
    }

    /// Returns the symbol's origin, after giving it an empty one if it had none.
    pub(crate) fn origin_mut(&mut self, symbol: SymbolId) -> &mut SymbolOrigin {
        if self.origins.len() <= symbol.index() {
            self.origins.resize(symbol.index() + 1, None);
        }
        self.origins[symbol.index()].get_or_insert_default()
    }

    /// Adds a restricted instance of `symbol`, which has no rules yet.
    pub(crate) fn add_restricted_instance(&mut self, symbol: SymbolId) -> SymbolId {
        let instance = self.add_symbol(self.roles[symbol.index()], Vec::new());
        self.origin_mut(instance).restricts = Some(self.unrestricted(symbol));
        instance
    }

    /// Returns the symbol of which a restricted instance is a copy. Returns any other symbol as is.
    pub(crate) fn unrestricted(&self, symbol: SymbolId) -> SymbolId {
        self.origin(symbol).and_then(|origin| origin.restricts).unwrap_or(symbol)
    }

    /// Returns the user's nonterminal as which a node appears in trees.
    pub(crate) fn variant(&self, symbol: SymbolId) -> SymbolId {
        let symbol = self.unrestricted(symbol);
        self.origin(symbol).and_then(|origin| origin.template).unwrap_or(symbol)
    }

    /// Returns the number of the written alternative that a rule of a node or a group stands for.
    /// `rule` is an index into the symbol's own rules.
    pub(crate) fn alternative(&self, symbol: SymbolId, rule: usize) -> usize {
        let written = self.origin(symbol).and_then(|origin| origin.alternatives.get(rule));
        written.map_or(rule, |&number| to_usize(number))
    }

    /// Returns the symbols for `x` and `y`, if `symbol` stands for `!x`, `x - y` or `Until<x>`.
    pub(crate) fn operands(&self, symbol: SymbolId) -> &[SymbolId] {
        self.origin(symbol).map_or(&[], |origin| &origin.operands)
    }

    /// Returns the arguments of an unrestricted node, if its rule has parameters.
    pub(crate) fn arguments(&self, symbol: SymbolId) -> &[Argument] {
        self.origin(symbol).map_or(&[], |origin| &origin.arguments)
    }

    /// Returns the instance that an application such as `List<Item>` stands for in the rules of the
    /// unrestricted node `context`.
    pub(crate) fn applied(&self, context: SymbolId, application: ExprId) -> Option<SymbolId> {
        for &(expr, instance) in &self.origin(context)?.applications {
            if expr == application {
                return Some(instance);
            }
        }
        None
    }
}
