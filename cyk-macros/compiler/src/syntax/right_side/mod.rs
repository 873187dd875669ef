//! Reads what follows a rule's arrow into alternatives and levels of precedence.
//!
//! This file has the loop that goes over the tokens once, from left to right, and hands each to the
//! file for its kind. Those add items to a `RightSide`, or combine the last items into one. Groups
//! are kept on a stack rather than read by recursion, so no nesting can overflow the call stack.
//!
//! ```text
//! A ('b' | C)* - D
//!
//! token   what happens                             items of the innermost alternative
//! A       a name is added                          A
//! (       a group is opened
//! 'b'     a literal is added                       'b'
//! |       an alternative of the group ends
//! C       a name is added                          C
//! )       the group is closed, and is one item     A, ('b' | C)
//! *       the last item is repeated                A, ('b' | C)*
//! -       the operator waits for its operand       A, ('b' | C)*
//! D       a name is added                          A, ('b' | C)*, D
//! end     the waiting operator is applied          A, ('b' | C)* - D
//! ```
//!
//! A method that is given `tokens` finds its construct at their front. If it returns a number, that
//! is how many tokens it has read. If it returns an error, the rest of the right side is not read.

mod annotations;
mod nonterminals;
mod operators;
mod precedence;
mod reader;
mod recovery;
mod repetition;
mod terminals;

use proc_macro2::{Delimiter, Span, TokenTree};

use self::operators::Operator;
use self::reader::RightSideReader;
use super::cursor::{flatten, flatten_slice, locate, names_within};
use super::names::Names;
use crate::model::{Alternative, Grammar, PrecedenceLevel, RightSide};
use crate::rust::tokens::{as_group, starts_with};
use crate::support::diagnostic::{Diagnostic, Location, Report};

/// Reads a right side. If it cannot be read, this reports why and returns one invalid alternative.
pub(super) fn read(
    tokens: &[TokenTree],
    arrow: Location,
    names: Names<'_>,
    grammar: &mut Grammar,
    report: &mut Report,
) -> (Vec<Alternative>, Vec<PrecedenceLevel>) {
    let tokens = flatten_slice(tokens);
    let mut reader = RightSideReader::new(arrow, names, grammar, report);
    match reader.read_all(&tokens) {
        Ok(()) => reader.finish(),
        Err(error) => {
            report.error(error);
            let location = locate(&tokens, arrow);
            (RightSide::broken(&mut grammar.exprs, names_within(&tokens), location), Vec::new())
        }
    }
}

/// The tokens of the whole right side or of a group in it, and how many of them have been read.
struct TokenCursor {
    tokens: Vec<TokenTree>,
    position: usize,
    /// The span of the group, or `None` for the whole right side.
    parentheses: Option<Span>,
}

impl RightSideReader<'_> {
    fn read_all(&mut self, tokens: &[TokenTree]) -> Result<(), Diagnostic> {
        let whole = TokenCursor { tokens: tokens.to_vec(), position: 0, parentheses: None };
        let mut cursors = vec![whole];
        while let Some(cursor) = cursors.last_mut() {
            let rest = &cursor.tokens[cursor.position..];
            if rest.is_empty() {
                self.end_of_tokens(cursor.parentheses)?;
                cursors.pop();
            } else if let Some(length) = self.binding_length(rest) {
                self.read_binding(&rest[..length])?;
                cursor.position += length;
            } else if let Some(group) = as_group(&rest[0], Delimiter::Parenthesis) {
                cursor.position += 1;
                let tokens = flatten(group.stream());
                let span = group.span();
                if tokens.is_empty() {
                    self.add_empty_word(span.into())?;
                } else {
                    self.operators.begin_operand(&mut self.right_side)?;
                    self.open_group(group.span_open().into(), None)?;
                    cursors.push(TokenCursor { tokens, position: 0, parentheses: Some(span) });
                }
            } else {
                cursor.position += self.read_next(rest)?;
            }
        }
        Ok(())
    }

    /// Ends the group in these parentheses, or the whole right side if there are none.
    fn end_of_tokens(&mut self, parentheses: Option<Span>) -> Result<(), Diagnostic> {
        if let Some(application) = self.open_application() {
            let name = &application.name;
            let message = format!("the arguments of `{}` do not end", name.text);
            return Err(Diagnostic::new(name.location, message).help("add `>`"));
        }
        self.end_last_item(self.alternative_start)?;
        if let Some(parentheses) = parentheses {
            self.close_group(parentheses.into());
            self.operators.end_operand(&mut self.right_side)?;
        }
        Ok(())
    }

    /// Reads anything but a binding or a group in parentheses.
    fn read_next(&mut self, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        match &tokens[0] {
            TokenTree::Ident(word) if word == "ε" => self.add_empty_word(word.span().into())?,
            TokenTree::Ident(word) if word == "_" => self.recover_from_underscore(word)?,
            TokenTree::Ident(word) => return self.read_name(word, tokens),
            TokenTree::Literal(_) => return self.read_literal(tokens),
            TokenTree::Group(braces) if braces.delimiter() == Delimiter::Brace => {
                self.read_bounds(braces)?
            }
            TokenTree::Group(brackets) => self.read_brackets(brackets, &tokens[..1])?,
            TokenTree::Punct(punct) => return self.read_punctuation(punct.as_char(), tokens),
        }
        Ok(1)
    }

    /// Reads the construct that begins with `sign`, which is the first of the tokens.
    fn read_punctuation(&mut self, sign: char, tokens: &[TokenTree]) -> Result<usize, Diagnostic> {
        let here = Location::from(tokens[0].span());
        if let ('#', Some(next)) = (sign, tokens.get(1))
            && let Some(brackets) = as_group(next, Delimiter::Bracket)
        {
            self.read_associativity(brackets)?;
            return Ok(2);
        }
        let follows_item = !self.right_side.is_at_start();
        match sign {
            '?' => self.make_optional(here)?,
            '*' => self.repeat(0, None, here)?,
            '+' => self.repeat(1, None, here)?,
            '@' => return self.read_weight(tokens),
            '=' if starts_with(tokens, "=>") => return self.read_action(tokens),
            '!' => self.add_operator(Operator::Not, &tokens[..1])?,
            '-' if follows_item && !starts_with(tokens, "->") => {
                self.add_operator(Operator::Difference, &tokens[..1])?
            }
            '%' if follows_item => {
                let allows_trailing = starts_with(tokens, "%%");
                let length = if allows_trailing { 2 } else { 1 };
                self.add_operator(Operator::Separator { allows_trailing }, &tokens[..length])?;
                return Ok(length);
            }
            ',' | '>' if self.open_application().is_some() => return self.end_argument(tokens),
            '>' => self.begin_level(here)?,
            '|' => self.begin_alternative(here)?,
            _ => return self.recover_from_punctuation(sign, tokens),
        }
        Ok(1)
    }
}
