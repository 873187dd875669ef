//! Reads one `#![..]` option with its arguments, and applies it to the grammar.

use std::ops::RangeInclusive;

use cyk_runtime::__private::{AlphabetKind, Weighting};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};
use quote::quote;

use super::kinds::{self, KnownOption, OPTIONS, OptionKind};
use crate::model::{Example, ExampleInput, Grammar, Import, Name, Options};
use crate::rust::tokens::{as_group, is_punct, is_word, starts_with};
use crate::rust::{self, Literal, Syntax};
use crate::support::diagnostic::{Diagnostic, Level, Lint, Location, Report, listed};
use crate::support::spelling::nearest;
use crate::syntax::cursor::{comma_separated, flatten, flatten_slice, locate, name, shown};
use crate::syntax::literal::{as_count, as_literal, as_string};
use crate::syntax::recovery::spelling::{dash_in_name, joined_name};
use crate::syntax::types;

/// Applies the options of one grammar, one after another.
pub(super) struct OptionReader<'a> {
    grammar: &'a mut Grammar,
    pub(super) report: &'a mut Report,
    /// The options so far, since some may be given only once.
    seen: Vec<OptionKind>,
}

impl<'a> OptionReader<'a> {
    pub(super) fn new(grammar: &'a mut Grammar, report: &'a mut Report) -> Self {
        Self { grammar, report, seen: Vec::new() }
    }

