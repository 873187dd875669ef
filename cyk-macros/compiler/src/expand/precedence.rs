//! Gives a rule with levels the trees that a shunting-yard parser builds.
//!
//! An instance knows the loosest level of the operators that may stand down its left edge, open to
//! the left, and likewise on the right. One symbol for each level would not do: it loses `2^-1`.
//! See Afroozeh and others, "Safe specification of operator precedence rules" (SLE 2013).
//!
//! ```text
//! E -> 'x' > #[left] E '*' E > #[left] E '+' E
//!
//! E -> 'x' | E2 '*' E0 | E '+' E2;  E2 -> 'x' | E2 '*' E0;  E0 -> 'x'
//! ```
//!
//! There are no unit rules, so a parser makes one reduction for each operator.

use cyk_runtime::__private::{Item, SymbolId, to_u32, to_usize};

use super::add_instance;
use crate::bnf::{Bnf, Role};
use crate::model::{Associativity, Rule};
use crate::resolve::Scope;
use crate::support::diagnostic::Diagnostic;
use crate::support::interner::Interner;
use crate::support::limits::{self, Limit};

/// On which sides an alternative has its own symbol as an operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fixity {
    Closed,
    Prefix,
    Postfix,
    Infix,
}

impl Fixity {
    pub(crate) fn of(symbol: SymbolId, items: &[Item]) -> Self {
        let [first, .., last] = *items else { return Self::Closed };
        match (first == Item::Symbol(symbol), last == Item::Symbol(symbol)) {
            (false, false) => Self::Closed,
            (false, true) => Self::Prefix,
            (true, false) => Self::Postfix,
            (true, true) => Self::Infix,
        }
    }

    pub(crate) fn is_open_left(self) -> bool {
        matches!(self, Self::Postfix | Self::Infix)
    }

    pub(crate) fn is_open_right(self) -> bool {
        matches!(self, Self::Prefix | Self::Infix)
    }
}

/// Levels count from 1, the tightest.
struct Operator {
    items: Vec<Item>,
    fixity: Fixity,
    level: u32,
    associativity: Option<Associativity>,
}

pub(super) fn expand(bnf: &mut Bnf, scope: &Scope<'_>) -> Result<(), Diagnostic> {
    let mut size = 0;
    for symbol in bnf.symbols() {
        if bnf.roles[symbol.index()] == Role::Named
            && let [rule] = scope.nonterminals[bnf.variant(symbol).index()].rules[..]
            && !rule.levels.is_empty()
        {
            expand_rule(bnf, symbol, rule, &mut size).map_err(|limit| {
                let what = format!("with its levels written out, `{}`", rule.name.text);
                limit.exceeded(rule.name.location, &what)
            })?;
        }
    }
    Ok(())
}

fn expand_rule(
    bnf: &mut Bnf,
    symbol: SymbolId,
    rule: &Rule,
    size: &mut usize,
) -> Result<(), Limit> {
    let written = std::mem::take(&mut bnf.rules[symbol.index()]).into_iter().enumerate();
    let operator = |(number, items): (usize, Vec<Item>)| {
        let level = rule.levels.partition_point(|level| level.first <= number);
        let (fixity, associativity) =
            (Fixity::of(symbol, &items), rule.levels[level - 1].associativity);
        Operator { items, fixity, level: to_u32(level), associativity }
    };
    let operators: Vec<Operator> = written.map(operator).collect();
    let loosest = |fixity, bound: u32| {
        let last = operators.iter().rfind(|o| o.fixity == fixity && o.level <= bound);
        last.map_or(0, |operator| operator.level)
    };
    // Bounds that allow the same operators, at every depth, make one instance.
    let canonical = |left: u32, right: u32| {
        let infix = loosest(Fixity::Infix, left.min(right));
        [infix.max(loosest(Fixity::Postfix, left)), infix.max(loosest(Fixity::Prefix, right))]
    };

    let (mut bounds, mut instances, mut next) = (Interner::default(), vec![symbol], 0);
    bounds.intern(&canonical(u32::MAX, u32::MAX));
    while let Some(&instance) = instances.get(next) {
        let [left, right] = [0, 1].map(|side| bounds.get(to_u32(next))[side]);
        next += 1;
        for (number, operator) in operators.iter().enumerate() {
            let Operator { fixity, level, associativity, .. } = *operator;
            if (fixity.is_open_left() && level > left) || (fixity.is_open_right() && level > right)
            {
                continue;
            }
            let mut operand = |left, right| {
                let (known, is_new) = bounds.intern(&canonical(left, right));
                instances.extend(is_new.then(|| add_instance(bnf, symbol)));
                Item::Symbol(instances[to_usize(known)])
            };
            let beside = |side| level - u32::from(associativity != Some(side));
            let mut items = operator.items.clone();
            if fixity.is_open_left() {
                items[0] = operand(left, beside(Associativity::Left));
            }
            if fixity.is_open_right() {
                items[operator.items.len() - 1] = operand(beside(Associativity::Right), right);
            }
            *size += items.len();
            bnf.rules[instance.index()].push(items);
            if instance != symbol {
                bnf.origin_mut(instance).alternatives.push(to_u32(number));
            }
        }
        limits::INSTANCES.check(instances.len())?;
        limits::RULES.check(*size)?;
    }
    Ok(())
}
