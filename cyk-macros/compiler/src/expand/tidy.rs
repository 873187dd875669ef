//! Removes the guesses that lead nowhere, and the prefixes that then leave nothing to guess.

use std::mem::take;

use cyk_runtime::__private::{Item, SymbolId, to_u32};

use crate::bnf::{Bnf, Role, symbols_in};

pub(super) fn tidy(bnf: &mut Bnf, productive: &[bool]) {
    for symbol in bnf.symbols() {
        drop_unproductive(bnf, symbol, productive);
    }
    bnf.renumber();
    let mut uses = vec![0; bnf.rules.len()];
    for (head, items) in bnf.all_rules() {
        symbols_in(items).filter(|&used| used != head).for_each(|used| uses[used.index()] += 1);
    }
    for symbol in bnf.symbols() {
        match bnf.roles[symbol.index()] {
            Role::Prefix(_) => {}
            Role::Repetition(_) => absorb_last_prefixes(bnf, symbol, &uses),
            _ => {
                let mut rules = take(&mut bnf.rules[symbol.index()]);
                rules.iter_mut().for_each(|items| spell_out(bnf, items));
                bnf.rules[symbol.index()] = rules;
            }
        }
    }
}

fn drop_unproductive(bnf: &mut Bnf, symbol: SymbolId, productive: &[bool]) {
    let is_productive = |items: &Vec<Item>| symbols_in(items).all(|s| productive[s.index()]);
    let rules = &bnf.rules[symbol.index()];
    if rules.iter().all(is_productive) {
        return;
    }
    if matches!(bnf.roles[symbol.index()], Role::Named | Role::Group(_)) {
        let kept = (0..rules.len()).filter(|&rule| is_productive(&rules[rule]));
        let alternatives = kept.map(|rule| to_u32(bnf.alternative(symbol, rule))).collect();
        bnf.origin_mut(symbol).alternatives = alternatives;
    }
    bnf.rules[symbol.index()].retain(is_productive);
}

fn as_prefix(bnf: &Bnf, item: Item) -> Option<SymbolId> {
    let Item::Symbol(symbol) = item else { return None };
    (bnf.owner(symbol) != symbol).then_some(symbol)
}

/// Replaces a prefix with its rule, for as long as it has only one.
fn spell_out(bnf: &Bnf, items: &mut Vec<Item>) {
    items.reverse();
    while let Some(prefix) = items.last().and_then(|&first| as_prefix(bnf, first))
        && let [only] = &bnf.rules[prefix.index()][..]
    {
        items.pop();
        items.extend(only.iter().rev());
    }
    items.reverse();
}

/// A prefix that is a whole rule of a repetition, and has no other use, gives it its rules.
fn absorb_last_prefixes(bnf: &mut Bnf, repetition: SymbolId, uses: &[u32]) {
    let rules = take(&mut bnf.rules[repetition.index()]);
    let (is_alone, mut absorbed) = (rules.len() == 1, Vec::new());
    for items in rules {
        let prefix = if let [only] = items[..] { as_prefix(bnf, only) } else { None };
        let loops = |p: &SymbolId| bnf.rules[p.index()].iter().any(|own| own.starts_with(&items));
        let Some(prefix) = prefix.filter(|p| uses[p.index()] == 1 && (is_alone || !loops(p)))
        else {
            absorbed.push(items);
            continue;
        };
        for mut own in take(&mut bnf.rules[prefix.index()]) {
            if own.starts_with(&items) {
                own[0] = Item::Symbol(repetition);
            }
            absorbed.push(own);
        }
    }
    bnf.rules[repetition.index()] = absorbed;
}
