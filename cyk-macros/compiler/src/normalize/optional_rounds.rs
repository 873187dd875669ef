//! Keeps the normal form of a repetition such as `t{0,998}` linear in its bound, even if `t` is
//! nullable. This is our own addition to the removal of unit rules.
//!
//! Each occurrence of `t` is called a *round*. The repetition has a helper `Pk` for `k` rounds.
//! Once the empty rules are gone, any round may be missing, so `Pk` stands for 1 to `k` rounds and
//! has a unit rule to the next shorter helper. Replacing those unit rules would give each helper
//! the rules of all the shorter ones, which is quadratic. But they add no word, so we drop them:
//!
//! - `A -> Pk` is redundant if `A` also has the rules `Pk t` and `t`.
//! - `A -> Pk t` is redundant if `A` also has that rule for the next longer helper.
//!
//! For `R -> t{0,4}`, the rules on the left become those on the right:
//!
//! ```text
//! P2 -> t t | t                                 P2 -> t t | t
//! P3 -> P2 t | P2 | t                           P3 -> P2 t | t
//! R  -> t | t t | P2 t | P2 | P3 t | P3         R  -> t | t t | P3 t
//! ```
//!
//! Trees and counts are read from an earlier stage of the grammar, so they lose nothing.

use cyk_runtime::__private::{Item, SymbolId};

use crate::bnf::Bnf;

/// Describes a symbol that stands for 1 to `k` rounds. Its rules are `shorter round`, `shorter` and
/// `round`.
#[derive(Clone, Copy)]
struct Rounds {
    /// The item that is repeated.
    round: Item,
    /// What stands for 1 to `k - 1` rounds. If `k` is 2, this is the round itself.
    shorter: Item,
}

/// Returns the right sides of each symbol, without those that are redundant as described above.
pub(super) fn needed_rules(bnf: &Bnf) -> Vec<Vec<&[Item]>> {
    let rounds = find_rounds(bnf);
    let mut seen = SeenRules {
        rounds: &rounds,
        alone: vec![None; rounds.len()],
        extended: vec![None; rounds.len()],
        longer_extended: vec![None; rounds.len()],
    };
    let mut all_needed = Vec::new();
    for head in bnf.symbols() {
        let rules = &bnf.rules[head.index()];
        for items in rules {
            seen.record(head, items);
        }
        let mut needed = Vec::new();
        for items in rules {
            if !seen.is_redundant(head, items) {
                needed.push(&items[..]);
            }
        }
        all_needed.push(needed);
    }
    all_needed
}

/// Returns the `Rounds` of each symbol whose rules have that shape.
fn find_rounds(bnf: &Bnf) -> Vec<Option<Rounds>> {
    let mut rounds = vec![None; bnf.rules.len()];
    // A shorter helper has a lower number than a longer one, so one sweep finds them all.
    for (symbol, rules) in bnf.rules.iter().enumerate() {
        let Some(&[shorter, round]) = rules.first().map(Vec::as_slice) else { continue };
        let has_rule = |item| rules.iter().any(|items| items[..] == [item]);
        let has_shape = if shorter == round {
            rules.len() == 2 && has_rule(round)
        } else {
            rules.len() == 3
                && has_rule(shorter)
                && has_rule(round)
                && rounds_of(&rounds, shorter, round).is_some()
        };
        if has_shape {
            rounds[symbol] = Some(Rounds { round, shorter });
        }
    }
    rounds
}

/// Returns the `Rounds` of `item`, if it is a symbol that stands for rounds of `round`.
fn rounds_of(rounds: &[Option<Rounds>], item: Item, round: Item) -> Option<Rounds> {
    let Item::Symbol(symbol) = item else { return None };
    rounds[symbol.index()].filter(|found| found.round == round)
}

/// Remembers which rules the current head has. Each vector is indexed by a symbol `P`, and holds
/// the last head that had a certain rule, so nothing has to be cleared between heads.
struct SeenRules<'a> {
    rounds: &'a [Option<Rounds>],
    /// The last head with the rule `P`.
    alone: Vec<Option<SymbolId>>,
    /// The last head with the rule `P t`, where `P` stands for rounds of `t`.
    extended: Vec<Option<SymbolId>>,
    /// The last head with the rule `Q t`, where `Q` stands for one more round of `t` than `P`.
    longer_extended: Vec<Option<SymbolId>>,
}

impl SeenRules<'_> {
    fn record(&mut self, head: SymbolId, items: &[Item]) {
        match *items {
            [Item::Symbol(only)] => self.alone[only.index()] = Some(head),
            [left @ Item::Symbol(helper), right] => {
                let Some(rounds) = rounds_of(self.rounds, left, right) else { return };
                self.extended[helper.index()] = Some(head);
                if let Item::Symbol(shorter) = rounds.shorter
                    && rounds.shorter != rounds.round
                {
                    self.longer_extended[shorter.index()] = Some(head);
                }
            }
            _ => {}
        }
    }

    /// Returns whether the other rules of `head` derive every word that `items` derive.
    fn is_redundant(&self, head: SymbolId, items: &[Item]) -> bool {
        match *items {
            [Item::Symbol(helper)] => match self.rounds[helper.index()] {
                Some(Rounds { round: Item::Symbol(round), .. }) => {
                    self.extended[helper.index()] == Some(head)
                        && self.alone[round.index()] == Some(head)
                }
                _ => false,
            },
            [left @ Item::Symbol(helper), right] => {
                rounds_of(self.rounds, left, right).is_some()
                    && self.longer_extended[helper.index()] == Some(head)
            }
            _ => false,
        }
    }
}
