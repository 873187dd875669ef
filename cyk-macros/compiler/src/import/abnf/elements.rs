//! Reads the right side of a rule.

use cyk_runtime::__private::AlphabetKind;

use super::prose::interpret;
use super::{Kind, Lists, Reader, Token};
use crate::import::decode::UNKNOWN;
use crate::import::stray_character;
use crate::model::{Alternative, Expr, ExprKind, Meaning, Name, Prose, RightSide, Terminal};
use crate::support::diagnostic::{Diagnostic, Location};

/// A repetition that waits for its element.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) min: usize,
    pub(super) max: Option<usize>,
    location: Location,
}

/// A group or option that waits for its closing bracket.
struct Open {
    close: char,
    location: Location,
    bounds: Option<Bounds>,
}

impl Reader {
    pub(crate) fn at(&self, token: &Token<'_>) -> Location {
        self.locator.at(token.range.clone())
    }

    pub(crate) fn name(&self, token: &Token<'_>) -> Result<Name, Diagnostic> {
        let location = self.at(token);
        if token.kind != Kind::Name {
            return Err(Diagnostic::new(
                location,
                "a rule's name is a letter and then letters, digits and `-`",
            ));
        }
        if token.text.contains('_') && !self.is_rfc {
            let error = Diagnostic::new(location, "a name in ABNF cannot contain `_`");
            return Err(error.help(format!("write `{}`", token.text.replace('_', "-"))));
        }
        Ok(Name { text: token.text.into(), notation: self.notation, location })
    }

