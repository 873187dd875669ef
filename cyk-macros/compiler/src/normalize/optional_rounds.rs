//! Keeps a bounded repetition of something nullable linear in its bound.
//!
//! Without empty rules, the prefix `Pk` for `k` rounds of `t` stands for 1 to `k` of them:
//!
//! ```text
//! P3 -> P2 t | P2 | t;  R -> P3 t | P3 | P2 t | P2 | t        P3 -> P2 t | t;  R -> P3 t | t
//! ```
//!
//! Replacing those unit rules would give each prefix the rules of all the shorter ones, yet they add
//! no word. Trees and counts are read from the grammar before this, so they lose nothing.

use cyk_runtime::__private::Item;

use crate::bnf::Bnf;

/// A symbol that stands for 1 to some number of rounds.
#[derive(Clone, Copy)]
struct Rounds {
    round: Item,
    /// What stands for one round fewer.
    shorter: Item,
}

/// By head: its right sides, less those whose words the others have by this reasoning.
pub(super) fn needed_rules(bnf: &Bnf) -> Vec<Vec<&[Item]>> {
    let mut rounds: Vec<Option<Rounds>> = vec![None; bnf.rules.len()];
    let of = |rounds: &[Option<Rounds>], item| match item {
        Item::Symbol(symbol) => rounds[symbol.index()],
        Item::Terminal(_) => None,
    };
    // Shorter prefixes come first.
    for (symbol, rules) in bnf.rules.iter().enumerate() {
        let Some(&[shorter, round]) = rules.first().map(Vec::as_slice) else { continue };
        let is_unit = |item| rules.iter().any(|items| items[..] == [item]);
        if rules.len() == 2 + usize::from(shorter != round)
            && (is_unit(shorter) && is_unit(round))
            && (shorter == round || of(&rounds, shorter).is_some_and(|it| it.round == round))
        {
            rounds[symbol] = Some(Rounds { round, shorter });
        }
    }

    // By symbol, the last head with a unit rule to it; and for a `P`, the last with the rule `P t`,
    // and with that rule for the next longer `P`.
    let [mut has_unit, mut extends, mut extends_longer] =
        [(); 3].map(|()| vec![None; rounds.len()]);
    let mut needed = Vec::new();
    for (head, rules) in bnf.rules.iter().enumerate() {
        let mark = |marks: &mut [Option<usize>], item| {
            if let Item::Symbol(symbol) = item {
                marks[symbol.index()] = Some(head);
            }
        };
        let is_marked = |marks: &[Option<usize>], item| matches!(item, Item::Symbol(symbol) if marks[symbol.index()] == Some(head));
        let extended = |left, right| of(&rounds, left).filter(|it| it.round == right);
        for items in rules {
            match items[..] {
                [only] => mark(&mut has_unit, only),
                [left, right] => {
                    if let Some(Rounds { shorter, .. }) = extended(left, right) {
                        mark(&mut extends, left);
                        if shorter != right {
                            mark(&mut extends_longer, shorter);
                        }
                    }
                }
                _ => {}
            }
        }
        let adds_nothing = |items: &[Item]| match *items {
            [only] => {
                is_marked(&extends, only)
                    && of(&rounds, only).is_some_and(|it| is_marked(&has_unit, it.round))
            }
            [left, right] => extended(left, right).is_some() && is_marked(&extends_longer, left),
            _ => false,
        };
        needed.push(rules.iter().map(Vec::as_slice).filter(|items| !adds_nothing(items)).collect());
    }
    needed
}
