//! Finds the mistakes that can be made with tokens, and writes their messages.
//!
//! A *plain* rule reads tokens, and a *lexical* rule reads characters. [`super::layers`] has the
//! details and defines *part* and *wanted*, and [`LexerInput`] defines *node* and *variant*. A
//! [`Kind`] is one thing that the lexer looks for. Of two kinds that match the same text, the one
//! with the lesser [`Rank`] wins.
//!
//! A "`then`" is the function in `#[token(then = ..)]`, which reads on from where the automaton's
//! match ends.

use cyk_runtime::__private::{AlphabetKind, Components, SymbolId, to_u32, to_usize};

use super::input::LexerInput;
use super::kinds::{Kind, Kinds, Rank};
use super::layers::Layers;
use super::modes::{Modes, misplaced_options};
use super::ranks::Ranking;
use crate::bnf::{Role, reachable, symbols_in};
use crate::model::{Expr, ExprKind, Grammar};
use crate::support::diagnostic::{Diagnostic, Location, Report, listed};
use crate::support::limits;

/// Only this many errors are searched for duplicates, as that search is quadratic. The rest are
/// dropped. The number is well above the limit on messages, as many may prove to be duplicates.
const MAX_ERRORS_COMPARED: usize = 10 * limits::MESSAGES.max;

/// Reports the errors without duplicates. These arise because a mistake in `List<X>` is found once
/// for each instance, such as `List<Name>` and `List<Number>`.
fn report_distinct(mut errors: Vec<Diagnostic>, report: &mut Report) {
    errors.truncate(MAX_ERRORS_COMPARED);
    let mut reported: Vec<String> = Vec::new();
    for error in errors {
        let key = format!("{:?}{}", error.location, error.message);
        if !reported.contains(&key) {
            reported.push(key);
            report.error(error);
        }
    }
}

/// Refuses `#[token]` and `#![skip(..)]` in a grammar whose input is already words or tokens.
pub(super) fn check_alphabet(grammar: &Grammar) -> Result<(), Diagnostic> {
    let first_lexer_attribute = match grammar.options.skips.first() {
        Some(skip) => Some(skip.location),
        None => grammar.rules.iter().find_map(|rule| rule.attributes.token),
    };
    match (grammar.options.alphabet, first_lexer_attribute) {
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

/// Reports the mistakes that show in the rules, before any automaton is built.
pub(super) fn check_rules(
    input: LexerInput<'_>,
    layers: &Layers,
    kinds: &Kinds,
    modes: &Modes,
    report: &mut Report,
) {
    let mut errors = misplaced_options(input, layers);
    // Options that are not applied would make their modes seem unused.
    if errors.is_empty() {
        errors = modes.unusable();
    }
    errors.extend(recursive_tokens(input, layers, kinds));
    let nullable = input.bnf.nullable();
    for kind in &kinds.all {
        if nullable[kind.symbol.index()] {
            errors.push(empty_token(kind));
        }
    }
    let is_plain_variant = layers.plain_variants(input.scope, input.bnf);
    for symbol in input.bnf.symbols() {
        if layers.is_plain[symbol.index()] {
            errors.extend(character_operator(input, symbol));
        }
        if !input.is_node(symbol) || !layers.is_lexical(symbol) {
            continue;
        }
        if layers.is_skipped[symbol.index()] && layers.is_wanted[symbol.index()] {
            errors.push(skip_in_plain_rule(input, layers, symbol));
        } else if layers.is_part[symbol.index()] {
            errors.extend(then_within_token(input, symbol));
        }
        // A nonterminal that is also a plain rule, in any of its instances, may have a type and
        // weights for that use.
        if !is_plain_variant[input.bnf.variant(symbol).index()] {
            errors.extend(type_or_weight(input, layers, symbol));
        }
    }
    report_distinct(errors, report);
}

/// Returns an error for each set of lexical rules that use one another and that a token reaches.
fn recursive_tokens(input: LexerInput<'_>, layers: &Layers, kinds: &Kinds) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    let graph = input.bnf.graph(symbols_in);
    for component in Components::of(&graph).iter() {
        if !component.is_cyclic || errors.len() > limits::MESSAGES.max {
            continue;
        }
        // A repetition such as `x*` is a cycle too, but no mistake. It has no nodes, so it leaves
        // `cycle` empty.
        let mut cycle = Vec::new();
        for &member in component.nodes {
            let member = SymbolId(member);
            if input.is_node(member) && layers.is_lexical(member) {
                cycle.push(member);
            }
        }
        cycle.sort_unstable();
        if let Some(token) = token_to_blame(kinds, &graph, &cycle) {
            errors.push(recursive_token(input, token, &cycle));
        }
    }
    errors
}

/// Returns the first token rule that is on the cycle, or else the first that leads to it. Returns
/// `None` if no token rule reaches the cycle, or if `cycle` is empty.
fn token_to_blame<'k>(
    kinds: &'k Kinds,
    graph: &[Vec<u32>],
    cycle: &[SymbolId],
) -> Option<&'k Kind> {
    let member = cycle.first()?;
    let rules = || kinds.all.iter().filter(|kind| kind.rank != Rank::Literal);
    let on_cycle = rules().find(|kind| cycle.contains(&kind.symbol));
    on_cycle.or_else(|| rules().find(|kind| reachable(graph, [kind.symbol])[member.index()]))
}

