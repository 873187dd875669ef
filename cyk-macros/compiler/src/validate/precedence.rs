//! Checks levels of precedence, and runs the lint `precedence`.
//!
//! A level restricts only an operand that stands first or last in the alternative itself. The lint
//! finds hidden operands, which reach that position through another symbol or past empty ones. It
//! uses the left-corner relation and its mirror image: `B` is a left corner of `A` if a rule of `A`
//! has `B` after nothing but symbols that can be empty.
//!
//! ```text
//! E -> 'n' > #[left] E '*' E > Sum;
//! Sum -> E '+' E;
//! ```
//!
//! Here `E` is a left corner of `Sum`, so the alternative `Sum` can begin with an `E` that no level
//! restricts.

use cyk_runtime::__private::{Item, SymbolId};

use super::lowered::LoweredGrammar;
use super::reported::Reported;
use crate::bnf::{Bnf, reachable, symbols_in};
use crate::expand::Fixity;
use crate::model::{Rule, sequence_text};
use crate::support::diagnostic::{Diagnostic, Lint, Report};

/// A value for each end of a right side.
struct Ends<T> {
    left: T,
    right: T,
}

pub(super) fn check(lowered: LoweredGrammar<'_>, report: &mut Report) {
    let bnf = lowered.bnf;
    let has_levels = require_one_rule(lowered, report);
    if !has_levels {
        return;
    }
    let corners = Corners::new(bnf);
    let mut reported = Reported::default();
    for symbol in bnf.symbols() {
        // A rule with parameters is checked in its first instance. In the rule as written, a use
        // of its own name is lowered to an unknown symbol.
        if lowered.is_named(symbol)
            && let [rule] = lowered.nonterminal(symbol).rules[..]
            && !rule.levels.is_empty()
            && (rule.parameters.is_empty() || bnf.variant(symbol) != symbol)
            && reported.insert(bnf.variant(symbol).index())
        {
            let rules = &bnf.rules[symbol.index()];
            let fixities: Vec<Fixity> = rules.iter().map(|r| Fixity::of(symbol, r)).collect();
            require_associativity(lowered, rule, &fixities, report);
            let hides_operand = report_hidden_operands(lowered, symbol, rule, &corners, report);
            if !hides_operand
                && report.errors.is_empty()
                && fixities.iter().all(|&fixity| fixity == Fixity::Closed)
            {
                report.lint(Lint::Precedence, || without_operators(rule));
            }
        }
    }
}

/// Reports each nonterminal that has levels and several rules. Returns whether any has levels.
fn require_one_rule(lowered: LoweredGrammar<'_>, report: &mut Report) -> bool {
    let mut has_levels = false;
    for nonterminal in &lowered.scope.nonterminals {
        let Some(with_levels) = nonterminal.rules.iter().position(|r| !r.levels.is_empty()) else {
            continue;
        };
        has_levels = true;
        // The error points at the rule with levels, or at the second rule if the first has them.
        if let Some(extra) = nonterminal.rules.get(with_levels.max(1)) {
            let name = &nonterminal.name.text;
            let message =
                format!("`{name}` has levels of precedence, so it can have only one rule");
            let help = "join the rules, with each alternative in its level";
            report.error(Diagnostic::new(extra.name.location, message).help(help));
        }
    }
    has_levels
}

/// The left-corner and right-corner relations of a grammar.
struct Corners {
    /// For each symbol, whether it can be empty.
    nullable: Vec<bool>,
    /// For each symbol, the symbols of which it is a corner at that end.
    parents: Ends<Vec<Vec<u32>>>,
}

impl Corners {
    fn new(bnf: &Bnf) -> Self {
        let nullable = bnf.nullable();
        let mut left = vec![Vec::new(); bnf.rules.len()];
        let mut right = vec![Vec::new(); bnf.rules.len()];
        for (head, items) in bnf.all_rules() {
            let corners = corner_items(items, &nullable);
            for corner in symbols_in(corners.left) {
                left[corner.index()].push(head.0);
            }
            for corner in symbols_in(corners.right) {
                right[corner.index()].push(head.0);
            }
        }
        Self { nullable, parents: Ends { left, right } }
    }
}

