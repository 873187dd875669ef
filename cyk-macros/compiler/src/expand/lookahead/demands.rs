//! Finds the restrictions that matter to each symbol. A restriction is a set of input symbols that
//! some `!x` forbids.
//!
//! A symbol is copied for each way in which restrictions can apply to the first input symbol that
//! it matches, and to the input symbol just after its match. A restriction *looks at* an input
//! symbol if its `!x` can stand just before that input symbol. Most restrictions look at neither of
//! those two input symbols. The copies, or *instances*, need differ only in the restrictions that
//! look at one, which we call the *demands* on the symbol. They are found by propagating sets
//! through the rules until nothing changes, as FIRST and FOLLOW sets are.
//!
//! ```text
//! S -> A B C;   A -> 'x' !'a';   B -> 'b' | ();   C -> 'a' | 'c'
//!
//! follow(A) = {'a'}       A ends with the `!'a'`.
//! first(B)  = EMPTINESS   B never begins with 'a', but if B is empty the `!'a'` looks past it.
//! first(C)  = {'a'}       The `!'a'` can see C's first symbol, which may or may not be 'a'.
//! ```

use cyk_runtime::__private::{Item, SymbolId, to_usize};

use super::restrictions::{Mask, Restrictions};
use crate::bnf::{Bnf, Role};
use crate::support::steps::{OutOfSteps, Steps};

/// An extra bit in `Demands::first`, which says that it matters whether the symbol's word is empty.
/// `limits::LOOKAHEADS` caps the number of restrictions, so that none of them gets this bit.
pub(super) const EMPTINESS: Mask = 1 << (Mask::BITS - 1);

/// The demands on all symbols. Each vector is indexed by symbol.
pub(super) struct Demands {
    /// The restrictions that can look at the symbol's first input symbol, and that forbid some but
    /// not all of the input symbols that it can begin with. `EMPTINESS` may be set too.
    pub(super) first: Vec<Mask>,
    /// The restrictions that forbid every input symbol that the symbol can begin with. They need no
    /// copies, as the answer is the same for every word that is not empty.
    pub(super) always_forbidding: Vec<Mask>,
    /// The restrictions of each `!x` that can stand at the symbol's end, and so looks past it.
    pub(super) follow: Vec<Mask>,
}

impl Demands {
    pub(super) fn new(
        bnf: &Bnf,
        restrictions: &Restrictions<'_>,
        steps: &mut Steps,
    ) -> Result<Self, OutOfSteps> {
        let nullable = bnf.nullable();
        let corners = LeftCorners::new(bnf, &nullable, restrictions, steps)?;
        let follow = follow_demands(bnf, &nullable, restrictions);
        let first = first_demands(bnf, &nullable, &corners, &follow);
        let mut always_forbidding = Vec::new();
        for symbol in 0..bnf.rules.len() {
            always_forbidding.push(corners.may_forbid[symbol] & !corners.may_allow[symbol]);
        }
        Ok(Self { first, always_forbidding, follow })
    }

    /// Returns whether there is any demand on `symbol`.
    pub(super) fn affect(&self, symbol: SymbolId) -> bool {
        self.first[symbol.index()] | self.follow[symbol.index()] != 0
    }
}

/// What each symbol can begin with, known as its *left corners*. Each vector is indexed by symbol.
struct LeftCorners {
    /// The symbols that stand first in one of the symbol's rules, or after nullable ones only.
    children: Vec<Vec<u32>>,
    /// The restrictions that forbid some input symbol that the symbol can begin with.
    may_forbid: Vec<Mask>,
    /// The restrictions that allow some input symbol that the symbol can begin with.
    may_allow: Vec<Mask>,
}

