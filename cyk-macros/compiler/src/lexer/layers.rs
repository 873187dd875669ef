//! Which rules are read as tokens, which over tokens, and which only within tokens.

use cyk_runtime::__private::SymbolId;

use super::Subject;
use crate::bnf::{Bnf, Role, on_cycle, reachable};
use crate::model::{Grammar, Notation};
use crate::resolve::Scope;

/// Each field is by symbol.
pub(crate) struct Layers {
    /// Whether its rules are read over tokens.
    pub(super) is_plain: Vec<bool>,
    /// Whether a plain rule, `start` or a `fn` names it.
    pub(super) is_wanted: Vec<bool>,
    /// Whether it is a rule that the lexer looks for. Those that are skipped count.
    pub(super) is_token: Vec<bool>,
    pub(super) is_skipped: Vec<bool>,
    /// Whether it is read as a part of such a rule.
    pub(super) is_part: Vec<bool>,
}

impl Layers {
    pub(crate) fn of(grammar: &Grammar, scope: &Scope<'_>, bnf: &Bnf) -> Self {
        let subject = Subject { grammar, scope, bnf };
        // The variant of a rule with parameters stands for nothing.
        let nodes = || {
            subject.nodes().filter(|&node| {
                bnf.variant(node) != node || subject.nonterminal(node).parameters().is_empty()
            })
        };
        let mut is_skipped = vec![false; bnf.rules.len()];
        for skip in grammar.options.skips.iter().filter_map(|name| scope.find(name)) {
            is_skipped[skip.index()] = true;
        }
        let mut is_marked = is_skipped.clone();
        for node in nodes() {
            let rules = &subject.nonterminal(node).rules;
            is_marked[node.index()] |= rules.iter().any(|rule| rule.attributes.token.is_some());
        }
        let mut graph = bnf.mentions();
        let below = |graph: &[Vec<u32>], is_root: &dyn Fn(SymbolId) -> bool| {
            let parts = nodes().filter(|&node| is_root(node)).flat_map(|node| &graph[node.index()]);
            reachable(graph, parts.copied().map(SymbolId))
        };
        let is_part = below(&graph, &|node| is_marked[node.index()]);
        let is_imported = |node| subject.nonterminal(node).name.notation != Notation::Macro;
        let serves_import = below(&graph, &is_imported);
        let is_recursive = on_cycle(&graph);
        // A rule that only uses itself is no part of another.
        let stands_alone: Vec<SymbolId> = nodes()
            .filter(|&node| is_marked[node.index()] && bnf.variant(node) == node)
            .filter(|&node| !is_part[node.index()] || is_recursive[node.index()])
            .collect();

        // Any rule of the user's own can be given to `starting_at`.
        let unused = nodes().filter(|&node| {
            let is_used = [&is_marked, &is_part, &serves_import].iter().any(|is| is[node.index()]);
            bnf.variant(node) == node && !is_imported(node) && !is_used
        });
        let functions = grammar.functions.iter().filter_map(|f| scope.find(&f.rule));
        let is_leaf = |symbol: SymbolId| {
            is_marked[symbol.index()] || matches!(bnf.roles[symbol.index()], Role::Literal(_))
        };
        bnf.symbols()
            .filter(|&symbol| is_leaf(symbol))
            .for_each(|leaf| graph[leaf.index()].clear());
        let is_wanted =
            reachable(&graph, bnf.starts.iter().copied().chain(functions).chain(unused));

        let by_symbol = |is: &dyn Fn(SymbolId) -> bool| bnf.symbols().map(is).collect::<Vec<_>>();
        let is_plain = by_symbol(&|symbol| is_wanted[symbol.index()] && !is_leaf(symbol));
        let mut is_token = by_symbol(&|symbol| {
            is_skipped[symbol.index()] || (is_marked[symbol.index()] && is_wanted[symbol.index()])
        });
        stands_alone.iter().for_each(|node| is_token[node.index()] = true);
        Self { is_plain, is_wanted, is_token, is_skipped, is_part }
    }

    /// By variant: whether it, or one of its instances, is read over tokens.
    pub(crate) fn plain_variants(&self, scope: &Scope<'_>, bnf: &Bnf) -> Vec<bool> {
        let mut is_plain = vec![false; scope.nonterminals.len()];
        for symbol in bnf.symbols().filter(|symbol| self.is_plain[symbol.index()]) {
            if let Some(is_plain) = is_plain.get_mut(bnf.variant(symbol).index()) {
                *is_plain = true;
            }
        }
        is_plain
    }

    /// Whether the lexer reads it.
    pub(super) fn is_lexical(&self, symbol: SymbolId) -> bool {
        self.is_token[symbol.index()] || self.is_part[symbol.index()]
    }
}
