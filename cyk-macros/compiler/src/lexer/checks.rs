//! The mistakes that can be made with tokens.

use cyk_runtime::__private::{AlphabetKind, Components, SymbolId, to_u32, to_usize};

use super::kinds::{Kind, Kinds, Rank};
use super::ranks::Ranking;
use super::{Layers, Subject};
use crate::bnf::{Role, reachable, symbols_in};
use crate::model::{ExprKind, Grammar};
use crate::support::diagnostic::{Diagnostic, Location, Report, listed};

/// Reports each place once, however many instances it has.
fn report_all(errors: Vec<Diagnostic>, report: &mut Report) {
    let mut reported: Vec<String> = Vec::new();
    for error in errors.into_iter().take(10 * crate::support::limits::MESSAGES.max) {
        let key = format!("{:?}{}", error.location, error.message);
        if !reported.contains(&key) {
            reported.push(key);
            report.error(error);
        }
    }
}

pub(super) fn alphabet(grammar: &Grammar) -> Result<(), Diagnostic> {
    let marks = grammar.rules.iter().filter_map(|rule| rule.attributes.token);
    let first = grammar.options.skips.iter().map(|name| name.location).chain(marks).next();
    match (grammar.options.alphabet, first) {
        (AlphabetKind::Words | AlphabetKind::Tokens, Some(location)) => {
            Err(Diagnostic::new(location, "only a grammar of characters or bytes can have a lexer")
                .note("with this `#![terminals(..)]`, the input is cut into tokens already")
                .help(
                    "remove `#[token]` and `#![skip(..)]`, and filter the input in your own code",
                ))
        }
        _ => Ok(()),
    }
}

/// What shows without an automaton.
pub(super) fn rules(subject: Subject<'_>, layers: &Layers, kinds: &Kinds, report: &mut Report) {
    let mut errors = Vec::new();
    recursion(subject, layers, kinds, &mut errors);
    let nullable = subject.bnf.nullable();
    errors.extend(kinds.all.iter().filter(|kind| nullable[kind.symbol.index()]).map(empty));
    let plain_variants = layers.plain_variants(subject.scope, subject.bnf);
    for symbol in subject.bnf.symbols() {
        if layers.is_plain[symbol.index()] {
            errors.extend(operator_on_characters(subject, symbol));
        }
        if subject.bnf.roles[symbol.index()] == Role::Named && layers.is_lexical(symbol) {
            let is_plain = plain_variants[subject.bnf.variant(symbol).index()];
            errors.extend(misused(subject, layers, symbol));
            errors.extend((!is_plain).then(|| decorated(subject, layers, symbol)).flatten());
        }
    }
    report_all(errors, report);
}

fn recursion(subject: Subject<'_>, layers: &Layers, kinds: &Kinds, errors: &mut Vec<Diagnostic>) {
    let graph = subject.bnf.graph(symbols_in);
    let components = Components::of(&graph);
    for component in components.iter().filter(|component| component.is_cyclic) {
        let is_node = |symbol: &SymbolId| subject.bnf.roles[symbol.index()] == Role::Named;
        let members = component.nodes.iter().copied().map(SymbolId);
        let mut nodes: Vec<_> = members.filter(|&s| is_node(&s) && layers.is_lexical(s)).collect();
        nodes.sort_unstable();
        let Some(first) =
            nodes.first().filter(|_| errors.len() <= crate::support::limits::MESSAGES.max)
        else {
            continue;
        };
        let mut rules = kinds.all.iter().filter(|kind| kind.rank != Rank::Literal);
        let token = (rules.clone().find(|kind| nodes.contains(&kind.symbol)))
            .or_else(|| rules.find(|kind| reachable(&graph, [kind.symbol])[first.index()]));
        let Some(token) = token else { continue };
        let others = nodes.iter().filter(|&&node| node != token.symbol);
        let others = listed(others.map(|&node| &subject.nonterminal(node).name.text), "and");
        let name = &token.text;
        let message = match (nodes.contains(&token.symbol), nodes.len()) {
            (true, 1) => format!("the token `{name}` uses itself"),
            (true, _) => format!("the token `{name}` uses itself, through {others}"),
            (false, 1) => format!("the token `{name}` uses {others}, which is recursive"),
            (false, _) => format!("the token `{name}` uses {others}, which are recursive"),
        };
        errors.push(
            Diagnostic::new(token.location, message)
                .note("a token must be regular, so that an automaton can read it")
                .help("write a repetition, as in `Digit+` for `Digit Number | Digit`")
                .help(
                    "for true nesting, match the opening and finish with `#[token(then = path)]`",
                ),
        );
    }
}

