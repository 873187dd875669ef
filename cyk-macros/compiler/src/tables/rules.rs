//! Arranges the rules as the runtime reads them.
//!
//! CYK works bottom-up, so it gets the normal form indexed by right side. Trees are read top-down
//! from the shortened grammar, which still has every derivation, so that is indexed by head.

use cyk_runtime::__private::{Body, Item, Weighting, to_u32, to_usize};

use crate::bnf::Bnf;
use crate::model::classes::Classes;
use crate::resolve::Nonterminal;
use crate::support::limits::{self, Limit};

/// Returns, for each terminal `t`, every `A` with a rule `A -> t`.
pub(super) fn heads_by_terminal(normal: &Bnf) -> Vec<Vec<u32>> {
    let mut heads = vec![Vec::new(); normal.terminals.len()];
    for (head, items) in normal.all_rules() {
        if let [Item::Terminal(terminal)] = items {
            heads[terminal.index()].push(head.0);
        }
    }
    heads
}

/// Returns, for each class of input symbols, every `A` with a rule `A -> t` where `t` matches the
/// class, in ascending order. Fails if that table could be too large.
pub(super) fn heads_by_class(
    heads_by_terminal: &[Vec<u32>],
    classes: &Classes,
) -> Result<Vec<Vec<u32>>, Limit> {
    let mut size = 0;
    for (heads, matched) in heads_by_terminal.iter().zip(&classes.terminal_classes) {
        size += heads.len() * matched.len();
    }
    limits::TABLE.check(size)?;

    let mut by_class = vec![Vec::new(); classes.count];
    for (heads, matched) in heads_by_terminal.iter().zip(&classes.terminal_classes) {
        for &class in matched {
            by_class[to_usize(class)].extend_from_slice(heads);
        }
    }
    for heads in &mut by_class {
        heads.sort_unstable();
        heads.dedup();
    }
    Ok(by_class)
}

/// Returns, for each symbol `B`, the numbers `C, A` of each rule `A -> B C`, with those pairs in
/// ascending order.
pub(super) fn rules_by_left(normal: &Bnf) -> Vec<Vec<u32>> {
    let mut pairs_by_left = vec![Vec::new(); normal.rules.len()];
    for (head, items) in normal.all_rules() {
        if let [Item::Symbol(left), Item::Symbol(right)] = items {
            pairs_by_left[left.index()].push([right.0, head.0]);
        }
    }
    let mut by_left = Vec::new();
    for mut pairs in pairs_by_left {
        pairs.sort_unstable();
        by_left.push(pairs.into_flattened());
    }
    by_left
}

/// Returns the number of each symbol's first rule, and then the number of rules in all.
pub(super) fn first_rules(shortened: &Bnf) -> Vec<u32> {
    let mut first_rules = vec![0];
    let mut count = 0;
    for rules in &shortened.rules {
        count += to_u32(rules.len());
        first_rules.push(count);
    }
    first_rules
}

/// Returns the head and the encoded `Body` of one rule after another.
pub(super) fn encode(shortened: &Bnf) -> Vec<u32> {
    let mut encoded = Vec::new();
    for (head, items) in shortened.all_rules() {
        let body = match *items {
            [Item::Terminal(terminal)] => Body::Terminal(terminal),
            [Item::Symbol(only)] => Body::Unit(only),
            [Item::Symbol(left), Item::Symbol(right)] => Body::Binary(left, right),
            // A shortened rule has no other shape.
            _ => Body::Empty,
        };
        encoded.push(head.0);
        encoded.extend_from_slice(&body.encode());
    }
    encoded
}

/// Returns, for each symbol that makes nodes in trees, the user's nonterminal that they show.
pub(super) fn variants(shortened: &Bnf) -> Vec<u32> {
    let mut variants = Vec::new();
    for node in shortened.nodes() {
        variants.push(shortened.variant(node).0);
    }
    variants
}

/// Returns, for each of the user's nonterminals, its instances for different arguments.
pub(super) fn instances(shortened: &Bnf, variant_count: usize) -> Vec<Vec<u32>> {
    let mut instances = vec![Vec::new(); variant_count];
    for node in shortened.nodes() {
        if let Some(template) = shortened.origin(node).and_then(|origin| origin.template) {
            instances[template.index()].push(node.0);
        }
    }
    instances
}

/// Returns `Bnf::unrestricted` of each symbol, or nothing if that is always the symbol itself.
pub(super) fn originals(shortened: &Bnf) -> Vec<u32> {
    let mut originals = Vec::new();
    if shortened.symbols().any(|symbol| shortened.unrestricted(symbol) != symbol) {
        for symbol in shortened.symbols() {
            originals.push(shortened.unrestricted(symbol).0);
        }
    }
    originals
}

/// Returns, for each rule, the number of the written alternative that it stands for. Returns
/// nothing if no symbol records such numbers, as each rule's position then tells.
pub(super) fn alternatives(shortened: &Bnf) -> Vec<u32> {
    let mut alternatives = Vec::new();
    if shortened.origins.iter().flatten().any(|origin| !origin.alternatives.is_empty()) {
        for symbol in shortened.symbols() {
            for rule in 0..shortened.rules[symbol.index()].len() {
                alternatives.push(to_u32(shortened.alternative(symbol, rule)));
            }
        }
    }
    alternatives
}

/// Returns the weight of each rule of each symbol that makes nodes in trees, or nothing if the
/// grammar is unweighted.
pub(super) fn weights(
    shortened: &Bnf,
    nonterminals: &[Nonterminal<'_>],
    weighting: Weighting,
) -> Vec<f64> {
    let mut weights = Vec::new();
    if weighting == Weighting::Unweighted {
        return weights;
    }
    // Probabilities multiply and other weights add up, so this weight changes no total.
    let neutral = if weighting == Weighting::Probability { 1.0 } else { 0.0 };
    for node in shortened.nodes() {
        let written = &nonterminals[shortened.variant(node).index()].alternatives;
        for rule in 0..shortened.rules[node.index()].len() {
            let weight = written[shortened.alternative(node, rule)].weight;
            weights.push(weight.map_or(neutral, |weight| weight.value));
        }
    }
    weights
}