    /// Reads and applies the option in these brackets. An error that leaves nothing to apply is
    /// returned, and any other is reported.
    pub(super) fn read(&mut self, brackets: &Group) -> Result<(), Diagnostic> {
        let tokens = flatten(brackets.stream());
        let Some((word, after_word)) = tokens.split_first() else {
            return Err(Diagnostic::new(brackets.span(), "this option is empty").help("remove it"));
        };
        // A `//!` comment arrives as `#![doc = ".."]`, and documents the static.
        if is_word(word, "doc") {
            self.grammar.declaration.for_static.extend(quote!(# #brackets));
            return Ok(());
        }
        let Some(option) = self.look_up(word) else { return Ok(()) };
        let whole = locate(&tokens, brackets.span());
        let Some(arguments) = arguments_of(option.kind, after_word) else {
            self.note_failure(option.kind);
            return Err(misuse(option, whole));
        };
        if self.is_repeated(option.kind, &arguments) {
            let error = Diagnostic::new(whole, format!("`{}` is given twice", option.name));
            return Err(error.help("keep one of them"));
        }
        self.seen.push(option.kind);
        for location in self.apply(option.kind, &arguments, whole) {
            self.note_failure(option.kind);
            self.report.error(misuse(option, location));
        }
        Ok(())
    }

    /// Returns the option that the word names. A misspelt one is reported and then returned as it
    /// was meant, so that its absence causes no other error.
    fn look_up(&mut self, word: &TokenTree) -> Option<KnownOption> {
        let text = shown(word);
        if let Some(option) = kinds::find(&text) {
            return Some(option);
        }
        let names = OPTIONS.map(|option| option.name);
        self.report.error(unknown(word.span(), "option", &text, &names));
        Some(OPTIONS[nearest(&text, names)?])
    }

    /// Whether the option may be given only once, and has been given before.
    fn is_repeated(&self, kind: OptionKind, arguments: &[TokenTree]) -> bool {
        let options = &self.grammar.options;
        match kind {
            OptionKind::Unambiguous if arguments.is_empty() => options.unambiguous.is_some(),
            OptionKind::Unambiguous => options.unambiguous_up_to.is_some(),
            OptionKind::Terminals | OptionKind::Weights | OptionKind::Linear => {
                self.seen.contains(&kind)
            }
            _ => false,
        }
    }

    /// Marks the grammar as incomplete if the option that failed would have defined or used rules.
    fn note_failure(&mut self, kind: OptionKind) {
        if matches!(kind, OptionKind::Import | OptionKind::Start | OptionKind::Skip) {
            self.grammar.is_incomplete = true;
        }
    }

    /// Applies the option at `whole`. Returns the locations of arguments that have the wrong form.
    fn apply(
        &mut self,
        kind: OptionKind,
        arguments: &[TokenTree],
        whole: Location,
    ) -> Vec<Location> {
        let options = &mut self.grammar.options;
        let mut malformed = Vec::new();
        match (kind, arguments) {
            (OptionKind::Steps, []) => options.keeps_steps = true,
            (OptionKind::Linear, []) => options.linear = Some(whole),
            (OptionKind::Unambiguous, []) => options.unambiguous = Some(whole),
            (OptionKind::Unambiguous, [word, equals, count])
                if is_word(word, "up_to") && is_punct(equals, '=') =>
            {
                match as_count(count) {
                    Some(length) => options.unambiguous_up_to = Some((length, whole)),
                    None => malformed.push(count.span().into()),
                }
            }
            (OptionKind::Weights, [word]) => self.set_weights(word),
            (OptionKind::Terminals, _) => set_terminals(options, arguments),
            (OptionKind::Context, _) => {
                types::read_context(arguments, &mut options.context, self.report)
            }
            (OptionKind::Import, _) => malformed = self.add_imports(arguments, whole),
            (
                OptionKind::Start
                | OptionKind::Skip
                | OptionKind::Examples { .. }
                | OptionKind::Lints(_),
                _,
            ) => {
                for item in comma_separated(arguments) {
                    if !self.add_list_item(kind, item) {
                        malformed.push(locate(item, whole));
                    }
                }
            }
            _ => malformed.push(locate(arguments, whole)),
        }
        malformed
    }

    /// Reads paths, each of which may be followed by `lines = ..`. Returns the locations of the
    /// arguments that are neither.
    fn add_imports(&mut self, arguments: &[TokenTree], whole: Location) -> Vec<Location> {
        let mut imports: Vec<Import> = Vec::new();
        let mut malformed = Vec::new();
        for item in comma_separated(arguments) {
            let location = locate(item, whole);
            if let [only] = item
                && let Some(path) = as_string(only)
            {
                imports.push(Import { path, span: only.span(), lines: None });
            } else if !is_word(&item[0], "lines") {
                malformed.push(location);
            } else if let Some(import) = imports.last_mut()
                && import.lines.is_none()
                && let Some(range) = line_range(&item[1..])
            {
                import.lines = Some((range, location));
            } else {
                let message =
                    "`lines` follows a path, and gives its first and last line, counted from 1";
                let help = "write it as in `#![import(\"rfc.txt\", lines = 520..=640)]`";
                self.note_failure(OptionKind::Import);
                self.report.error(Diagnostic::new(location, message).help(help));
                // The user wanted only a part of the file, so we do not read all of it.
                imports.pop();
            }
        }
        self.grammar.options.imports.extend(imports);
        malformed
    }

    /// Applies one item of an option that takes a list. Returns whether it has the right form.
    fn add_list_item(&mut self, kind: OptionKind, item: &[TokenTree]) -> bool {
        let options = &mut self.grammar.options;
        match (kind, item) {
            (OptionKind::Start | OptionKind::Skip, _) => {
                let Some(name) = rule_name(item, self.report) else { return false };
                if kind == OptionKind::Start {
                    options.starts.push(name);
                } else {
                    options.skips.push(name);
                }
            }
            (OptionKind::Examples { is_accepted }, [example]) => {
                let Some(input) = example_input(example) else { return false };
                let location = example.span().into();
                options.examples.push(Example { is_accepted, input, location });
            }
            (OptionKind::Lints(level), [TokenTree::Ident(word)]) => self.set_lint(word, level),
            _ => return false,
        }
        true
    }

    fn set_lint(&mut self, word: &Ident, level: Level) {
        match Lint::ALL.into_iter().find(|lint| word == lint.name()) {
            Some(lint) => self.report.set_level(lint, level),
            None => {
                let known = Lint::ALL.map(Lint::name);
                self.report.error(unknown(word.span(), "lint", &word.to_string(), &known));
            }
        }
    }

    fn set_weights(&mut self, word: &TokenTree) {
        self.grammar.options.weighting = match shown(word).as_str() {
            "cost" => Weighting::Cost,
            "probability" => Weighting::Probability,
            other => {
                let known = ["cost", "probability"];
                self.report.error(unknown(word.span(), "kind of weight", other, &known));
                // Costs have the fewest restrictions, so this causes the fewest further errors.
                Weighting::Cost
            }
        };
    }
}

/// Returns the tokens within the parentheses that follow an option's name. Returns `None` if the
/// parentheses are empty, or are missing where the option needs arguments.
fn arguments_of(kind: OptionKind, after_name: &[TokenTree]) -> Option<Vec<TokenTree>> {
    if after_name.is_empty() {
        let can_be_bare =
            matches!(kind, OptionKind::Steps | OptionKind::Linear | OptionKind::Unambiguous);
        return can_be_bare.then(Vec::new);
    }
    let [parentheses] = after_name else { return None };
    let arguments = as_group(parentheses, Delimiter::Parenthesis)?.stream();
    if arguments.is_empty() {
        None
    } else if matches!(kind, OptionKind::Terminals | OptionKind::Context) {
        // These hold types, in which a `macro_rules!` fragment has to stay in one piece.
        Some(arguments.into_iter().collect())
    } else {
        Some(flatten(arguments))
    }
}

/// Returns the error for an option whose arguments have the wrong form.
fn misuse(option: KnownOption, location: Location) -> Diagnostic {
    let KnownOption { name, example, .. } = option;
    Diagnostic::new(location, format!("`{name}` cannot be written like this"))
        .help(format!("write it as in `#![{name}{example}]`"))
}

/// Returns the error for a word that is none of `known`. `what` is its kind, such as "lint".
fn unknown(span: Span, what: &str, word: &str, known: &[&str]) -> Diagnostic {
    let error = Diagnostic::new(span, format!("unknown {what} `{word}`"));
    match nearest(word, known.iter().copied()) {
        Some(index) => error.help(format!("did you mean `{}`?", known[index])),
        None => error.help(format!("the choices are {}", listed(known, "and"))),
    }
}

/// Reads the name of a rule. One with dashes is reported, and returned as it was meant.
fn rule_name(tokens: &[TokenTree], report: &mut Report) -> Option<Name> {
    match tokens {
        [TokenTree::Ident(word)] => Some(name(word)),
        [TokenTree::Ident(first), dash, ..] if is_punct(dash, '-') => {
            report.error(dash_in_name(tokens, first.span().into()));
            Some(joined_name(first, tokens))
        }
        _ => None,
    }
}

/// Reads the `= 520..=640` after `lines`. The range must start at 1 or later, and not be empty.
fn line_range(tokens: &[TokenTree]) -> Option<RangeInclusive<usize>> {
    let [equals, first, dots @ .., last] = tokens else { return None };
    let (first, last) = (as_count(first)?, as_count(last)?);
    let is_range = is_punct(equals, '=') && dots.len() == 3 && starts_with(dots, "..=");
    (is_range && (1..=last).contains(&first)).then_some(first..=last)
}

/// Records the type in `#![terminals(..)]`, and the kind of alphabet that it stands for.
fn set_terminals(options: &mut Options, written: &[TokenTree]) {
    options.alphabet = match &flatten_slice(written)[..] {
        [only] if is_word(only, "char") => AlphabetKind::Text,
        [only] if is_word(only, "u8") => AlphabetKind::Bytes,
        [only] if is_word(only, "str") => AlphabetKind::Words,
        // `&str` may have a lifetime, which is two tokens.
        [first, last] | [first, _, _, last] if is_punct(first, '&') && is_word(last, "str") => {
            AlphabetKind::Words
        }
        _ => AlphabetKind::Tokens,
    };
    let tokens = rust::keep_grouping(written, Syntax::Type);
    options.terminal_type = Some((tokens.clone(), rust::text(tokens, Syntax::Type)));
}

/// Reads an example, which is `"text"`, `b"bytes"` or `["some", "words"]`.
fn example_input(token: &TokenTree) -> Option<ExampleInput> {
    if let Some(list) = as_group(token, Delimiter::Bracket) {
        let mut words = Vec::new();
        for item in comma_separated(&flatten(list.stream())) {
            let [word] = item else { return None };
            words.push(as_string(word)?);
        }
        return Some(ExampleInput::Words(words));
    }
    match as_literal(token)? {
        (Literal::ByteStr(bytes), suffix) if suffix.is_empty() => Some(ExampleInput::Bytes(bytes)),
        _ => as_string(token).map(ExampleInput::Text),
    }
}
