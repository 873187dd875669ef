//! The rules for levels, and the lint `precedence`: an operand that no level restricts.

use cyk_runtime::__private::{Item, SymbolId};

use super::{Reported, Subject};
use crate::bnf::{reachable, symbols_in};
use crate::expand::Fixity;
use crate::model::{ExprKind, Rule, sequence_text};
use crate::support::diagnostic::{Diagnostic, Lint, Report};

pub(super) fn check(subject: Subject<'_>, report: &mut Report) {
    let Subject { scope, bnf, .. } = subject;
    let mut has_levels = false;
    for nonterminal in &scope.nonterminals {
        let Some(with_levels) = nonterminal.rules.iter().position(|r| !r.levels.is_empty()) else {
            continue;
        };
        has_levels = true;
        if let Some(second) = nonterminal.rules.get(with_levels.max(1)) {
            let name = &nonterminal.name.text;
            let message =
                format!("`{name}` has levels of precedence, so it can have only one rule");
            let help = "join the rules, with each alternative in its level";
            report.error(Diagnostic::new(second.name.location, message).help(help));
        }
    }
    if !has_levels {
        return;
    }
    let nullable = bnf.nullable();
    let mut corner_of = [(); 2].map(|()| vec![Vec::new(); bnf.rules.len()]);
    for (head, items) in bnf.all_rules() {
        for (parents, edge) in corner_of.iter_mut().zip(edges(items, &nullable)) {
            symbols_in(edge).for_each(|corner| parents[corner.index()].push(head.0));
        }
    }
    let mut reported = Reported::default();
    for symbol in bnf.symbols().filter(|&symbol| subject.is_named(symbol)) {
        // In the variant of a rule with parameters, its own name is an unknown symbol.
        if let [rule] = subject.nonterminal(symbol).rules[..]
            && !rule.levels.is_empty()
            && (rule.parameters.is_empty() || bnf.variant(symbol) != symbol)
            && reported.is_first(bnf.variant(symbol).index())
        {
            let rules = &bnf.rules[symbol.index()];
            let fixities: Vec<Fixity> = rules.iter().map(|r| Fixity::of(symbol, r)).collect();
            require_associativity(subject, rule, &fixities, report);
            let leads_back = corner_of.each_ref().map(|parents| reachable(parents, [symbol]));
            let hides = report_hidden(subject, (symbol, rule), &leads_back, &nullable, report);
            if !hides && report.errors.is_empty() && fixities.iter().all(|&f| f == Fixity::Closed) {
                report.lint(Lint::Precedence, || without_operators(rule));
            }
        }
    }
}

/// The items that can stand first in a word of this right side, and those that can stand last.
fn edges<'i>(items: &'i [Item], nullable: &[bool]) -> [&'i [Item]; 2] {
    let is_solid = |item: &Item| !matches!(item, Item::Symbol(symbol) if nullable[symbol.index()]);
    [
        &items[..items.iter().position(is_solid).map_or(items.len(), |at| at + 1)],
        &items[items.iter().rposition(is_solid).unwrap_or(0)..],
    ]
}

fn require_associativity(subject: Subject<'_>, rule: &Rule, all: &[Fixity], report: &mut Report) {
    let ends = rule.levels.iter().skip(1).map(|level| level.first).chain([all.len()]);
    for (level, end) in rule.levels.iter().zip(ends).filter(|(l, _)| l.associativity.is_none()) {
        let find =
            |is_wanted: fn(Fixity) -> bool| (level.first..end).find(|&at| is_wanted(all[at]));
        let text = |at: usize| sequence_text(&subject.grammar.exprs, &rule.alternatives[at].items);
        let sides = find(Fixity::is_open_left).zip(find(Fixity::is_open_right));
        let (at, reason) = match (find(|fixity| fixity == Fixity::Infix), sides) {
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

/// `leads_back` is by side and symbol. Returns whether any alternative hides an operand.
fn report_hidden(
    Subject { grammar, bnf, .. }: Subject<'_>,
    (symbol, rule): (SymbolId, &Rule),
    leads_back: &[Vec<bool>; 2],
    nullable: &[bool],
    report: &mut Report,
) -> bool {
    let (name, mut is_any_hidden) = (&rule.name.text, false);
    for (items, alternative) in bnf.rules[symbol.index()].iter().zip(&rule.alternatives) {
        let (fixity, edges) = (Fixity::of(symbol, items), edges(items, nullable));
        let is_open = [fixity.is_open_left(), fixity.is_open_right()];
        let is_hidden = |&side: &usize| {
            !is_open[side] && symbols_in(edges[side]).any(|corner| leads_back[side][corner.index()])
        };
        let is_broken = alternative
            .items
            .iter()
            .any(|id| matches!(grammar.exprs[id.0].kind, ExprKind::Invalid(_)));
        let Some(side) = (0..2).find(is_hidden).filter(|_| !is_broken) else { continue };
        is_any_hidden = true;
        report.lint(Lint::Precedence, || {
            let (verb, place) = [("begin", "first"), ("end", "last")][side];
            let text = sequence_text(&grammar.exprs, &alternative.items);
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

fn without_operators(rule: &Rule) -> Diagnostic {
    let name = &rule.name.text;
    let location = rule.levels[usize::from(rule.levels[0].associativity.is_none())].location;
    Diagnostic::new(location, format!("precedence has no effect on `{name}`"))
        .note(format!("it orders the alternatives that begin or end with `{name}`, and none does"))
        .help("write `|` between alternatives, or `'>'` to match that character")
}
