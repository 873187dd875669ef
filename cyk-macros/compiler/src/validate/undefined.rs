//! The lint `undefined`: a name without a rule.

use cyk_runtime::__private::{AlphabetKind, SymbolId, to_u32};

use super::{Reported, Subject};
use crate::bnf::Role;
use crate::model::{ExprKind, Name, Notation};
use crate::support::diagnostic::{Diagnostic, Lint, Report};
use crate::support::spelling::nearest;

const EMPTY_WORDS: [&str; 11] =
    ["epsilon", "eps", "empty", "lambda", "nil", "nothing", "λ", "ϵ", "ɛ", "є", "ǫ"];

/// Returns each unknown symbol with a nonterminal that it may have been meant as.
pub(super) fn check(subject: Subject<'_>, report: &mut Report) -> Vec<(SymbolId, SymbolId)> {
    let Subject { grammar, scope, bnf } = subject;
    let options = &grammar.options;
    let starts = options.starts.iter().chain(&options.file_start);
    for (name, role) in starts
        .filter(|_| !scope.has_reported_starts())
        .map(|name| (name, "the start symbol "))
        .chain(options.skips.iter().map(|name| (name, "the skip ")))
        .chain(grammar.functions.iter().map(|function| (&function.rule, "")))
        .filter(|(name, _)| scope.find(name).is_none() && !subject.is_in_doubt(&name.text))
    {
        let error =
            Diagnostic::new(name.location, format!("no rule defines {role}`{}`", name.text));
        report.error(with_suggestion(error, subject, name, suggestion(subject, name)));
    }
    let (mut meant, mut reported) = (Vec::new(), Reported::default());
    for (symbol, role) in bnf.symbols().zip(&bnf.roles) {
        let Role::Unknown(id) = role else { continue };
        if !reported.is_first(id.0) {
            continue;
        }
        // The arguments of what has no instance are in no rule.
        for part in grammar.exprs_from(vec![*id]) {
            if let ExprKind::Name(name) | ExprKind::Application { name, .. } =
                &grammar.exprs[part.0].kind
            {
                meant.extend(scope.find(name).map(|found| (symbol, found)));
            }
        }
        match &grammar.exprs[id.0].kind {
            ExprKind::Name(name) | ExprKind::Application { name, .. }
                if scope.find(name).is_some() || subject.is_in_doubt(&name.text) => {}
            ExprKind::Name(name) if scope.has_reported(name) => {}
            ExprKind::Application { name, .. } => report.lint(Lint::Undefined, || {
                let similar = suggestion(subject, name);
                meant.extend(similar.map(|similar| (symbol, similar)));
                let error =
                    Diagnostic::new(name.location, format!("no rule defines `{}`", name.text));
                match (similar, nearest(&name.text, ["Until"])) {
                    (None, Some(_)) => error.help("did you mean `Until`?"),
                    (None, None) => error.help(format!("add a rule `{}<X> -> ..;`", name.text)),
                    _ => with_suggestion(error, subject, name, similar),
                }
            }),
            ExprKind::Name(name) => report.lint(Lint::Undefined, || {
                let similar = suggestion(subject, name);
                meant.extend(similar.map(|similar| (symbol, similar)));
                let parts = run_together(subject, name).unwrap_or_default();
                meant.extend(parts.iter().filter_map(|part| Some((symbol, part.1?))));
                describe(subject, name, similar, &parts)
            }),
            ExprKind::Invalid(names) => {
                meant.extend(names.iter().filter_map(|name| Some((symbol, scope.find(name)?))))
            }
            _ => {}
        }
    }
    meant
}

fn spelling<'a>(subject: Subject<'a>, symbol: usize, notation: Notation) -> &'a str {
    let nonterminal = &subject.scope.nonterminals[symbol];
    if notation == Notation::Macro { &nonterminal.identifier } else { &nonterminal.name.text }
}

fn suggestion(subject: Subject<'_>, name: &Name) -> Option<SymbolId> {
    let known = (0..subject.scope.nonterminals.len())
        .map(|symbol| spelling(subject, symbol, name.notation));
    nearest(&name.text, known).map(|index| SymbolId(to_u32(index)))
}

fn with_suggestion(
    error: Diagnostic,
    subject: Subject<'_>,
    name: &Name,
    similar: Option<SymbolId>,
) -> Diagnostic {
    match similar {
        Some(similar) => error
            .help(format!("did you mean `{}`?", spelling(subject, similar.index(), name.notation))),
        None => error,
    }
}

/// Textbooks write `aSb` for `'a' S 'b'`. Each letter comes with its nonterminal, if it is one.
fn run_together(subject: Subject<'_>, name: &Name) -> Option<Vec<(char, Option<SymbolId>)>> {
    const MAX_LETTERS: usize = 6;
    let part = |letter: char| {
        let symbol = subject.scope.find(&Name { text: letter.into(), ..name.clone() });
        (symbol.is_some() || letter.is_ascii_lowercase() || letter.is_ascii_digit())
            .then_some((letter, symbol))
    };
    let parts: Vec<_> = name.text.chars().take(MAX_LETTERS + 1).map(part).collect::<Option<_>>()?;
    (parts.len() <= MAX_LETTERS && parts.iter().any(|part| part.1.is_some())).then_some(parts)
}

fn describe(
    subject: Subject<'_>,
    name: &Name,
    similar: Option<SymbolId>,
    parts: &[(char, Option<SymbolId>)],
) -> Diagnostic {
    let (text, alphabet) = (&name.text, subject.grammar.options.alphabet);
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
        Notation::Macro if !parts.is_empty() && alphabet == AlphabetKind::Text => {
            let spelled = |&(letter, symbol): &(char, Option<_>)| {
                if symbol.is_some() { letter.into() } else { format!("{letter:?}") }
            };
            let apart: Vec<String> = parts.iter().map(spelled).collect();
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
    with_suggestion(error, subject, name, similar)
}
