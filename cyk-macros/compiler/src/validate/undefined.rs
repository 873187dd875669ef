//! The lint `undefined` finds names that no rule defines, and suggests what was meant.

use cyk_runtime::__private::{AlphabetKind, SymbolId, to_u32};

use super::lowered::LoweredGrammar;
use super::reported::Reported;
use crate::bnf::Role;
use crate::model::{BUILT_IN_RULES, ExprId, ExprKind, Name, Notation};
use crate::support::diagnostic::{Diagnostic, Lint, Report};
use crate::support::spelling::nearest;

/// Names that people write for the empty word. The last four are look-alikes of `ε`.
const EMPTY_WORDS: [&str; 11] =
    ["epsilon", "eps", "empty", "lambda", "nil", "nothing", "λ", "ϵ", "ɛ", "є", "ǫ"];

/// A nonterminal that the user probably meant to use where the grammar has an unknown symbol. The
/// lint `unreachable` counts it as a use, so that one typo does not cause two messages.
pub(super) struct LikelyUse {
    pub(super) unknown: SymbolId,
    pub(super) nonterminal: SymbolId,
}

/// One letter of a name that may be several symbols written without spaces.
struct Letter {
    character: char,
    /// The nonterminal that has this letter as its name, if there is one.
    nonterminal: Option<SymbolId>,
}

/// Reports the undefined names, and returns what the unknown symbols were probably meant to use.
pub(super) fn check(lowered: LoweredGrammar<'_>, report: &mut Report) -> Vec<LikelyUse> {
    check_names_outside_rules(lowered, report);
    let mut likely_uses = Vec::new();
    let mut reported = Reported::default();
    for unknown in lowered.bnf.symbols() {
        if let Role::Unknown(id) = lowered.bnf.roles[unknown.index()]
            && reported.insert(id.0)
        {
            for nonterminal in check_unknown(lowered, id, report) {
                likely_uses.push(LikelyUse { unknown, nonterminal });
            }
        }
    }
    likely_uses
}

/// An undefined start symbol, skip or rule of a function is an error at any level of the lint.
fn check_names_outside_rules(lowered: LoweredGrammar<'_>, report: &mut Report) {
    let LoweredGrammar { grammar, scope, .. } = lowered;
    let mut require = |name: &Name, role: &str| {
        if scope.find(name).is_none() && !lowered.may_have_unread_rule(&name.text) {
            let error =
                Diagnostic::new(name.location, format!("no rule defines {role}`{}`", name.text));
            report.error(with_suggestion(error, lowered, name, suggestion(lowered, name)));
        }
    };
    if !scope.has_reported_starts() {
        for name in grammar.options.starts.iter().chain(&grammar.options.file_start) {
            require(name, "the start symbol ");
        }
    }
    for name in &grammar.options.skips {
        require(name, "the skip ");
    }
    for function in &grammar.functions {
        require(&function.rule, "");
    }
}

/// Reports an expression that was lowered to an unknown symbol, if an undefined name is the reason.
/// Returns the nonterminals that the expression uses, or was probably meant to use.
fn check_unknown(lowered: LoweredGrammar<'_>, id: ExprId, report: &mut Report) -> Vec<SymbolId> {
    let LoweredGrammar { grammar, scope, .. } = lowered;
    let mut meant = Vec::new();
    // In `Missing<A>`, no plain rule mentions `A`, but the user did use it.
    for part in grammar.exprs_from(vec![id]) {
        if let ExprKind::Name(name) | ExprKind::Application { name, .. } =
            &grammar.exprs[part.0].kind
        {
            meant.extend(scope.find(name));
        }
    }
    match &grammar.exprs[id.0].kind {
        ExprKind::Name(name) | ExprKind::Application { name, .. }
            if scope.find(name).is_some() || lowered.may_have_unread_rule(&name.text) => {}
        ExprKind::Name(name) if scope.has_reported(name) => {}
        ExprKind::Application { name, .. } => report.lint(Lint::Undefined, || {
            let similar = suggestion(lowered, name);
            meant.extend(similar);
            let error = Diagnostic::new(name.location, format!("no rule defines `{}`", name.text));
            match (similar, nearest(&name.text, BUILT_IN_RULES)) {
                (None, Some(at)) => error.help(format!("did you mean `{}`?", BUILT_IN_RULES[at])),
                (None, None) => error.help(format!("add a rule `{}<X> -> ..;`", name.text)),
                _ => with_suggestion(error, lowered, name, similar),
            }
        }),
        ExprKind::Name(name) => report.lint(Lint::Undefined, || {
            let similar = suggestion(lowered, name);
            meant.extend(similar);
            let letters = as_separate_symbols(lowered, name).unwrap_or_default();
            for letter in &letters {
                meant.extend(letter.nonterminal);
            }
            describe(lowered, name, similar, &letters)
        }),
        ExprKind::Invalid(names) => {
            for name in names {
                meant.extend(scope.find(name));
            }
        }
        _ => {}
    }
    meant
}