impl LeftCorners {
    fn new(
        bnf: &Bnf,
        nullable: &[bool],
        restrictions: &Restrictions<'_>,
        steps: &mut Steps,
    ) -> Result<Self, OutOfSteps> {
        // By terminal: the restrictions that forbid, and those that allow, some of what it matches.
        let mut effects = Vec::new();
        for terminal in &bnf.terminals {
            effects.push(restrictions.effect_on(terminal, steps)?);
        }
        let count = bnf.rules.len();
        let mut children = vec![Vec::new(); count];
        // This is the reverse of `children`. By symbol: the symbols that can begin with it.
        let mut parents = vec![Vec::new(); count];
        let mut may_forbid = vec![0; count];
        let mut may_allow = vec![0; count];
        for (head, items) in bnf.all_rules() {
            for &item in items {
                match item {
                    Item::Symbol(symbol) => {
                        children[head.index()].push(symbol.0);
                        parents[symbol.index()].push(head.0);
                        if !nullable[symbol.index()] {
                            break;
                        }
                    }
                    Item::Terminal(terminal) => {
                        may_forbid[head.index()] |= effects[terminal.index()].may_forbid;
                        may_allow[head.index()] |= effects[terminal.index()].may_allow;
                        break;
                    }
                }
            }
        }
        propagate(&mut may_forbid, &parents, &keep_all);
        propagate(&mut may_allow, &parents, &keep_all);
        Ok(Self { children, may_forbid, may_allow })
    }
}

/// Computes `Demands::follow`, by passing each `!x` up to the symbols that can end with it.
fn follow_demands(bnf: &Bnf, nullable: &[bool], restrictions: &Restrictions<'_>) -> Vec<Mask> {
    // This lists, for each symbol, the heads of the rules that can end with it.
    let mut heads_ending_with = vec![Vec::new(); bnf.rules.len()];
    for (head, items) in bnf.all_rules() {
        for &item in items.iter().rev() {
            let Item::Symbol(symbol) = item else { break };
            heads_ending_with[symbol.index()].push(head.0);
            if !nullable[symbol.index()] {
                break;
            }
        }
    }
    // At first only the helper symbol of each `!x` has any restrictions, namely its own.
    let mut follow = restrictions.of_symbol.clone();
    propagate(&mut follow, &heads_ending_with, &keep_all);
    follow
}

/// Computes `Demands::first`. Each item of a rule gets the `follow` demands of the items before it,
/// and passes them down to the symbols that it can begin with.
fn first_demands(
    bnf: &Bnf,
    nullable: &[bool],
    corners: &LeftCorners,
    follow: &[Mask],
) -> Vec<Mask> {
    // Returns the demand on `symbol` when the restrictions in `looking` look at its beginning.
    let demand_on = |looking: Mask, symbol: usize| match bnf.roles[symbol] {
        _ if looking == 0 => 0,
        // A `!x` is always empty, so there is nothing to decide about it.
        Role::Not(_) => 0,
        // A prefix has no instances of its own, and only passes the demand on to its items.
        Role::Prefix(_) => looking,
        _ => {
            // These restrictions forbid some of the symbol's possible beginnings and allow others.
            let undecided = looking & corners.may_forbid[symbol] & corners.may_allow[symbol];
            if nullable[symbol] { undecided | EMPTINESS } else { undecided }
        }
    };
    let mut first = vec![0; bnf.rules.len()];
    for (_, items) in bnf.all_rules() {
        // These restrictions, from the items so far, can look at the next input symbol.
        let mut looking = 0;
        for &item in items {
            // A terminal reads the input symbol that was looked at, so no restriction sees past it.
            let Item::Symbol(symbol) = item else {
                looking = 0;
                continue;
            };
            first[symbol.index()] |= demand_on(looking, symbol.index());
            if !nullable[symbol.index()] {
                looking = 0;
            }
            looking |= follow[symbol.index()];
        }
    }
    propagate(&mut first, &corners.children, &demand_on);
    first
}

/// Adds the mask of each node of a graph to the masks of its successors, until no mask grows. The
/// nodes are the indices of symbols.
/// `carry(mask, successor)` returns what arrives at the successor.
fn propagate(masks: &mut [Mask], successors: &[Vec<u32>], carry: &dyn Fn(Mask, usize) -> Mask) {
    let mut pending = Vec::new();
    for (node, &mask) in masks.iter().enumerate() {
        if mask != 0 {
            pending.push(node);
        }
    }
    while let Some(from) = pending.pop() {
        for &to in &successors[from] {
            let to = to_usize(to);
            let added = carry(masks[from], to) & !masks[to];
            if added != 0 {
                masks[to] |= added;
                pending.push(to);
            }
        }
    }
}

/// The `carry` for `propagate` that passes a mask on unchanged.
fn keep_all(mask: Mask, _successor: usize) -> Mask {
    mask
}
