//! Reads the `#![..]` options.

use std::ops::RangeInclusive;

use cyk_runtime::__private::{AlphabetKind, Weighting};
use proc_macro2::{Delimiter, Group, Span, TokenTree};
use quote::quote;

use super::cursor::{
    attribute_name, comma_separated, dash_in_name, flatten, joined_words, locate, name, shown,
    take_attributes,
};
use super::declaration::keyword_position;
use super::literal::{as_count, as_lit, as_string};
use super::{function, types};
use crate::model::{Example, ExampleInput, Grammar, Import, Name, Options};
use crate::rust::tokens::{as_group, is_punct, is_word, starts_with};
use crate::rust::{self, Literal, Syntax};
use crate::support::diagnostic::{Diagnostic, Level, Lint, Location, Report, listed};
use crate::support::spelling::nearest;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Start,
    Terminals,
    Import,
    Weights,
    Lints(Level),
    Examples { is_accepted: bool },
    Unambiguous,
    Linear,
    Skip,
    Context,
    Steps,
}

/// Each option's name, and an example of its arguments.
const OPTIONS: [(&str, Kind, &str); 14] = [
    ("start", Kind::Start, "(A, B)"),
    ("terminals", Kind::Terminals, "(u8)"),
    ("import", Kind::Import, "(\"grammar.abnf\")"),
    ("weights", Kind::Weights, "(cost)"),
    ("allow", Kind::Lints(Level::Allow), "(unreachable)"),
    ("warn", Kind::Lints(Level::Warn), "(undefined)"),
    ("deny", Kind::Lints(Level::Deny), "(cycle)"),
    ("accepts", Kind::Examples { is_accepted: true }, "(\"ab\", \"aabb\")"),
    ("rejects", Kind::Examples { is_accepted: false }, "(\"ba\")"),
    ("unambiguous", Kind::Unambiguous, "(up_to = 8)"),
    ("linear", Kind::Linear, ""),
    ("skip", Kind::Skip, "(Space, Comment)"),
    ("context", Kind::Context, "(names: &mut Names)"),
    ("steps", Kind::Steps, ""),
];

/// Applies every option, even a misplaced one, and returns the other tokens.
pub(super) fn extract(
    tokens: Vec<TokenTree>,
    grammar: &mut Grammar,
    report: &mut Report,
) -> Vec<TokenTree> {
    let mut reader = Reader { grammar, report, seen: Vec::new() };
    let (mut others, mut rest) = (Vec::new(), &tokens[..]);
    while let Some(first) = rest.first() {
        let is_inner = starts_with(rest, "#!");
        let length = if is_inner { 3 } else { 2 };
        let brackets = rest.get(length - 1).and_then(|token| as_group(token, Delimiter::Bracket));
        let brackets =
            brackets.filter(|group| is_punct(first, '#') && (is_inner || is_option(group, rest)));
        let Some(brackets) = brackets else {
            others.push(first.clone());
            rest = &rest[1..];
            continue;
        };
        let location = locate(&rest[..length], first.span());
        if !is_inner {
            let help = format!("write `#![{}]`, at the top of the macro", brackets.stream());
            reader
                .report
                .error(Diagnostic::new(location, "an option begins with `#!`, not `#`").help(help));
        } else if !others.is_empty() {
            let error =
                Diagnostic::new(location, "options come before the declaration and the rules");
            reader.report.error(error.help("move this to the top of the macro"));
        }
        let outcome = reader.option(brackets);
        reader.report.recover(outcome);
        rest = &rest[length..];
        if let [semicolon, after @ ..] = rest
            && is_punct(semicolon, ';')
        {
            reader.report.error(
                Diagnostic::new(semicolon.span(), "an option does not end with `;`")
                    .help("remove it"),
            );
            rest = after;
        }
    }
    others
}

/// Whether an outer attribute was meant as one of ours. Rust has lint levels of its own, a rule can
/// allow `ambiguous`, a derive on the declaration may have a helper called `skip` or `linear`, and a
/// function may have a macro called `context`.
fn is_option(brackets: &Group, mut rest: &[TokenTree]) -> bool {
    let tokens = flatten(brackets.stream());
    let names_our_lint = || {
        let arguments = tokens.get(1).and_then(|token| as_group(token, Delimiter::Parenthesis));
        arguments.is_some_and(|group| {
            let mut lints = Lint::ALL.into_iter().filter(|&lint| lint != Lint::Ambiguous);
            let names = flatten(group.stream());
            lints.any(|lint| {
                comma_separated(&names)
                    .any(|name| matches!(name, [word] if is_word(word, lint.name())))
            })
        })
    };
    let name = attribute_name(brackets);
    match OPTIONS.iter().find(|option| option.0 == name).map(|option| option.1) {
        Some(Kind::Lints(_)) => names_our_lint(),
        Some(Kind::Skip) if tokens.len() == 1 => false,
        Some(Kind::Context) if function::begins(rest) => false,
        Some(Kind::Skip | Kind::Linear | Kind::Context) => {
            take_attributes(&mut rest);
            keyword_position(rest).is_none()
        }
        other => other.is_some(),
    }
}

