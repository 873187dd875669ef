//! Finds the nullable and the productive symbols, and builds graphs of which symbol uses which.
//!
//! A symbol is *nullable* if it derives the empty word, and *productive* if it derives any word.
//! Both sets come from the textbook's worklist algorithm, which takes linear time. Each rule counts
//! its items that are not yet known to have the property. When a count reaches 0, the rule's head
//! has the property, and lowers the counts of the rules that use it. To find the nullable symbols:
//!
//! ```text
//!                  counts at first    after B    after A
//! S -> A 'x'       2                  2          1          S is not nullable.
//! A -> B B         2                  0                     A is nullable.
//! B -> ()          0                                        B is nullable.
//! ```

use cyk_runtime::__private::{Item, SymbolId};

use super::{Bnf, symbols_in};

/// A rule whose items `Bnf::symbols_with_property` is counting.
struct CountedRule {
    head: SymbolId,
    /// The number of its items that are not yet known to have the property.
    missing: usize,
}

impl Bnf {
    /// Returns, for each symbol, whether it has a property that is defined as follows. A symbol has
    /// the property if all the items of one of its rules have it. An item also has the property if
    /// `given(head, item)` is true, where `head` is the head of the item's rule.
    pub(crate) fn symbols_with_property(
        &self,
        given: impl Fn(SymbolId, Item) -> bool,
    ) -> Vec<bool> {
        let mut rules = Vec::new();
        // For each symbol, this lists the indices in `rules` of the rules that wait for it.
        let mut waiting_rules = vec![Vec::new(); self.rules.len()];
        let mut proven = Vec::new();
        for (head, items) in self.all_rules() {
            let mut missing = 0;
            for &item in items {
                if given(head, item) {
                    continue;
                }
                missing += 1;
                if let Item::Symbol(symbol) = item {
                    waiting_rules[symbol.index()].push(rules.len());
                }
            }
            if missing == 0 {
                proven.push(head);
            }
            rules.push(CountedRule { head, missing });
        }
        let mut has_property = vec![false; self.rules.len()];
        while let Some(symbol) = proven.pop() {
            has_property[symbol.index()] = true;
            // The list is taken, so a symbol that is proven twice lowers no count twice.
            for index in std::mem::take(&mut waiting_rules[symbol.index()]) {
                let rule = &mut rules[index];
                rule.missing -= 1;
                if rule.missing == 0 {
                    proven.push(rule.head);
                }
            }
        }
        has_property
    }

    /// Returns, for each symbol, whether it derives the empty word.
    pub(crate) fn nullable(&self) -> Vec<bool> {
        self.symbols_with_property(|_, _| false)
    }

    /// Returns, for each symbol, whether it derives any word.
    pub(crate) fn productive(&self) -> Vec<bool> {
        self.symbols_with_property(
            |_, item| matches!(item, Item::Terminal(terminal) if self.can_match(terminal)),
        )
    }

    /// Removes the rules that can derive no word.
    pub(crate) fn drop_unproductive(&mut self) {
        let productive = self.productive();
        let mut all_rules = std::mem::take(&mut self.rules);
        let is_productive = |item: &Item| match *item {
            Item::Symbol(symbol) => productive[symbol.index()],
            Item::Terminal(terminal) => self.can_match(terminal),
        };
        for rules in &mut all_rules {
            rules.retain(|items| items.iter().all(is_productive));
        }
        self.rules = all_rules;
    }

    /// Returns a graph with an edge from each symbol to the symbols that `pick` takes from each of
    /// its right sides.
    pub(crate) fn graph<'a, I>(&'a self, pick: impl Fn(&'a [Item]) -> I) -> Vec<Vec<u32>>
    where
        I: IntoIterator<Item = SymbolId>,
    {
        let mut graph = Vec::with_capacity(self.rules.len());
        for rules in &self.rules {
            let mut successors = Vec::new();
            for items in rules {
                for symbol in pick(items) {
                    successors.push(symbol.0);
                }
            }
            graph.push(successors);
        }
        graph
    }

    /// Returns a graph with an edge from each symbol to the first nonterminal of each of its rules.
    /// Once terminals stand alone and no rule is empty, those are the symbol's direct left corners.
    pub(crate) fn first_symbol_graph(&self) -> Vec<Vec<u32>> {
        self.graph(|items| symbols_in(items).next())
    }

    /// Returns a graph with an edge from `A` to `B` if a rule of `A` consists of `B` and nullable
    /// symbols, so that `B` can derive the whole of `A`'s word.
    pub(crate) fn whole_word_graph(&self, nullable: &[bool]) -> Vec<Vec<u32>> {
        self.graph(|items| {
            let mut never_empty =
                items.iter().filter(|item| !matches!(item, Item::Symbol(s) if nullable[s.index()]));
            match (never_empty.next(), never_empty.next()) {
                (None, _) => symbols_in(items).collect(),
                (Some(Item::Symbol(only)), None) => vec![*only],
                _ => Vec::new(),
            }
        })
    }

    /// Returns a graph with an edge from each symbol to the symbols in its rules, and to its
    /// `SymbolOrigin::operands`.
    pub(crate) fn mentions(&self) -> Vec<Vec<u32>> {
        let mut graph = self.graph(symbols_in);
        for symbol in self.symbols() {
            for operand in self.operands(symbol) {
                graph[symbol.index()].push(operand.0);
            }
        }
        graph
    }
}