fn recursive_token(input: LexerInput<'_>, token: &Kind, cycle: &[SymbolId]) -> Diagnostic {
    let others = cycle.iter().filter(|&&node| node != token.symbol);
    let others = listed(others.map(|&node| &input.nonterminal(node).name.text), "and");
    let name = &token.text;
    let message = match (cycle.contains(&token.symbol), cycle.len()) {
        (true, 1) => format!("the token `{name}` uses itself"),
        (true, _) => format!("the token `{name}` uses itself, through {others}"),
        (false, 1) => format!("the token `{name}` uses {others}, which is recursive"),
        (false, _) => format!("the token `{name}` uses {others}, which are recursive"),
    };
    Diagnostic::new(token.location, message)
        .note("a token must be regular, so that an automaton can read it")
        .help(
            "use a repetition instead: `Number -> Digit Number | Digit` becomes `Number -> Digit+`",
        )
        .help("for brackets that nest, end the token with `Nested<\"/*\", \"*/\">` or the like")
}

fn empty_token(kind: &Kind) -> Diagnostic {
    let error = Diagnostic::new(kind.location, format!("the token `{}` can be empty", kind.text));
    error.help(match kind.rank {
        Rank::Skip => "make it match at least one character, as by changing `*` to `+`; \
             skipped text is already optional"
            .into(),
        _ => format!(
            "make it match at least one character, as by changing `*` to `+`, \
             and write `{}?` where the token is optional",
            kind.text
        ),
    })
}

/// Returns an error if a symbol of the plain layer is `x - y`, `Until<x>` or `Nested<..>`, which
/// read characters.
fn character_operator(input: LexerInput<'_>, symbol: SymbolId) -> Option<Diagnostic> {
    let (Role::Repetition(id) | Role::Group(id)) = input.bnf.roles[symbol.index()] else {
        return None;
    };
    let expr = &input.grammar.exprs[id.0];
    if !matches!(expr.kind, ExprKind::Difference { .. } | ExprKind::Until(_) | ExprKind::Nested(_))
    {
        return None;
    }
    let message = format!("`{}` reads characters, but this rule reads tokens", expr.text);
    let error = Diagnostic::new(expr.location, message)
        .help(format!("move it into a token: `#[token] Part -> {};`", expr.text));
    Some(match expr.kind {
        ExprKind::Difference { .. } => {
            error.note("a keyword needs no `-`: a literal always beats a token rule")
        }
        _ => error,
    })
}

