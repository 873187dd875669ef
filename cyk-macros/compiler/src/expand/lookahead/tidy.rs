//! Simplifies the grammar once `!x` has been expanded.
//!
//! The expansion makes instances before it knows whether they match anything, and it makes a prefix
//! symbol for every position in a rule. This pass removes the rules that match nothing. It also
//! inlines prefixes into the rules of their *owner*, the symbol whose rules they begin. It works
//! from the longest prefix to shorter ones, and stops at the first that has several rules. No
//! language and no count of trees changes.
//!
//! ```text
//! A -> P2;  P2 -> P1 N;  P1 -> 'x'        A -> 'x' N
//! R -> P;   P -> () | P 'x'               R -> () | R 'x'      if R is a repetition
//! ```

use std::mem::take;

use cyk_runtime::__private::{Item, SymbolId, to_u32};

use crate::bnf::{Bnf, Role, symbols_in};

/// Simplifies `bnf` in place. `is_productive` says for each symbol whether it derives any word.
pub(super) fn tidy(bnf: &mut Bnf, is_productive: &[bool]) {
    for symbol in bnf.symbols() {
        drop_unproductive_rules(bnf, symbol, is_productive);
    }
    // This drops the instances and helpers that are now unused, so that the uses in their rules
    // are not counted below.
    bnf.renumber();
    let use_counts = count_uses(bnf);
    for symbol in bnf.symbols() {
        match bnf.roles[symbol.index()] {
            // A prefix is dealt with from the rules of its owner.
            Role::Prefix(_) => {}
            // `R -> P` is replaced by the rules of `P`, even if there are several.
            Role::Repetition(_) => absorb_final_prefixes(bnf, symbol, &use_counts),
            _ => {
                let mut rules = take(&mut bnf.rules[symbol.index()]);
                for items in &mut rules {
                    inline_leading_prefixes(bnf, items);
                }
                bnf.rules[symbol.index()] = rules;
            }
        }
    }
}

/// Removes the rules of `symbol` that use an unproductive symbol, and records which alternatives
/// the remaining rules stand for.
fn drop_unproductive_rules(bnf: &mut Bnf, symbol: SymbolId, is_productive: &[bool]) {
    let is_kept = |items: &Vec<Item>| symbols_in(items).all(|used| is_productive[used.index()]);
    let rules = &bnf.rules[symbol.index()];
    if rules.iter().all(is_kept) {
        return;
    }
    // Only a nonterminal or a group has alternatives that the user wrote. Removing a rule shifts
    // the indices of the rules after it, so each remaining rule's alternative has to be stored.
    if matches!(bnf.roles[symbol.index()], Role::Named | Role::Group(_)) {
        let mut alternatives = Vec::new();
        for (rule, items) in rules.iter().enumerate() {
            if is_kept(items) {
                alternatives.push(to_u32(bnf.alternative(symbol, rule)));
            }
        }
        bnf.origin_mut(symbol).alternatives = alternatives;
    }
    bnf.rules[symbol.index()].retain(is_kept);
}

/// Returns how often each symbol occurs in the rules of other symbols.
fn count_uses(bnf: &Bnf) -> Vec<u32> {
    let mut counts = vec![0; bnf.rules.len()];
    for (head, items) in bnf.all_rules() {
        for used in symbols_in(items) {
            if used != head {
                counts[used.index()] += 1;
            }
        }
    }
    counts
}

/// Replaces a prefix at the start of `items` with its right side, for as long as the first item
/// is a prefix with only one rule.
fn inline_leading_prefixes(bnf: &Bnf, items: &mut Vec<Item>) {
    // The items are reversed meanwhile, so that each replacement happens at the vector's end.
    items.reverse();
    while let Some(&Item::Symbol(first)) = items.last()
        && bnf.is_prefix(first)
        && let [only] = &bnf.rules[first.index()][..]
    {
        items.pop();
        items.extend(only.iter().rev());
    }
    items.reverse();
}

/// Replaces each rule `R -> P` of a repetition with the rules of the prefix `P`, where possible.
/// `P` is called *final*, as it is a whole right side. It can be replaced only if nothing else uses
/// it. `use_counts` is the result of [`count_uses`].
fn absorb_final_prefixes(bnf: &mut Bnf, repetition: SymbolId, use_counts: &[u32]) {
    let old_rules = take(&mut bnf.rules[repetition.index()]);
    let has_one_rule = old_rules.len() == 1;
    let mut new_rules = Vec::new();
    for items in old_rules {
        // A rule `P -> P x` becomes `R -> R x`, which is right only if `R -> P` is all `R` has.
        if let [Item::Symbol(prefix)] = items[..]
            && bnf.is_prefix(prefix)
            && use_counts[prefix.index()] == 1
            && (has_one_rule || !begins_with_itself(bnf, prefix))
        {
            for mut absorbed in take(&mut bnf.rules[prefix.index()]) {
                if absorbed.first() == Some(&Item::Symbol(prefix)) {
                    absorbed[0] = Item::Symbol(repetition);
                }
                new_rules.push(absorbed);
            }
        } else {
            new_rules.push(items);
        }
    }
    bnf.rules[repetition.index()] = new_rules;
}

fn begins_with_itself(bnf: &Bnf, symbol: SymbolId) -> bool {
    bnf.rules[symbol.index()].iter().any(|items| items.first() == Some(&Item::Symbol(symbol)))
}
