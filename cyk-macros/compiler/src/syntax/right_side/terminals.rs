//! Reads the terminals of a right side: literals, ranges, classes and token patterns.
//!
//! It is clear where a faulty terminal ends, so its error is reported and reading goes on.

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::{Group, Ident, TokenTree};

use super::reader::RightSideReader;
use crate::model::{ExprKind, Terminal};
use crate::rust::Pattern;
use crate::rust::tokens::starts_with;
use crate::support::diagnostic::{Diagnostic, Location};
use crate::syntax::cursor::{locate, name, names_within};
use crate::syntax::{class, literal};

impl RightSideReader<'_> {
    /// Reads a literal such as `"if"`, or a range such as `'a'..='z'`.
    pub(super) fn read_literal(&mut self, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        // Outside a class, a dash between two literals is a difference and not a range.
        let precedes_dash = starts_with(&tokens[1..], "-");
        let written = if precedes_dash { &tokens[..1] } else { literal::take_literal(tokens) };
        let location = locate(written, self.alternative_start);
        match literal::read_literal(written, self.alphabet) {
            Ok((terminals, text)) => {
                self.add_operand(ExprKind::Terminals(terminals), location, text)?
            }
            Err(error) => self.add_faulty_terminal(error, written)?,
        }
        Ok(written.len())
    }

    /// Reads a pattern in a grammar of tokens, and a class in any other. `written` is the one token
    /// that holds the brackets.
    pub(super) fn read_brackets(
        &mut self,
        brackets: &Group,
        written: &[TokenTree],
    ) -> Result<(), Diagnostic> {
        let location = brackets.span().into();
        if self.alphabet == AlphabetKind::Tokens {
            return match class::read_pattern(brackets) {
                Ok(Some(pattern)) => self.add_pattern(pattern, location),
                Ok(None) => {
                    self.add_operand(ExprKind::Class(Terminal::AnyToken), location, "[_]".into())
                }
                Err(error) => self.add_faulty_terminal(error, written),
            };
        }
        let is_rule = |word: &Ident| self.names.is_rule(&name(word));
        match class::read_class(brackets, self.alphabet, &is_rule) {
            Ok((terminal, text)) => self.add_operand(ExprKind::Class(terminal), location, text),
            Err(error) => self.add_faulty_terminal(error, written),
        }
    }

    /// Adds a token pattern. Patterns with the same text share an index in `Grammar::patterns`.
    fn add_pattern(&mut self, pattern: Pattern, location: Location) -> Result<(), Diagnostic> {
        let index = match self.patterns.iter().position(|known| known.text == pattern.text) {
            Some(index) => index,
            None => {
                self.patterns.push(pattern.clone());
                self.patterns.len() - 1
            }
        };
        self.operators.begin_operand(&mut self.right_side)?;
        self.right_side.push_pattern(pattern, index, location);
        self.operators.end_operand(&mut self.right_side)
    }

    /// Reports the error, and adds a stand-in for the terminal's tokens.
    fn add_faulty_terminal(
        &mut self,
        error: Diagnostic,
        written: &[TokenTree],
    ) -> Result<(), Diagnostic> {
        self.report.error(error);
        self.add_invalid(names_within(written), locate(written, self.alternative_start))
    }
}