/// Returns the items that can stand first in a word of this right side, and those that can stand
/// last.
fn corner_items<'i>(items: &'i [Item], nullable: &[bool]) -> Ends<&'i [Item]> {
    let is_never_empty =
        |item: &Item| !matches!(item, Item::Symbol(symbol) if nullable[symbol.index()]);
    Ends {
        left: &items[..items.iter().position(is_never_empty).map_or(items.len(), |at| at + 1)],
        right: &items[items.iter().rposition(is_never_empty).unwrap_or(0)..],
    }
}

/// Reports each level without an associativity that has an infix operator, or both a prefix and a
/// postfix one. `fixities` has an entry for each of the rule's alternatives.
fn require_associativity(
    lowered: LoweredGrammar<'_>,
    rule: &Rule,
    fixities: &[Fixity],
    report: &mut Report,
) {
    for (index, level) in rule.levels.iter().enumerate() {
        if level.associativity.is_some() {
            continue;
        }
        let end = rule.levels.get(index + 1).map_or(fixities.len(), |next| next.first);
        let find =
            |is_wanted: fn(Fixity) -> bool| (level.first..end).find(|&at| is_wanted(fixities[at]));
        let text = |at: usize| sequence_text(&lowered.grammar.exprs, &rule.alternatives[at].items);
        let postfix_and_prefix = find(Fixity::is_open_left).zip(find(Fixity::is_open_right));
        let (at, reason) = match (find(|fixity| fixity == Fixity::Infix), postfix_and_prefix) {
            (Some(infix), _) => (infix, format!("two of `{}` in a row", text(infix))),
            (None, Some((postfix, prefix))) => (
                postfix.min(prefix),
                format!("`{}` and `{}` together", text(prefix), text(postfix)),
            ),
            (None, None) => continue,
        };
        report.error(
            Diagnostic::new(rule.alternatives[at].location, "this level needs an associativity")
                .note(format!("{reason} could be grouped from either side"))
                .help("begin the level with `#[left]`, `#[right]` or `#[nonassoc]`"),
        );
    }
}

/// Reports the alternatives of `symbol` that hide an operand, and returns whether there are any.
/// `rule` is the symbol's rule as it was written.
fn report_hidden_operands(
    lowered: LoweredGrammar<'_>,
    symbol: SymbolId,
    rule: &Rule,
    corners: &Corners,
    report: &mut Report,
) -> bool {
    let name = &rule.name.text;
    let can_begin_with_symbol = reachable(&corners.parents.left, [symbol]);
    let can_end_with_symbol = reachable(&corners.parents.right, [symbol]);
    let mut is_any_hidden = false;
    for (items, alternative) in lowered.bnf.rules[symbol.index()].iter().zip(&rule.alternatives) {
        if lowered.has_invalid_item(alternative) {
            continue;
        }
        let fixity = Fixity::of(symbol, items);
        let Ends { left, right } = corner_items(items, &corners.nullable);
        let (verb, place) = if !fixity.is_open_left()
            && symbols_in(left).any(|corner| can_begin_with_symbol[corner.index()])
        {
            ("begin", "first")
        } else if !fixity.is_open_right()
            && symbols_in(right).any(|corner| can_end_with_symbol[corner.index()])
        {
            ("end", "last")
        } else {
            continue;
        };
        is_any_hidden = true;
        report.lint(Lint::Precedence, || {
            let text = sequence_text(&lowered.grammar.exprs, &alternative.items);
            Diagnostic::new(
                alternative.location,
                format!("`{text}` can {verb} with `{name}`, but no level restricts that operand"),
            )
            .note(format!("only a `{name}` that stands {place} in the alternative itself counts"))
            .help("write the group, option or other rule out as alternatives of this one")
        });
    }
    is_any_hidden
}

/// Describes a rule that has levels, but no alternative that they could order.
fn without_operators(rule: &Rule) -> Diagnostic {
    let name = &rule.name.text;
    // The message points at the first associativity or `>` that the user wrote.
    let level = if rule.levels[0].associativity.is_some() { 0 } else { 1 };
    let location = rule.levels[level].location;
    Diagnostic::new(location, format!("precedence has no effect on `{name}`"))
        .note(format!("it orders the alternatives that begin or end with `{name}`, and none does"))
        .help("write `|` between alternatives, or `'>'` to match that character")
}
