//! Turns a rule with precedence levels into plain rules, which give each expression the tree that
//! a shunting-yard parser builds.
//!
//! The textbook grammar has one nonterminal for each level. That rejects `2^-1` if `^` binds more
//! tightly than the prefix `-`, although the expression has only one reading. So we make instances
//! (copies) of the nonterminal with two bounds, one for each edge of the tree. An operator with an
//! operand on its left must bind at least as tightly as the left bound, and likewise on the right.
//! The `-` has no operand on its left, so it may follow any operator. The idea is from Afroozeh and
//! others, "Safe specification of operator precedence rules" (SLE 2013).
//!
//! Here `*` has level 2 and `+` has level 3. `E2` allows levels up to 2, and `E0` no operator:
//!
//! ```text
//! E -> 'x' > #[left] E '*' E > #[left] E '+' E
//!
//! E -> 'x' | E2 '*' E0 | E '+' E2;  E2 -> 'x' | E2 '*' E0;  E0 -> 'x'
//! ```
//!
//! No unit rules are made, so a parser makes just one reduction for each operator.

use cyk_runtime::__private::{Item, SymbolId, to_u32, to_usize};

use crate::bnf::{Bnf, Role};
use crate::model::{Associativity, Rule};
use crate::resolve::Scope;
use crate::support::diagnostic::Diagnostic;
use crate::support::interner::Interner;
use crate::support::limits::{self, Limit};

/// The sides on which an alternative has its own nonterminal as an operand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fixity {
    /// Neither side, as in `E -> '(' E ')'`.
    Closed,
    /// The right, as in `E -> '-' E`.
    Prefix,
    /// The left, as in `E -> E '!'`.
    Postfix,
    /// Both sides, as in `E -> E '+' E`.
    Infix,
}

impl Fixity {
    /// Returns the fixity of the rule `symbol -> items`.
    pub(crate) fn of(symbol: SymbolId, items: &[Item]) -> Self {
        let [first, .., last] = *items else { return Self::Closed };
        match (first == Item::Symbol(symbol), last == Item::Symbol(symbol)) {
            (false, false) => Self::Closed,
            (false, true) => Self::Prefix,
            (true, false) => Self::Postfix,
            (true, true) => Self::Infix,
        }
    }

    /// Returns whether the alternative begins with an operand.
    pub(crate) fn is_open_left(self) -> bool {
        matches!(self, Self::Postfix | Self::Infix)
    }

    /// Returns whether the alternative ends with an operand.
    pub(crate) fn is_open_right(self) -> bool {
        matches!(self, Self::Prefix | Self::Infix)
    }
}

/// One alternative of a rule with levels.
struct Operator {
    items: Vec<Item>,
    fixity: Fixity,
    /// Levels count from 1, which binds most tightly.
    level: u32,
    associativity: Option<Associativity>,
}

impl Operator {
    fn is_allowed_by(&self, bounds: Bounds) -> bool {
        let breaks_left = self.fixity.is_open_left() && self.level > bounds.left;
        let breaks_right = self.fixity.is_open_right() && self.level > bounds.right;
        !breaks_left && !breaks_right
    }

    /// Returns the bound for the edge at which the operand on `side` touches this operator. The
    /// operator's own level is allowed there only if it associates to that side.
    fn inner_bound(&self, side: Associativity) -> u32 {
        if self.associativity == Some(side) { self.level } else { self.level - 1 }
    }
}

/// The operators that one instance allows. A bound of 0 allows none.
#[derive(Clone, Copy)]
struct Bounds {
    /// The loosest level for infix and postfix operators down the left edge of the tree.
    left: u32,
    /// The loosest level for infix and prefix operators down the right edge of the tree.
    right: u32,
}

impl Bounds {
    const NONE: Self = Self { left: u32::MAX, right: u32::MAX };

    /// Lowers each bound to the loosest level that it really admits. Bounds that allow the same
    /// operators at every depth then become equal, and share an instance.
    fn tightened(self, operators: &[Operator]) -> Self {
        let infix = loosest_level(operators, Fixity::Infix, self.left.min(self.right));
        Self {
            left: infix.max(loosest_level(operators, Fixity::Postfix, self.left)),
            right: infix.max(loosest_level(operators, Fixity::Prefix, self.right)),
        }
    }
}

