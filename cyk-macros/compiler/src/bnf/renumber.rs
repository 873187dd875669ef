//! Puts the symbols in the order that the tables rely on, and drops the unused ones.
//!
//! Passes add symbols at the end, but the runtime tells the nodes of trees from helpers by their
//! numbers alone.

use cyk_runtime::__private::{Item, SymbolId, to_u32};

use super::{Bnf, Role, SymbolOrigin, reachable};

impl Bnf {
    /// Numbers the unrestricted nodes first, then the restricted nodes, then the new start symbol,
    /// and then the helpers. Each kind keeps its order. A restricted node or a helper is dropped
    /// unless an unrestricted node or the new start symbol leads to it.
    pub(crate) fn renumber(&mut self) {
        let order = self.new_order();
        let mut new_numbers = vec![None; self.rules.len()];
        for (number, old) in order.iter().enumerate() {
            new_numbers[old.index()] = Some(SymbolId(to_u32(number)));
        }

        let mut new_roles = Vec::new();
        let mut new_rules = Vec::new();
        let mut new_origins = Vec::new();
        for old in order {
            let mut role = self.roles[old.index()];
            if let Role::Prefix(owner) = &mut role {
                update(owner, &new_numbers);
            }
            new_roles.push(role);

            let mut rules = std::mem::take(&mut self.rules[old.index()]);
            for item in rules.iter_mut().flatten() {
                if let Item::Symbol(symbol) = item {
                    update(symbol, &new_numbers);
                }
            }
            new_rules.push(rules);

            let mut origin = self.origins.get_mut(old.index()).and_then(Option::take);
            if let Some(origin) = &mut origin {
                update_origin(origin, &new_numbers);
            }
            new_origins.push(origin);
        }
        self.roles = new_roles;
        self.rules = new_rules;
        self.origins = new_origins;
        update(&mut self.new_start, &new_numbers);
    }

    /// Returns the symbols that are kept, in their new order.
    fn new_order(&self) -> Vec<SymbolId> {
        let mut unrestricted_nodes = Vec::new();
        let mut restricted_nodes = Vec::new();
        let mut start = Vec::new();
        let mut helpers = Vec::new();
        for symbol in self.symbols() {
            match self.roles[symbol.index()] {
                Role::Named if self.unrestricted(symbol) == symbol => {
                    unrestricted_nodes.push(symbol);
                }
                Role::Named => restricted_nodes.push(symbol),
                Role::Start => start.push(symbol),
                _ => helpers.push(symbol),
            }
        }
        let roots = [&unrestricted_nodes[..], &start[..]].concat();
        let is_kept = reachable(&self.mentions(), roots);
        let mut order = [&unrestricted_nodes[..], &restricted_nodes, &start, &helpers].concat();
        order.retain(|symbol| is_kept[symbol.index()]);
        order
    }
}

/// Gives `symbol` its new number, unless it has been dropped.
fn update(symbol: &mut SymbolId, new_numbers: &[Option<SymbolId>]) {
    if let Some(number) = new_numbers[symbol.index()] {
        *symbol = number;
    }
}

/// Updates the symbols in an origin. `template` is a variant, and those keep their numbers.
fn update_origin(origin: &mut SymbolOrigin, new_numbers: &[Option<SymbolId>]) {
    // A restricted helper can outlive the helper that it copies. It then counts as unrestricted.
    if let Some(original) = origin.restricts {
        origin.restricts = new_numbers[original.index()];
    }
    for operand in &mut origin.operands {
        update(operand, new_numbers);
    }
    for argument in &mut origin.arguments {
        update(&mut argument.context, new_numbers);
    }
    for (_, instance) in &mut origin.applications {
        update(instance, new_numbers);
    }
}