fn empty(kind: &Kind) -> Diagnostic {
    let error = Diagnostic::new(kind.location, format!("the token `{}` can be empty", kind.text));
    error.help(match kind.rank {
        Rank::Skip => {
            "write `+` for `*`: any number of skipped tokens may stand together, or none".into()
        }
        _ => format!("write `+` for `*`, and `{}?` where it may be missing", kind.text),
    })
}

fn operator_on_characters(subject: Subject<'_>, symbol: SymbolId) -> Option<Diagnostic> {
    let Role::Repetition(id) = subject.bnf.roles[symbol.index()] else { return None };
    let expr = &subject.grammar.exprs[id.0];
    matches!(expr.kind, ExprKind::Difference { .. } | ExprKind::Until(_)).then(|| {
        let message = format!("`{}` reads characters, but this rule reads tokens", expr.text);
        let error = Diagnostic::new(expr.location, message)
            .help(format!("move it into a token: `#[token] Part -> {};`", expr.text));
        match expr.kind {
            ExprKind::Until(_) => error,
            _ => error.note("a keyword needs no `-`: a literal always beats a token rule"),
        }
    })
}

/// Where a plain rule names the symbol.
fn use_of(subject: Subject<'_>, layers: &Layers, symbol: SymbolId) -> Option<Location> {
    let Subject { grammar, scope, .. } = subject;
    let plain = subject.nodes().filter(|node| layers.is_plain[node.index()]);
    let alternatives = plain.flat_map(|node| &subject.nonterminal(node).alternatives);
    let exprs = alternatives.flat_map(|alternative| grammar.exprs_within(alternative));
    let used = exprs.filter_map(|id| match &grammar.exprs[id.0].kind {
        ExprKind::Name(name) => Some(name),
        _ => None,
    });
    let named = grammar.options.starts.iter().chain(grammar.functions.iter().map(|f| &f.rule));
    used.chain(named).find(|name| scope.find(name) == Some(symbol)).map(|name| name.location)
}

fn misused(subject: Subject<'_>, layers: &Layers, node: SymbolId) -> Option<Diagnostic> {
    let (nonterminal, index) = (subject.nonterminal(node), node.index());
    let name = &nonterminal.name.text;
    if layers.is_skipped[index] && layers.is_wanted[index] {
        return Some(match use_of(subject, layers, node) {
            Some(location) => Diagnostic::new(
                location,
                format!("`{name}` is skipped, so it can never be read here"),
            )
            .help(format!("remove it here, or remove `{name}` from `#![skip(..)]`")),
            None => Diagnostic::new(
                nonterminal.name.location,
                format!("`{name}` is skipped, but as the first rule it is the start symbol"),
            )
            .help("put another rule first, or choose one with `#![start(..)]`"),
        });
    }
    let marks = nonterminal.rules.iter().map(|rule| &rule.attributes);
    let location = marks.filter(|marks| marks.then.is_some()).find_map(|marks| marks.token)?;
    layers.is_part[index].then(|| {
        Diagnostic::new(location, format!("`{name}` has a `then`, but is used within a token"))
            .note("the function is called only when this rule is the whole token")
            .help("move the part that both need into a rule without `then`")
    })
}

