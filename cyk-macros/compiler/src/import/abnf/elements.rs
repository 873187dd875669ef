//! Reads the right side of an ABNF rule into the model, in one pass with a stack of open brackets.
//!
//! ABNF writes a repetition before its element, but `RightSide` repeats the item that it was given
//! last. So bounds are kept until their element is complete: `2*3( a / b )` opens a group, adds `a`
//! and `b`, closes the group, and only then repeats it.

use super::bounds::Bounds;
use super::context::FileContext;
use super::lists::ListStyle;
use super::prose::interpret;
use super::tokens::{Token, TokenKind};
use crate::import::messages::stray_character;
use crate::model::{Alternative, Expr, ExprKind, Meaning, Name, Prose, RightSide, Terminal};
use crate::support::diagnostic::{Diagnostic, Location};

/// A group `( .. )` or an option `[ .. ]` whose closing bracket has not been read yet.
struct OpenBracket {
    close: char,
    location: Location,
    /// The repetition that stands before the bracket.
    bounds: Option<Bounds>,
}

impl FileContext {
    /// Reads the right side of the rule `name`. `tokens` are the rule's sign and all that follows.
    /// Its expressions are added to `exprs`, and what it has in angle brackets to `prose`.
    pub(crate) fn right_side(
        &self,
        name: &Name,
        tokens: &[Token<'_>],
        lists: ListStyle,
        exprs: &mut Vec<Expr>,
        prose: &mut Vec<Prose>,
    ) -> Result<Vec<Alternative>, Diagnostic> {
        let mut builder = RightSide::new(exprs);
        let mut open: Vec<OpenBracket> = Vec::new();
        // This holds a repetition until its element begins.
        let mut bounds: Option<Bounds> = None;
        let mut here = self.at(&tokens[0]);
        for token in &self.spell_out_lists(&tokens[1..], lists)? {
            here = self.at(token);
            match token.kind {
                TokenKind::Repeat if bounds.is_none() => {
                    bounds = Some(Bounds::parse(token.text, here)?)
                }
                TokenKind::FurtherItems => {
                    let Bounds { min, max, location } = Bounds::parse(token.text, here)?;
                    let max = max.map(|max| max - 1);
                    bounds = Some(Bounds { min: min.saturating_sub(1), max, location });
                }
                TokenKind::Other(bracket @ ('(' | '[')) => {
                    builder.open_group(here)?;
                    let close = if bracket == '(' { ')' } else { ']' };
                    open.push(OpenBracket { close, location: here, bounds: bounds.take() });
                }
                TokenKind::Other('/' | '|') => {
                    require_element(&builder, bounds, here)?;
                    builder.end_alternative(here);
                }
                TokenKind::Other(bracket @ (')' | ']')) => {
                    let Some(group) = open.pop().filter(|group| group.close == bracket) else {
                        let message = format!("this `{bracket}` matches no opening bracket");
                        return Err(Diagnostic::new(here, message));
                    };
                    require_element(&builder, bounds, here)?;
                    close_bracket(&mut builder, &group, here)?;
                }
                _ => prose.extend(self.element(name, token, bounds.take(), &mut builder)?),
            }
        }
        if let Some(group) = open.pop() {
            return Err(Diagnostic::new(group.location, "this bracket is never closed")
                .help(format!("add `{}`", group.close)));
        }
        require_element(&builder, bounds, here)?;
        Ok(builder.finish(here))
    }

    /// Adds an element of one token, repeated by `bounds`. If it is prose, returns what it means.
    fn element(
        &self,
        rule: &Name,
        token: &Token<'_>,
        bounds: Option<Bounds>,
        builder: &mut RightSide<'_>,
    ) -> Result<Option<Prose>, Diagnostic> {
        let location = self.at(token);
        let mut prose = None;
        match token.kind {
            TokenKind::Name => builder.push_name(self.name(token)?),
            TokenKind::Quoted | TokenKind::Number => {
                let (terminals, text) = if token.kind == TokenKind::Quoted {
                    self.quoted(token)?
                } else {
                    self.number(token)?
                };
                builder.push(ExprKind::Terminals(terminals), location, text);
            }
            TokenKind::Prose if !token.text.ends_with('>') => {
                return Err(Diagnostic::new(location, "this prose is never closed").help("add `>`"));
            }
            TokenKind::Prose
                if bounds.is_some_and(|bounds| bounds.min == 0 && bounds.max == Some(0)) =>
            {
                // `0<pchar>` is the empty word, whatever the prose means.
                builder.push(ExprKind::Terminals(Vec::new()), location, "()".into());
                return Ok(None);
            }
            TokenKind::Prose => {
                let (meaning, citation) = interpret(token.text, &rule.text, &self.bibliography);
                match &meaning {
                    Meaning::Quote => {
                        let quote = vec![Terminal::code('"'.into(), false)];
                        builder.push(ExprKind::Terminals(quote), location, "'\"'".into());
                    }
                    Meaning::Rule(text) => builder.push_name(Name {
                        text: text.clone(),
                        notation: self.notation,
                        location,
                    }),
                    _ => builder.push_invalid(Vec::new(), location),
                }
                builder.mark_as_prose(location);
                prose = Some(Prose { location, meaning, citation });
            }
            _ => return Err(unexpected(token, location)),
        }
        if let Some(bounds) = bounds {
            builder.repeat(bounds.min, bounds.max, bounds.location.to(location))?;
        }
        Ok(prose)
    }
}

/// Ends a group or an option at the bracket `here`, and applies the repetition before it.
fn close_bracket(
    builder: &mut RightSide<'_>,
    group: &OpenBracket,
    here: Location,
) -> Result<(), Diagnostic> {
    builder.close_group(group.location.to(here));
    if group.close == ']' {
        builder.repeat(0, Some(1), group.location.to(here))?;
    }
    if let Some(bounds) = group.bounds {
        builder.repeat(bounds.min, bounds.max, bounds.location.to(here))?;
    }
    Ok(())
}

/// Fails if the alternative that ends `here` is empty, or ends in `bounds` that repeat nothing.
fn require_element(
    builder: &RightSide<'_>,
    bounds: Option<Bounds>,
    here: Location,
) -> Result<(), Diagnostic> {
    if let Some(bounds) = bounds {
        let error = Diagnostic::new(bounds.location, "this repetition has no element after it");
        return Err(error.help("in ABNF a repetition comes first, as in `*DIGIT`"));
    }
    if builder.is_at_start() {
        return Err(Diagnostic::new(here, "an alternative next to this is empty")
            .help("write `\"\"` for the empty word"));
    }
    Ok(())
}

/// Describes a token that cannot stand where it does in a right side.
fn unexpected(token: &Token<'_>, location: Location) -> Diagnostic {
    let error = Diagnostic::new(location, format!("unexpected `{}` in a rule", token.text));
    match token.kind {
        TokenKind::Other('\'') => error.help("ABNF quotes text with `\"`"),
        TokenKind::Other('#') => {
            error.help("a comment begins with `;`, and a list is written `#item`")
        }
        TokenKind::Other('+' | '?') => {
            error.help("ABNF writes `1*item` for one or more, and `[item]` for an option")
        }
        TokenKind::Other(other) => stray_character(other, location),
        TokenKind::Repeat => error.help("to repeat a repetition, put it in parentheses"),
        _ => error
            .help("begin each rule on a line of its own, with a name of letters, digits and `-`"),
    }
}