/// Returns how the nonterminal with this index is written in the given notation.
fn spelling<'a>(lowered: LoweredGrammar<'a>, symbol: usize, notation: Notation) -> &'a str {
    let nonterminal = &lowered.scope.nonterminals[symbol];
    if notation == Notation::Macro { &nonterminal.identifier } else { &nonterminal.name.text }
}

/// Returns the nonterminal whose name is nearest in spelling, if one is near enough.
fn suggestion(lowered: LoweredGrammar<'_>, name: &Name) -> Option<SymbolId> {
    let known = (0..lowered.scope.nonterminals.len())
        .map(|symbol| spelling(lowered, symbol, name.notation));
    nearest(&name.text, known).map(|index| SymbolId(to_u32(index)))
}

/// Adds "did you mean" to the error, if there is a similar nonterminal.
fn with_suggestion(
    error: Diagnostic,
    lowered: LoweredGrammar<'_>,
    name: &Name,
    similar: Option<SymbolId>,
) -> Diagnostic {
    match similar {
        Some(similar) => error
            .help(format!("did you mean `{}`?", spelling(lowered, similar.index(), name.notation))),
        None => error,
    }
}

/// Textbooks write `aSb` for `'a' S 'b'`. Returns the letters of a name that can be read that way.
fn as_separate_symbols(lowered: LoweredGrammar<'_>, name: &Name) -> Option<Vec<Letter>> {
    const MAX_LETTERS: usize = 6;
    let mut letters = Vec::new();
    for character in name.text.chars() {
        let nonterminal = lowered.scope.find(&Name { text: character.into(), ..name.clone() });
        let may_be_terminal = character.is_ascii_lowercase() || character.is_ascii_digit();
        if letters.len() == MAX_LETTERS || nonterminal.is_none() && !may_be_terminal {
            return None;
        }
        letters.push(Letter { character, nonterminal });
    }
    letters.iter().any(|letter| letter.nonterminal.is_some()).then_some(letters)
}

/// Returns the message for an undefined name, with the help that fits best. `letters` is empty
/// unless the name can be read as several symbols.
fn describe(
    lowered: LoweredGrammar<'_>,
    name: &Name,
    similar: Option<SymbolId>,
    letters: &[Letter],
) -> Diagnostic {
    let text = &name.text;
    let alphabet = lowered.grammar.options.alphabet;
    let error = Diagnostic::new(name.location, format!("no rule defines `{text}`"));
    let is_lower_case = text.starts_with(char::is_lowercase) && alphabet != AlphabetKind::Tokens;
    let is_letter = text.chars().count() == 1 && alphabet != AlphabetKind::Words;
    let define = format!("add a rule `{} -> ..;`", text.replace('-', "_"));
    let error = match name.notation {
        Notation::Macro if EMPTY_WORDS.contains(&text.to_lowercase().as_str()) => {
            error.help("write `()` for the empty word")
        }
        Notation::Macro if is_lower_case && is_letter => {
            error.help(format!("write `'{text}'` to match that character"))
        }
        _ if similar.is_some() => error,
        Notation::Macro if !letters.is_empty() && alphabet == AlphabetKind::Text => {
            let mut apart: Vec<String> = Vec::new();
            for &Letter { character, nonterminal } in letters {
                apart.push(if nonterminal.is_some() {
                    character.into()
                } else {
                    format!("{character:?}")
                });
            }
            error.help(format!(
                "write `{}` if these are several symbols, or {define}",
                apart.join(" ")
            ))
        }
        Notation::Macro if ["SOI", "EOI", "EOF"].contains(&text.as_str()) => {
            error.help("remove it: a grammar always matches the whole input")
        }
        Notation::Macro | Notation::Nltk if is_lower_case => {
            error.help(format!("write `\"{text}\"` to match that text, or {define}"))
        }
        Notation::Abnf => {
            error.help(format!("import the file that defines it, or {define} to the macro"))
        }
        _ => error.help(define),
    };
    with_suggestion(error, lowered, name, similar)
}
