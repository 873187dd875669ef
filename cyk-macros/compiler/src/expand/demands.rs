//! Which restrictions reach each symbol. Only those tell its instances apart.

use cyk_runtime::__private::{Item, SymbolId, to_usize};

use super::restrictions::{Mask, Restrictions};
use crate::bnf::{Bnf, Role};
use crate::support::steps::{OutOfSteps, Steps};

/// Beside the restrictions in a demand: it matters whether the symbol's word is empty.
pub(super) const EMPTY: Mask = 1 << (Mask::BITS - 1);

/// Each is by symbol.
pub(super) struct Demands {
    /// The restrictions that look at its first input symbol, and do not always find the same.
    pub(super) first: Vec<Mask>,
    /// Those that forbid every symbol that it can begin with.
    pub(super) always_blocked: Vec<Mask>,
    /// Those at its right edge, which look at what follows it.
    pub(super) follow: Vec<Mask>,
}

impl Demands {
    pub(super) fn new(
        bnf: &Bnf,
        restrictions: &Restrictions<'_>,
        steps: &mut Steps,
    ) -> Result<Self, OutOfSteps> {
        let (count, nullable) = (bnf.rules.len(), bnf.nullable());
        let is_nullable = |item: Item| matches!(item, Item::Symbol(s) if nullable[s.index()]);
        let outcomes = bnf.terminals.iter().map(|terminal| restrictions.outcomes(terminal, steps));
        let outcomes = outcomes.collect::<Result<Vec<_>, _>>()?;

        let [mut begins_with, mut begins, mut ends] = [(); 3].map(|()| vec![Vec::new(); count]);
        let (mut may_block, mut may_pass) = (vec![0; count], vec![0; count]);
        for (head, items) in bnf.all_rules() {
            let solid = |item: &Item| !is_nullable(*item);
            for &item in &items[..items.iter().position(solid).map_or(items.len(), |at| at + 1)] {
                match item {
                    Item::Symbol(symbol) => {
                        begins_with[head.index()].push(symbol.0);
                        begins[symbol.index()].push(head.0);
                    }
                    Item::Terminal(terminal) => {
                        may_block[head.index()] |= outcomes[terminal.index()][0];
                        may_pass[head.index()] |= outcomes[terminal.index()][1];
                    }
                }
            }
            for &item in &items[items.iter().rposition(solid).unwrap_or(0)..] {
                if let Item::Symbol(symbol) = item {
                    ends[symbol.index()].push(head.0);
                }
            }
        }
        let mut follow = restrictions.of_symbol.clone();
        spread(&mut follow, &ends, &|mask, _| mask);
        spread(&mut may_block, &begins, &|mask, _| mask);
        spread(&mut may_pass, &begins, &|mask, _| mask);

        let demand = |asked: Mask, symbol: usize| match bnf.roles[symbol] {
            _ if asked == 0 => 0,
            Role::Not(_) => 0,
            // A prefix has no instances, and passes on what its owner is asked.
            Role::Prefix(_) => asked,
            _ => {
                asked & may_block[symbol] & may_pass[symbol]
                    | if nullable[symbol] { EMPTY } else { 0 }
            }
        };
        let mut first = vec![0; count];
        for (_, items) in bnf.all_rules() {
            let mut waiting = 0;
            for &item in items {
                let Item::Symbol(symbol) = item else {
                    waiting = 0;
                    continue;
                };
                first[symbol.index()] |= demand(waiting, symbol.index());
                waiting = follow[symbol.index()] | if is_nullable(item) { waiting } else { 0 };
            }
        }
        spread(&mut first, &begins_with, &demand);
        let always_blocked = may_block.iter().zip(&may_pass).map(|(may, not)| may & !not).collect();
        Ok(Self { first, always_blocked, follow })
    }

    pub(super) fn reach(&self, symbol: SymbolId) -> bool {
        self.first[symbol.index()] | self.follow[symbol.index()] != 0
    }
}

/// Adds each mask to those at the ends of its edges, as far as `carry` lets it, until none grows.
fn spread(masks: &mut [Mask], edges: &[Vec<u32>], carry: &dyn Fn(Mask, usize) -> Mask) {
    let mut pending: Vec<usize> = (0..masks.len()).filter(|&from| masks[from] != 0).collect();
    while let Some(from) = pending.pop() {
        for to in edges[from].iter().map(|&to| to_usize(to)) {
            let more = carry(masks[from], to) & !masks[to];
            masks[to] |= more;
            pending.extend((more != 0).then_some(to));
        }
    }
}