pub(super) fn nested_not_last(nested: &Expr) -> Diagnostic {
    Diagnostic::new(nested.location, "`Nested` must be the last thing in its token")
        .note("nothing may follow it there, not even a `!` or another round of a repetition")
        .help("make what follows a token of its own")
}

/// Returns the first place where a plain rule, `#![start(..)]` or a declaration `fn name = Rule;`
/// names the symbol.
fn first_plain_use(input: LexerInput<'_>, layers: &Layers, symbol: SymbolId) -> Option<Location> {
    let LexerInput { grammar, scope, .. } = input;
    for node in input.nodes() {
        if !layers.is_plain[node.index()] {
            continue;
        }
        for alternative in &input.nonterminal(node).alternatives {
            for id in grammar.exprs_within(alternative) {
                if let ExprKind::Name(name) = &grammar.exprs[id.0].kind
                    && scope.find(name) == Some(symbol)
                {
                    return Some(name.location);
                }
            }
        }
    }
    let function_rules = grammar.functions.iter().map(|function| &function.rule);
    for name in grammar.options.starts.iter().chain(function_rules) {
        if scope.find(name) == Some(symbol) {
            return Some(name.location);
        }
    }
    None
}

/// Returns the error for a skipped rule that a plain rule names, or that a parse starts from.
fn skip_in_plain_rule(input: LexerInput<'_>, layers: &Layers, node: SymbolId) -> Diagnostic {
    let nonterminal = input.nonterminal(node);
    let name = &nonterminal.name.text;
    match first_plain_use(input, layers, node) {
        Some(location) => {
            Diagnostic::new(location, format!("`{name}` is skipped, so it can never be read here"))
                .help(format!("remove it here, or remove `{name}` from `#![skip(..)]`"))
        }
        None => Diagnostic::new(
            nonterminal.name.location,
            format!("`{name}` is skipped, but as the first rule it is the start symbol"),
        )
        .help("put another rule first, or choose one with `#![start(..)]`"),
    }
}

/// Returns an error if a rule that is part of a token has `#[token(then = ..)]`.
fn then_within_token(input: LexerInput<'_>, node: SymbolId) -> Option<Diagnostic> {
    let nonterminal = input.nonterminal(node);
    let name = &nonterminal.name.text;
    for rule in &nonterminal.rules {
        if rule.attributes.then.is_some()
            && let Some(location) = rule.attributes.token
        {
            let message = format!("`{name}` has a `then`, but is used within a token");
            return Some(
                Diagnostic::new(location, message)
                    .note("the function is called only when this rule is the whole token")
                    .help("move the part that both need into a rule without `then`"),
            );
        }
    }
    None
}

/// Returns an error if a lexical rule has a type or a weight, which only a plain rule can have.
fn type_or_weight(input: LexerInput<'_>, layers: &Layers, node: SymbolId) -> Option<Diagnostic> {
    let nonterminal = input.nonterminal(node);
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

/// Reports the mistakes that show only in the automaton, where kinds match the same text.
pub(super) fn check_overlaps(
    input: LexerInput<'_>,
    kinds: &Kinds,
    modes: &Modes,
    ranking: &Ranking,
    report: &mut Report,
) {
    // By kind: the sets of kinds that match some text together with it. Each set includes it.
    let mut sets_by_kind = vec![Vec::new(); kinds.all.len()];
    for number in 0..to_u32(ranking.matching_sets.len()) {
        let set = ranking.matching_sets.get(number);
        for &kind in set {
            sets_by_kind[to_usize(kind)].push(set);
        }
    }
    let mut errors = modes.unequal_ties(input, kinds, ranking);
    for (number, kind) in kinds.all.iter().enumerate() {
        let overlapping = |has_rank: &dyn Fn(Rank) -> bool| {
            overlapping_kinds(kinds, number, &sets_by_kind[number], has_rank)
        };
        // A *code* is a code point or a byte. A class of just one is in effect a literal, and like
        // a literal it is allowed to match text that a skipped rule matches too, and then wins.
        let is_class_of_several_codes =
            kind.codes.len() > 1 || kind.codes.iter().any(|&(low, high)| low < high);
        if kind.rank != Rank::Literal && !ranking.ever_wins[number] {
            let winners = overlapping(&|rank| rank < kind.rank);
            errors.push(never_wins(kind, &winners, modes.changes_mode(to_u32(number))));
        } else if is_class_of_several_codes
            && let Some(skip) = overlapping(&|rank| rank == Rank::Skip).first()
        {
            errors.push(class_hides_skip(kind, skip));
        } else if kind.extender.is_some()
            && let Some(tie) = overlapping(&|rank| rank == kind.rank).first()
        {
            errors.push(tie_with_then(input, kind, tie));
        }
    }
    report_distinct(errors, report);
}

/// Returns the kinds in `sets` whose rank passes `has_rank`, except for the kind with the number
/// `own`. A kind is listed once for each set that it is in.
fn overlapping_kinds<'k>(
    kinds: &'k Kinds,
    own: usize,
    sets: &[&[u32]],
    has_rank: &dyn Fn(Rank) -> bool,
) -> Vec<&'k Kind> {
    let mut found = Vec::new();
    for &set in sets {
        for &other in set {
            if to_usize(other) != own && has_rank(kinds.get(other).rank) {
                found.push(kinds.get(other));
            }
        }
    }
    found
}

