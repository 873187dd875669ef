//! Sorts the symbols of a grammar with tokens into two layers, the plain and the lexical.
//!
//! A *plain* rule reads tokens. A *lexical* rule reads characters: it is a token, or a part of one.
//! A rule is *marked* if it has `#[token]` or is named in `#![skip(..)]`. The rest follows from the
//! marks. The parts are all that a marked rule reaches. The plain rules are all that is reached
//! from where a parse can start, without entering a marked rule. A plain rule *wants* every symbol
//! in its right sides, including literals and helpers. [`LexerInput`] defines the terms *node*,
//! *instance* and *variant*.
//!
//! ```text
//! #![skip(Space)]
//! Sum -> Number '+' Number;       Sum is plain. It wants Number and the literal '+'.
//! #[token] Number -> Digit+;      Number is a token.
//! Digit -> '0'..='9';             Digit is a part.
//! Space -> ' '+;                  Space is a token, and is skipped.
//! ```
//!
//! An unmarked rule that both layers use is in both. Outside the lexer, "plain" means something
//! else: a rule without groups or repetitions. Every rule of a [`Bnf`] is plain in that sense.

use cyk_runtime::__private::SymbolId;

use super::input::LexerInput;
use crate::bnf::{Bnf, Role, on_cycle, reachable};
use crate::model::{Grammar, Notation};
use crate::resolve::Scope;

/// What each symbol is used as. Every field is indexed by symbol.
pub(crate) struct Layers {
    /// Whether its rules are read over tokens.
    pub(super) is_plain: Vec<bool>,
    /// Whether the plain layer uses it: a parse can start from it, or a plain rule names it.
    pub(super) is_wanted: Vec<bool>,
    /// Whether it is a rule that the lexer looks for. That includes the skipped rules.
    pub(super) is_token: Vec<bool>,
    /// Whether `#![skip(..)]` names it.
    pub(super) is_skipped: Vec<bool>,
    /// Whether it is used, at any depth, within a rule that is skipped or marked `#[token]`.
    pub(super) is_part: Vec<bool>,
}

impl Layers {
    pub(crate) fn of(grammar: &Grammar, scope: &Scope<'_>, bnf: &Bnf) -> Self {
        let input = LexerInput { grammar, scope, bnf };
        // A rule with parameters matches text only through its instances, such as `List<Item>`.
        let mut nodes = input.nodes();
        nodes.retain(|&node| {
            input.is_instance(node) || input.nonterminal(node).parameters().is_empty()
        });

        let mut is_skipped = vec![false; bnf.rules.len()];
        for name in &grammar.options.skips {
            if let Some(skip) = scope.find(name) {
                is_skipped[skip.index()] = true;
            }
        }
        let mut is_marked = is_skipped.clone();
        for &node in &nodes {
            if input.nonterminal(node).rules.iter().any(|rule| rule.attributes.token.is_some()) {
                is_marked[node.index()] = true;
            }
        }
        // By symbol: the symbols that it uses directly.
        let mut graph = bnf.mentions();
        let is_part = used_within(&graph, &nodes, &|node| is_marked[node.index()]);
        let is_recursive = on_cycle(&graph);
        let entries = entry_points(input, &graph, &nodes, &is_marked, &is_part);

        // The plain layer does not look inside a token or a literal, so those lose their edges.
        let is_leaf = |symbol: SymbolId| {
            is_marked[symbol.index()] || matches!(bnf.roles[symbol.index()], Role::Literal(_))
        };
        for symbol in bnf.symbols() {
            if is_leaf(symbol) {
                graph[symbol.index()].clear();
            }
        }
        let is_wanted = reachable(&graph, entries);

        let mut is_plain = Vec::new();
        let mut is_token = Vec::new();
        for symbol in bnf.symbols() {
            let index = symbol.index();
            is_plain.push(is_wanted[index] && !is_leaf(symbol));
            is_token.push(is_skipped[index] || (is_marked[index] && is_wanted[index]));
        }
        // A marked rule that no plain rule wants is still a token, unless it is a part of another.
        // A recursive rule counts as its own part even if no other token uses it. So it is always
        // made a token, and `checks.rs` reports the recursion, which a DFA cannot match.
        for &node in &nodes {
            let index = node.index();
            let stands_alone = !is_part[index] || is_recursive[index];
            if is_marked[index] && !input.is_instance(node) && stands_alone {
                is_token[index] = true;
            }
        }
        Self { is_plain, is_wanted, is_token, is_skipped, is_part }
    }

    /// Returns, for each of the user's nonterminals, whether it or an instance of it is plain.
    pub(crate) fn plain_variants(&self, scope: &Scope<'_>, bnf: &Bnf) -> Vec<bool> {
        let mut is_plain_variant = vec![false; scope.nonterminals.len()];
        for symbol in bnf.symbols() {
            // A symbol for a group or a repetition is numbered after the user's nonterminals, so
            // its index is out of range and it is passed over.
            let variant = bnf.variant(symbol).index();
            if self.is_plain[symbol.index()] && variant < is_plain_variant.len() {
                is_plain_variant[variant] = true;
            }
        }
        is_plain_variant
    }

    /// Whether the symbol is a token or a part of one.
    pub(super) fn is_lexical(&self, symbol: SymbolId) -> bool {
        self.is_token[symbol.index()] || self.is_part[symbol.index()]
    }
}

/// Returns, for each symbol, whether one of the `nodes` that pass `is_root` uses it at any depth.
fn used_within(
    graph: &[Vec<u32>],
    nodes: &[SymbolId],
    is_root: &dyn Fn(SymbolId) -> bool,
) -> Vec<bool> {
    let mut used_directly = Vec::new();
    for &node in nodes {
        if is_root(node) {
            for &used in &graph[node.index()] {
                used_directly.push(SymbolId(used));
            }
        }
    }
    reachable(graph, used_directly)
}

/// Returns the symbols that a parse may start from: the start symbols, and the rule of each parsing
/// function that the grammar declares. Since the runtime's `Grammar::starting_at` can start a parse
/// from any rule, they also include each rule written in the macro that is neither lexical nor used
/// by an imported rule. Those two sorts are left out because an entry becomes plain, and they may
/// be meant to read characters. A rule is *imported* if it is in another notation, such as ABNF.
fn entry_points(
    input: LexerInput<'_>,
    graph: &[Vec<u32>],
    nodes: &[SymbolId],
    is_marked: &[bool],
    is_part: &[bool],
) -> Vec<SymbolId> {
    let mut entries = input.bnf.starts.clone();
    for function in &input.grammar.functions {
        if let Some(rule) = input.scope.find(&function.rule) {
            entries.push(rule);
        }
    }
    let is_imported = |node| input.nonterminal(node).name.notation != Notation::Macro;
    let is_used_by_import = used_within(graph, nodes, &is_imported);
    for &node in nodes {
        let index = node.index();
        let has_other_use = is_marked[index] || is_part[index] || is_used_by_import[index];
        if !input.is_instance(node) && !is_imported(node) && !has_other_use {
            entries.push(node);
        }
    }
    entries
}