    /// `tokens` are the sign and all that follows it. `prose` gets what stands in angle brackets.
    pub(crate) fn right_side(
        &self,
        name: &Name,
        tokens: &[Token<'_>],
        lists: Lists,
        exprs: &mut Vec<Expr>,
        prose: &mut Vec<Prose>,
    ) -> Result<Vec<Alternative>, Diagnostic> {
        let mut out = RightSide::new(exprs);
        let (mut open, mut bounds): (Vec<Open>, Option<Bounds>) = (Vec::new(), None);
        let mut last = self.at(&tokens[0]);
        for token in &self.spell_out_lists(&tokens[1..], lists)? {
            last = self.at(token);
            match token.kind {
                Kind::Repeat if bounds.is_none() => bounds = Some(self.bounds(token)?),
                Kind::OneLess => {
                    let Bounds { min, max, location } = self.bounds(token)?;
                    let max = max.map(|max| max - 1);
                    bounds = Some(Bounds { min: min.saturating_sub(1), max, location });
                }
                Kind::Other(bracket @ ('(' | '[')) => {
                    out.open_group(last)?;
                    open.push(Open {
                        close: if bracket == '(' { ')' } else { ']' },
                        location: last,
                        bounds: bounds.take(),
                    });
                }
                Kind::Other('/' | '|') => {
                    require_element(&out, bounds, last)?;
                    out.end_alternative(last);
                }
                Kind::Other(bracket @ (')' | ']')) => {
                    let group = open.pop().filter(|group| group.close == bracket);
                    let group = group.ok_or_else(|| {
                        Diagnostic::new(
                            last,
                            format!("this `{bracket}` matches no opening bracket"),
                        )
                    })?;
                    require_element(&out, bounds, last)?;
                    out.close_group(group.location.to(last));
                    if bracket == ']' {
                        out.repeat(0, Some(1), group.location.to(last))?;
                    }
                    group
                        .bounds
                        .map_or(Ok(()), |b| out.repeat(b.min, b.max, b.location.to(last)))?;
                }
                _ => prose.extend(self.element(name, token, bounds.take(), &mut out)?),
            }
        }
        if let Some(group) = open.pop() {
            return Err(Diagnostic::new(group.location, "this bracket is never closed")
                .help(format!("add `{}`", group.close)));
        }
        require_element(&out, bounds, last)?;
        Ok(out.finish(last))
    }

    pub(super) fn bounds(&self, token: &Token<'_>) -> Result<Bounds, Diagnostic> {
        let location = self.at(token);
        let count =
            |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX));
        match token.text.split(['*', '#']).collect::<Vec<_>>()[..] {
            [exact] => Ok(Bounds { min: count(exact).unwrap_or(0), max: count(exact), location }),
            [min, max] => Ok(Bounds { min: count(min).unwrap_or(0), max: count(max), location }),
            _ => Err(Diagnostic::new(location, "a repetition has at most one `*` or `#`")
                .help("write it as in `1*4DIGIT`")),
        }
    }

    fn element(
        &self,
        rule: &Name,
        token: &Token<'_>,
        bounds: Option<Bounds>,
        out: &mut RightSide<'_>,
    ) -> Result<Option<Prose>, Diagnostic> {
        let (location, mut prose) = (self.at(token), None);
        match token.kind {
            Kind::Name => out.push_name(self.name(token)?),
            Kind::Quoted | Kind::Number => {
                let (terminals, text) = if token.kind == Kind::Quoted {
                    self.quoted(token)?
                } else {
                    self.number(token)?
                };
                out.push(ExprKind::Terminals(terminals), location, text);
            }
            Kind::Prose if !token.text.ends_with('>') => {
                return Err(Diagnostic::new(location, "this prose is never closed").help("add `>`"));
            }
            Kind::Prose
                if bounds.is_some_and(|bounds| (bounds.min, bounds.max) == (0, Some(0))) =>
            {
                out.push(ExprKind::Terminals(Vec::new()), location, "()".into());
                return Ok(None);
            }
            Kind::Prose => {
                let (meaning, citation) = interpret(token.text, &rule.text, &self.bibliography);
                match &meaning {
                    Meaning::Quote => {
                        let quote = vec![Terminal::code('"'.into(), false)];
                        out.push(ExprKind::Terminals(quote), location, "'\"'".into());
                    }
                    Meaning::Rule(text) => out.push_name(Name {
                        text: text.clone(),
                        notation: self.notation,
                        location,
                    }),
                    _ => out.push_invalid(Vec::new(), location),
                }
                out.mark_as_prose(location);
                prose = Some(Prose { location, meaning, citation });
            }
            _ => return Err(unexpected(token, location)),
        }
        if let Some(bounds) = bounds {
            out.repeat(bounds.min, bounds.max, bounds.location.to(location))?;
        }
        Ok(prose)
    }

    fn quoted(&self, token: &Token<'_>) -> Result<(Vec<Terminal>, String), Diagnostic> {
        let (prefix, rest) = token.text.split_once('"').unwrap_or_default();
        let Some(text) = rest.strip_suffix('"') else {
            let error = Diagnostic::new(self.at(token), "this string is not closed on its line");
            return Err(error.help("ABNF has no escapes: a quotation mark is `DQUOTE` or `%x22`"));
        };
        if text.contains(UNKNOWN) {
            return Err(stray_character(UNKNOWN, self.at(token)));
        }
        if let Some(other) = text.chars().find(|c| !(' '..='~').contains(c)) {
            let error = Diagnostic::new(
                self.at(token),
                format!("a string in ABNF holds printable ASCII only, not {other:?}"),
            );
            return Err(error.help(format!("write that character as `%x{:02X}`", u32::from(other))));
        }
        let is_caseless =
            !prefix.eq_ignore_ascii_case("%s") && text.contains(|c: char| c.is_ascii_alphabetic());
        let terminals = text.chars().map(|c| Terminal::code(c.into(), is_caseless)).collect();
        Ok((terminals, format!("{text:?}{}", if is_caseless { "i" } else { "" })))
    }

    fn number(&self, token: &Token<'_>) -> Result<(Vec<Terminal>, String), Diagnostic> {
        let location = self.at(token);
        let malformed = || {
            Diagnostic::new(location, format!("`{}` is not a value of ABNF", token.text)).help(
                "write one value as `%x41`, a range as `%x30-39`, and a run as `%x0D.0A`; or use \
                 `%d` or `%b`",
            )
        };
        let (radix, digits) = match token.text.split_at_checked(2) {
            Some(("%x" | "%X", digits)) => (16, digits),
            Some(("%d" | "%D", digits)) => (10, digits),
            Some(("%b" | "%B", digits)) => (2, digits),
            _ => return Err(malformed()),
        };
        let value = |digits: &str| {
            if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
                return Err(malformed());
            }
            let code = u32::from_str_radix(digits, radix)
                .ok()
                .filter(|&code| code <= Terminal::last_code(self.alphabet));
            code.ok_or_else(|| match self.alphabet {
                AlphabetKind::Bytes => {
                    Diagnostic::new(location, "this value is too large for a byte")
                        .help("remove `#![terminals(u8)]`, so that values are characters")
                }
                _ => Diagnostic::new(
                    location,
                    "this value is above %x10FFFF, the last character of Unicode",
                ),
            })
        };
        let terminals = match digits.split_once('-') {
            Some((low, high)) if value(low)? > value(high)? => {
                let error =
                    Diagnostic::new(location, "this range is reversed, so it matches nothing");
                return Err(error.help(format!("write `{}{high}-{low}`", &token.text[..2])));
            }
            Some((low, high)) => vec![Terminal::codes(vec![(value(low)?, value(high)?)])],
            None => digits
                .split('.')
                .map(|one| Ok(Terminal::code(value(one)?, false)))
                .collect::<Result<_, _>>()?,
        };
        let texts: Vec<String> =
            terminals.iter().map(|terminal| terminal.notation(self.alphabet, &[])).collect();
        Ok((
            terminals,
            if texts.len() == 1 { texts.concat() } else { format!("({})", texts.join(" ")) },
        ))
    }
}

fn require_element(
    out: &RightSide<'_>,
    bounds: Option<Bounds>,
    here: Location,
) -> Result<(), Diagnostic> {
    if let Some(bounds) = bounds {
        let error = Diagnostic::new(bounds.location, "this repetition has no element after it");
        return Err(error.help("in ABNF a repetition comes first, as in `*DIGIT`"));
    }
    if out.is_at_start() {
        return Err(Diagnostic::new(here, "an alternative next to this is empty")
            .help("write `\"\"` for the empty word"));
    }
    Ok(())
}

fn unexpected(token: &Token<'_>, location: Location) -> Diagnostic {
    let error = Diagnostic::new(location, format!("unexpected `{}` in a rule", token.text));
    match token.kind {
        Kind::Other('\'') => error.help("ABNF quotes text with `\"`"),
        Kind::Other('#') => error.help("a comment begins with `;`, and a list is written `#item`"),
        Kind::Other('+' | '?') => {
            error.help("ABNF writes `1*item` for one or more, and `[item]` for an option")
        }
        Kind::Other(other) => stray_character(other, location),
        Kind::Repeat => error.help("to repeat a repetition, put it in parentheses"),
        _ => error
            .help("begin each rule on a line of its own, with a name of letters, digits and `-`"),
    }
}
