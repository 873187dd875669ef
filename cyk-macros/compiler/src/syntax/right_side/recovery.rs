//! Handles what has no place in a right side: the habits of other notations, and stray signs.
//!
//! A habit, such as `A / B` for a choice, is reported with its fix and then read as it was meant.
//! Any other sign ends the reading of the right side. Nothing here applies to a correct rule.

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::{Ident, TokenTree};

use super::reader::{Habit, RightSideReader};
use crate::model::BUILT_IN_RULES;
use crate::model::{ExprKind, Name};
use crate::rust::tokens::starts_with;
use crate::support::diagnostic::{Diagnostic, Level, Lint, Location};
use crate::syntax::cursor::{idents, locate, name, shown};
use crate::syntax::recovery::spelling::{
    angle_brackets, angled_name, dash_in_name, dashed_words, joined_name, touches,
};

impl RightSideReader<'_> {
    /// Handles `sign`, the first of the tokens, which means nothing here in our notation.
    pub(super) fn recover_from_punctuation(
        &mut self,
        sign: char,
        tokens: &[TokenTree],
    ) -> Result<usize, Diagnostic> {
        let here = Location::from(tokens[0].span());
        if sign == '/' {
            let error = Diagnostic::new(here, "alternatives are separated by `|`, not `/`")
                .help("write `|`; the order of alternatives does not change the language");
            self.report_once(Habit::Slash, error);
            self.begin_alternative(here)?;
            return Ok(1);
        }
        if sign == ',' || sign == '~' {
            let message = format!("symbols follow each other without a `{sign}` between them");
            let help = format!("remove the `{sign}`, or write `'{sign}'` to match that character");
            self.report_once(Habit::Separator, Diagnostic::new(here, message).help(help));
            return Ok(1);
        }
        if let Some((name, length)) = angled_name(tokens) {
            let error = angle_brackets(&name, locate(&tokens[..length], here));
            self.report_once(Habit::AngleBrackets, error);
            let (location, text) = (name.location, name.text.clone());
            self.add_operand(ExprKind::Name(name), location, text)?;
            return Ok(length);
        }
        Err(unexpected_sign(sign, tokens, self.alphabet))
    }

    /// Reports a `_` that was written for `[_]`, and adds a stand-in for it.
    pub(super) fn recover_from_underscore(&mut self, word: &Ident) -> Result<(), Diagnostic> {
        self.report.error(wildcard_without_brackets('_', word.span().into()));
        self.add_invalid(vec![name(word)], word.span().into())
    }

    /// Reports ABNF's `full-year` as one name with a dash, and returns the number of its tokens.
    /// `first` is the first of the tokens. Returns `None` if they may be a name or a difference.
    ///
    /// Spaces must not decide whether a grammar is valid, as [`touches`] explains. So this applies
    /// only where `full - year` is sure to be an error too, because one of its words is undefined.
    pub(super) fn recover_from_dashed_name(
        &mut self,
        first: &Ident,
        tokens: &[TokenTree],
    ) -> Result<Option<usize>, Diagnostic> {
        let dashed = dashed_words(tokens);
        let is_one_name = dashed.len() > 1
            && self.report.level(Lint::Undefined) == Level::Deny
            && idents(dashed).any(|word| self.names.is_undefined(&name(word)));
        if !is_one_name {
            return Ok(None);
        }
        let location = first.span().into();
        self.report.error(dash_in_name(dashed, location));
        self.add_invalid(vec![joined_name(first, dashed)], location)?;
        Ok(Some(dashed.len()))
    }

    /// Whether the tokens, which begin with `name`, are BNF's two names `name <other>` rather than
    /// an application. The space before the `<` is looked at only if `name` takes no arguments,
    /// since both readings are then errors.
    pub(super) fn precedes_bnf_name(&self, name: &Name, tokens: &[TokenTree]) -> bool {
        self.names.is_rule(name)
            && !self.names.has_parameters(name)
            && !BUILT_IN_RULES.contains(&name.text.as_str())
            && angled_name(&tokens[1..]).is_some()
            && !touches(&tokens[0], &tokens[1])
    }

    /// Reports the error, unless this rule has had one for the same habit.
    fn report_once(&mut self, habit: Habit, error: Diagnostic) {
        if !self.reported_habits.contains(&habit) {
            self.reported_habits.push(habit);
            self.report.error(error);
        }
    }
}

/// Returns the error for a `_` or a `.` that is meant to match any symbol.
fn wildcard_without_brackets(sign: char, location: Location) -> Diagnostic {
    Diagnostic::new(location, format!("unexpected `{sign}` in a rule"))
        .help("write `[_]` to match any one symbol")
}

/// Returns the error for `sign`, the first of the tokens, with a hint at what it may stand for.
fn unexpected_sign(sign: char, tokens: &[TokenTree], alphabet: AlphabetKind) -> Diagnostic {
    let here = Location::from(tokens[0].span());
    let error = Diagnostic::new(here, format!("unexpected `{sign}` in a rule"));
    if alphabet == AlphabetKind::Tokens {
        return error.help("write a token as a pattern in brackets, such as `[Token::Plus]`");
    }
    let quote_it = format!("write `{sign:?}` to match that character");
    match (sign, tokens.get(1)) {
        // Rust's lexer takes `'abc` for a lifetime, and passes it on as a quote and a word.
        ('\'', Some(word)) => Diagnostic::new(word.span(), "this quote is not closed")
            .help(format!("write one character as `'a'`, and several as `\"{}\"`", shown(word))),
        ('&', _) => error
            .note("the only lookahead is `!x`: the next symbol is not `x`")
            .help(format!("to require that `'a'` follows, write `![^'a']`; or {quote_it}")),
        ('.', _) if !starts_with(tokens, "..") => wildcard_without_brackets(sign, here)
            .help(format!("or {quote_it}, or `;` to end the rule")),
        _ => error.help(quote_it),
    }
}