/// What only a rule over tokens can have.
fn decorated(subject: Subject<'_>, layers: &Layers, node: SymbolId) -> Option<Diagnostic> {
    let nonterminal = subject.nonterminal(node);
    let name = &nonterminal.name.text;
    let what = if layers.is_token[node.index()] { "a token" } else { "read only within tokens" };
    if let Some(written) = nonterminal.value_type() {
        let error =
            Diagnostic::new(written.location, format!("`{name}` is {what}, so it has no type"));
        return Some(error.note("the value of a token is its text").help(format!(
            "convert the token in a plain rule, as in `Value: {} -> text:Token => {{ .. }};`",
            written.tokens
        )));
    }
    let weight = nonterminal.alternatives.iter().find_map(|alternative| alternative.weight)?;
    let error =
        Diagnostic::new(weight.location, format!("`{name}` is {what}, so it has no weights"));
    Some(error.help("put the weight on the alternative of a plain rule that uses the token"))
}

/// What shows in the sets of kinds that match one text.
pub(super) fn rivalries(
    subject: Subject<'_>,
    kinds: &Kinds,
    ranking: &Ranking,
    report: &mut Report,
) {
    let sets = || (0..to_u32(ranking.rivals.len())).map(|set| ranking.rivals.get(set));
    let mut rivals = vec![Vec::new(); kinds.all.len()];
    for set in sets() {
        set.iter().for_each(|&kind| rivals[to_usize(kind)].push(set));
    }
    let mut errors = Vec::new();
    for (number, kind) in kinds.all.iter().enumerate() {
        let others = rivals[number].iter().copied().flatten().filter(|&&k| to_usize(k) != number);
        let mut others = others.map(|&other| &kinds.all[to_usize(other)]);
        let is_class =
            !matches!(kind.codes[..], [] | [(_, _)]) || kind.codes.iter().any(|r| r.0 < r.1);
        if kind.rank != Rank::Literal && !ranking.wins[number] {
            errors.push(never_wins(kind, others.filter(|other| other.rank < kind.rank).collect()));
        } else if is_class && let Some(skip) = others.find(|other| other.rank == Rank::Skip) {
            errors.push(overlap(kind, skip));
        } else if kind.extender.is_some()
            && let Some(tie) = others.find(|o| o.rank == kind.rank)
        {
            errors.push(tie_with_then(subject, kind, tie));
        }
    }
    report_all(errors, report);
}

fn never_wins(kind: &Kind, winners: Vec<&Kind>) -> Diagnostic {
    let name = &kind.text;
    let error = Diagnostic::new(kind.location, format!("the token `{name}` can never win"));
    let mut names: Vec<&str> = Vec::new();
    for winner in &winners {
        names.extend((!names.contains(&&*winner.written)).then_some(&*winner.written));
    }
    if names.is_empty() {
        return error
            .note("it matches no text")
            .help("remove it, or the `!` or `-` that rules its words out");
    }
    let error = error
        .note(format!("all that it matches is taken by {}", listed(names, "or")))
        .note("at equal length a literal or class beats a token rule, and that beats a skip");
    error.help(match kind.rank {
        Rank::Skip => {
            format!("remove `{name}` from `#![skip(..)]`, or take its text out of the others")
        }
        _ => format!(
            "remove `#[token]` so that `{name}` is a plain rule, or write `{name}` for the others"
        ),
    })
}

fn overlap(class: &Kind, skip: &Kind) -> Diagnostic {
    let (written, name) = (&class.written, &skip.text);
    Diagnostic::new(class.location, format!("`{written}` overlaps the skipped `{name}`"))
        .note("in a plain rule each class is a token, and would be read in place of the skip")
        .help("if this rule spells one token, such as a string, mark it `#[token]`")
        .help(format!("otherwise take the characters of `{name}` out of the class"))
}

fn tie_with_then(subject: Subject<'_>, kind: &Kind, tie: &Kind) -> Diagnostic {
    let rules = subject.nonterminal(kind.symbol).rules.iter();
    let location = rules.filter_map(|rule| rule.attributes.token).next().unwrap_or(kind.location);
    let (name, other) = (&kind.text, &tie.text);
    Diagnostic::new(
        location,
        format!("`{name}` has a `then`, but `{other}` can match the same text"),
    )
    .note("tokens that tie are all offered, so they must end at the same place")
    .help(format!("make them differ, as in `{other} -> (..) - \"..\"`, or join them in one rule"))
}