/// An error for a word that is none of `known`.
fn unknown(span: Span, what: &str, word: &str, known: &[&str]) -> Diagnostic {
    let error = Diagnostic::new(span, format!("unknown {what} `{word}`"));
    match nearest(word, known.iter().copied()) {
        Some(index) => error.help(format!("did you mean `{}`?", known[index])),
        None => error.help(format!("the choices are {}", listed(known, "and"))),
    }
}

struct Reader<'a> {
    grammar: &'a mut Grammar,
    report: &'a mut Report,
    seen: Vec<Kind>,
}

impl Reader<'_> {
    fn option(&mut self, brackets: &Group) -> Result<(), Diagnostic> {
        let tokens = flatten(brackets.stream());
        let Some((word, arguments)) = tokens.split_first() else {
            return Err(Diagnostic::new(brackets.span(), "this option is empty").help("remove it"));
        };
        if is_word(word, "doc") {
            self.grammar.declaration.for_static.extend(quote!(# #brackets));
            return Ok(());
        }
        let (text, names) = (shown(word), OPTIONS.map(|option| option.0));
        let known = names.iter().position(|&name| name == text);
        if known.is_none() {
            self.report.error(unknown(word.span(), "option", &text, &names));
        }
        // A misspelt option is applied as it was meant, so that its absence causes no other error.
        let Some(index) = known.or_else(|| nearest(&text, names)) else { return Ok(()) };
        let (name, kind, example) = OPTIONS[index];
        let misuse = |location: Location| {
            Diagnostic::new(location, format!("`{name}` cannot be written like this"))
                .help(format!("write it as in `#![{name}{example}]`"))
        };
        let whole = locate(&tokens, brackets.span());
        let arguments = match arguments {
            [] if matches!(kind, Kind::Steps | Kind::Linear | Kind::Unambiguous) => Vec::new(),
            [TokenTree::Group(group)]
                if group.delimiter() == Delimiter::Parenthesis && !group.stream().is_empty() =>
            {
                match kind {
                    // A fragment in a type has to stay in one piece.
                    Kind::Terminals | Kind::Context => group.stream().into_iter().collect(),
                    _ => flatten(group.stream()),
                }
            }
            _ => return Err(self.lose(kind, misuse(whole))),
        };
        let options = &self.grammar.options;
        let is_repeated = match kind {
            Kind::Unambiguous if arguments.is_empty() => options.unambiguous.is_some(),
            Kind::Unambiguous => options.unambiguous_up_to.is_some(),
            Kind::Terminals | Kind::Weights | Kind::Linear => self.seen.contains(&kind),
            _ => false,
        };
        if is_repeated {
            return Err(
                Diagnostic::new(whole, format!("`{name}` is given twice")).help("keep one of them")
            );
        }
        self.seen.push(kind);
        for location in self.apply(kind, &arguments, whole) {
            let error = self.lose(kind, misuse(location));
            self.report.error(error);
        }
        Ok(())
    }

    /// Notes that an option could not be applied.
    fn lose(&mut self, kind: Kind, error: Diagnostic) -> Diagnostic {
        self.grammar.is_incomplete |= matches!(kind, Kind::Import | Kind::Start | Kind::Skip);
        error
    }

    /// Returns the places of the arguments that have the wrong form.
    fn apply(&mut self, kind: Kind, arguments: &[TokenTree], whole: Location) -> Vec<Location> {
        let options = &mut self.grammar.options;
        match (kind, arguments) {
            (Kind::Steps, []) => options.keeps_steps = true,
            (Kind::Linear, []) => options.linear = Some(whole),
            (Kind::Unambiguous, []) => options.unambiguous = Some(whole),
            (Kind::Terminals, _) => set_terminals(options, arguments),
            (Kind::Context, _) => types::read_context(arguments, &mut options.context, self.report),
            (Kind::Weights, [word]) => self.set_weights(word),
            (Kind::Unambiguous, [word, equals, count])
                if is_word(word, "up_to") && is_punct(equals, '=') =>
            {
                let Some(length) = as_count(count) else { return vec![count.span().into()] };
                options.unambiguous_up_to = Some((length, whole));
            }
            (Kind::Steps | Kind::Linear | Kind::Weights | Kind::Unambiguous, _) => {
                return vec![locate(arguments, whole)];
            }
            (Kind::Import, _) => return self.add_imports(arguments, whole),
            _ => {
                let wrong =
                    comma_separated(arguments).filter(|item| self.add(kind, item).is_none());
                return wrong.map(|item| locate(item, whole)).collect();
            }
        }
        Vec::new()
    }

    /// Paths, each with the `lines = ..` that follows it. Returns the places of what is neither.
    fn add_imports(&mut self, arguments: &[TokenTree], whole: Location) -> Vec<Location> {
        let (mut imports, mut wrong) = (Vec::<Import>::new(), Vec::new());
        for item in comma_separated(arguments) {
            let location = locate(item, whole);
            if is_word(&item[0], "lines") {
                match (imports.last_mut(), line_range(&item[1..])) {
                    (Some(Import { lines: lines @ None, .. }), Some(range)) => {
                        *lines = Some((range, location));
                    }
                    _ => {
                        let message = "`lines` follows a path, and gives its first and last line, \
                                       counted from 1";
                        let help = "write it as in `#![import(\"rfc.txt\", lines = 520..=640)]`";
                        let error = Diagnostic::new(location, message).help(help);
                        let error = self.lose(Kind::Import, error);
                        self.report.error(error);
                        imports.pop();
                    }
                }
            } else if let Some(path) = as_string(&item[0]).filter(|_| item.len() == 1) {
                imports.push(Import { path, span: item[0].span(), lines: None });
            } else {
                wrong.push(location);
            }
        }
        self.grammar.options.imports.extend(imports);
        wrong
    }

    /// Applies one item of an option that takes a list.
    fn add(&mut self, kind: Kind, item: &[TokenTree]) -> Option<()> {
        let options = &mut self.grammar.options;
        match (kind, item) {
            (Kind::Start, [TokenTree::Ident(ident)]) => options.starts.push(name(ident)),
            (Kind::Skip, [TokenTree::Ident(ident)]) => options.skips.push(name(ident)),
            (Kind::Start | Kind::Skip, [TokenTree::Ident(first), dash, ..])
                if is_punct(dash, '-') =>
            {
                let names =
                    if kind == Kind::Start { &mut options.starts } else { &mut options.skips };
                names.push(Name { text: joined_words(item), ..name(first) });
                self.report.error(dash_in_name(item, first.span().into()));
            }
            (Kind::Examples { is_accepted }, [example]) => {
                options.examples.push(Example {
                    is_accepted,
                    input: example_input(example)?,
                    location: example.span().into(),
                });
            }
            (Kind::Lints(level), [TokenTree::Ident(word)]) => {
                match Lint::ALL.into_iter().find(|lint| word == lint.name()) {
                    Some(lint) => self.report.set_level(lint, level),
                    None => self.report.error(unknown(
                        word.span(),
                        "lint",
                        &word.to_string(),
                        &Lint::ALL.map(Lint::name),
                    )),
                }
            }
            _ => return None,
        }
        Some(())
    }

    fn set_weights(&mut self, word: &TokenTree) {
        let (text, known) = (shown(word), ["cost", "probability"]);
        if !known.contains(&text.as_str()) {
            self.report.error(unknown(word.span(), "kind of weight", &text, &known));
        }
        // Costs have the fewest rules, so they are the safe guess.
        self.grammar.options.weighting =
            if text == known[1] { Weighting::Probability } else { Weighting::Cost };
    }
}

/// Of `= 520..=640`.
fn line_range(tokens: &[TokenTree]) -> Option<RangeInclusive<usize>> {
    let [equals, first, dots @ .., last] = tokens else { return None };
    let (first, last) = (as_count(first)?, as_count(last)?);
    let is_range = is_punct(equals, '=') && dots.len() == 3 && starts_with(dots, "..=");
    (is_range && (1..=last).contains(&first)).then_some(first..=last)
}

fn set_terminals(options: &mut Options, written: &[TokenTree]) {
    options.alphabet = match &flatten(written.iter().cloned().collect())[..] {
        [only] if is_word(only, "char") => AlphabetKind::Text,
        [only] if is_word(only, "u8") => AlphabetKind::Bytes,
        [only] if is_word(only, "str") => AlphabetKind::Words,
        [first, last] | [first, _, _, last] if is_punct(first, '&') && is_word(last, "str") => {
            AlphabetKind::Words
        }
        _ => AlphabetKind::Tokens,
    };
    let tokens = rust::keep_grouping(written, Syntax::Type);
    options.terminal_type = Some((tokens.clone(), rust::text(tokens, Syntax::Type)));
}

fn example_input(token: &TokenTree) -> Option<ExampleInput> {
    if let Some(list) = as_group(token, Delimiter::Bracket) {
        let word = |item: &[TokenTree]| if let [word] = item { as_string(word) } else { None };
        return comma_separated(&flatten(list.stream()))
            .map(word)
            .collect::<Option<_>>()
            .map(ExampleInput::Words);
    }
    match as_lit(token)? {
        (Literal::ByteStr(bytes), suffix) if suffix.is_empty() => Some(ExampleInput::Bytes(bytes)),
        _ => as_string(token).map(ExampleInput::Text),
    }
}