/// Returns the error for a rule that loses all its texts to `winners`, or has no texts.
fn never_wins(kind: &Kind, winners: &[&Kind], changes_mode: bool) -> Diagnostic {
    let name = &kind.text;
    let error = Diagnostic::new(kind.location, format!("the token `{name}` can never win"));
    let mut names: Vec<&str> = Vec::new();
    for winner in winners {
        if !names.contains(&winner.written.as_str()) {
            names.push(&winner.written);
        }
    }
    if names.is_empty() {
        return error
            .note("it matches no text")
            .help("remove the token, or change the `!` or `-` that excludes all of its text");
    }
    let error = error
        .note(format!("all that it matches is taken by {}", listed(names, "or")))
        .note("at equal length a literal or class beats a token rule, and that beats a skip");
    error.help(match kind.rank {
        Rank::Skip => {
            format!("remove `{name}` from `#![skip(..)]`, or take its text out of the others")
        }
        _ if changes_mode => format!(
            "a literal cannot change the mode, so write a token rule in its place: `{name}` itself, \
             or the one that has this text in the mode there"
        ),
        _ => format!(
            "remove `#[token]` so that `{name}` is a plain rule, \
             or use `{name}` in place of those literals or classes"
        ),
    })
}

/// Returns the error for a character class in a plain rule that matches text which a skipped rule
/// is meant to skip.
fn class_hides_skip(class: &Kind, skip: &Kind) -> Diagnostic {
    let written = &class.written;
    let name = &skip.text;
    Diagnostic::new(class.location, format!("`{written}` overlaps the skipped `{name}`"))
        .note("in a plain rule each class is a token, and would be read in place of the skip")
        .help("if this rule spells one token, such as a string, mark it `#[token]`")
        .help(format!("otherwise take the characters of `{name}` out of the class"))
}

/// Returns the error for a rule with `#[token(then = ..)]` that matches the same text as `tie`, a
/// kind of the same rank.
fn tie_with_then(input: LexerInput<'_>, kind: &Kind, tie: &Kind) -> Diagnostic {
    let location = input.token_attribute(kind.symbol).unwrap_or(kind.location);
    let name = &kind.text;
    let other = &tie.text;
    Diagnostic::new(
        location,
        format!("`{name}` has a `then`, but `{other}` can match the same text"),
    )
    .note(
        "the parser may read such text as either token, so both must end at the same place, \
         but a `then` can move the end",
    )
    .help(format!(
        "exclude the shared text from `{other}` with the `-` operator, \
         as in `['a'..='z']+ - \"r\"`, or join the two tokens in one rule"
    ))
}