/// Returns the loosest level up to `bound` that has an operator of this fixity, or else 0.
fn loosest_level(operators: &[Operator], fixity: Fixity, bound: u32) -> u32 {
    for operator in operators.iter().rev() {
        if operator.fixity == fixity && operator.level <= bound {
            return operator.level;
        }
    }
    0
}

/// The instances of one nonterminal that have been needed so far.
struct BoundedInstances {
    /// The symbol and the bounds of each. The first is the nonterminal itself.
    list: Vec<(SymbolId, Bounds)>,
    /// Maps `[left, right]` to an index in `list`.
    numbers: Interner,
}

impl BoundedInstances {
    fn new(original: SymbolId, operators: &[Operator]) -> Self {
        let bounds = Bounds::NONE.tightened(operators);
        let mut numbers = Interner::default();
        numbers.intern(&[bounds.left, bounds.right]);
        Self { list: vec![(original, bounds)], numbers }
    }

    /// Returns the instance with these bounds. If it is new, it is added without rules.
    fn find_or_add(&mut self, bounds: Bounds, operators: &[Operator], bnf: &mut Bnf) -> Item {
        let bounds = bounds.tightened(operators);
        let (number, is_new) = self.numbers.intern(&[bounds.left, bounds.right]);
        if is_new {
            let (original, _) = self.list[0];
            self.list.push((bnf.add_restricted_instance(original), bounds));
        }
        let (symbol, _) = self.list[to_usize(number)];
        Item::Symbol(symbol)
    }
}

/// Expands every rule that has levels. It fails only if the result exceeds a limit.
pub(super) fn expand(bnf: &mut Bnf, scope: &Scope<'_>) -> Result<(), Diagnostic> {
    let mut item_count = 0;
    for symbol in bnf.symbols() {
        if bnf.roles[symbol.index()] == Role::Named
            && let [rule] = scope.nonterminals[bnf.variant(symbol).index()].rules[..]
            && !rule.levels.is_empty()
            && let Err(limit) = expand_rule(bnf, symbol, rule, &mut item_count)
        {
            let what = format!("with its levels written out, `{}`", rule.name.text);
            return Err(limit.exceeded(rule.name.location, &what));
        }
    }
    Ok(())
}

/// Rewrites the rules of `symbol`, and adds the instances that they need. `item_count` is the
/// number of items that have been written for the whole grammar.
fn expand_rule(
    bnf: &mut Bnf,
    symbol: SymbolId,
    rule: &Rule,
    item_count: &mut usize,
) -> Result<(), Limit> {
    let operators = take_operators(bnf, symbol, rule);
    let mut instances = BoundedInstances::new(symbol, &operators);
    let mut next = 0;
    while let Some(&(instance, bounds)) = instances.list.get(next) {
        next += 1;
        for (alternative, operator) in operators.iter().enumerate() {
            if !operator.is_allowed_by(bounds) {
                continue;
            }
            // An operand shares its outer edge, and so that bound, with the whole expression.
            let mut items = operator.items.clone();
            if operator.fixity.is_open_left() {
                let operand = Bounds { right: operator.inner_bound(Associativity::Left), ..bounds };
                items[0] = instances.find_or_add(operand, &operators, bnf);
            }
            if operator.fixity.is_open_right() {
                let operand = Bounds { left: operator.inner_bound(Associativity::Right), ..bounds };
                items[operator.items.len() - 1] = instances.find_or_add(operand, &operators, bnf);
            }
            *item_count += items.len();
            bnf.rules[instance.index()].push(items);
            if instance != symbol {
                bnf.origin_mut(instance).alternatives.push(to_u32(alternative));
            }
        }
        limits::INSTANCES.check(instances.list.len())?;
        limits::RULES.check(*item_count)?;
    }
    Ok(())
}

/// Removes the rules of `symbol` from the grammar, and returns them with their levels.
fn take_operators(bnf: &mut Bnf, symbol: SymbolId, rule: &Rule) -> Vec<Operator> {
    let right_sides = std::mem::take(&mut bnf.rules[symbol.index()]);
    let mut operators = Vec::new();
    for (alternative, items) in right_sides.into_iter().enumerate() {
        let level = rule.levels.partition_point(|level| level.first <= alternative);
        operators.push(Operator {
            fixity: Fixity::of(symbol, &items),
            items,
            level: to_u32(level),
            associativity: rule.levels[level - 1].associativity,
        });
    }
    operators
}
