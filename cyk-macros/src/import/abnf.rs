//! Reads ABNF, as RFC 5234 and RFC 7405 define it.
//!
//! A rule begins wherever a line begins with a name and `=`, at any margin, and goes on over the
//! lines that are indented further.

use std::collections::HashSet;

use cyk_runtime::__private::AlphabetKind;

use super::abnf_tokens::{Kind, Token, tokenize};
use super::decode::UNKNOWN;
use super::{Locator, stray_character};
use crate::diagnostic::{Diagnostic, Location, Report};
use crate::model::{Alternative, ExprKind, Grammar, Name, Notation, RightSide, Rule, Terminal};

/// The sets of RFC 5234, appendix B. None mentions another, so a file that redefines one leaves the
/// others as they are.
pub(super) const CORE_RULES: &str = "\
ALPHA = %d65-90 / %d97-122
BIT = %d48 / %d49
CHAR = %d1-127
CR = %d13
CRLF = %d13.10
CTL = %d0-31 / %d127
DIGIT = %d48-57
DQUOTE = %d34
HEXDIG = %d48-57 / %d65-70 / %d97-102
HTAB = %d9
LF = %d10
LWSP = *([%d13.10] (%d32 / %d9))
OCTET = %d0-255
SP = %d32
VCHAR = %d33-126
WSP = %d32 / %d9
";

pub(super) fn read(
    text: &str,
    notation: Notation,
    locator: Locator,
    grammar: &mut Grammar,
    report: &mut Report,
) {
    let tokens = tokenize(text);
    let begins_rule = |&at: &usize| {
        let is_sign = |token: &Token<'_>| matches!(token.kind, Kind::Defines | Kind::Adds);
        tokens[at].indent.is_some() && tokens.get(at + 1).is_some_and(is_sign)
    };
    let starts: Vec<usize> = (0..tokens.len()).filter(begins_rule).chain([tokens.len()]).collect();
    let file = FileReader { notation, locator, alphabet: grammar.options.alphabet };
    if starts[0] > 0 {
        report.error(file.not_a_rule(&tokens[0]));
        grammar.unread.push(file.names(&tokens[..starts[0]]));
    }
    let mut defined = HashSet::new();
    for bounds in starts.windows(2) {
        let [name, sign, elements @ ..] = &tokens[bounds[0]..bounds[1]] else { continue };
        let Some(rule_name) = report.recover(file.name(name)) else {
            grammar.unread.push(vec![Name {
                text: name.text.trim_matches(['<', '>']).into(),
                notation,
                location: file.at(name),
            }]);
            continue;
        };
        if sign.kind == Kind::Defines && sign.text != "=" {
            report.error(Diagnostic::new(
                file.at(sign),
                format!("ABNF defines a rule with `=`, not `{}`", sign.text),
            ));
        }
        if sign.kind == Kind::Defines && !defined.insert(name.text.to_ascii_lowercase()) {
            let error = Diagnostic::new(
                rule_name.location,
                format!("`{}` is defined twice in this file", name.text),
            );
            report.error(
                error
                    .note("names in ABNF ignore case")
                    .help("write `=/` to add alternatives to a rule"),
            );
        }
        let outcome = file.elements(name, sign, elements, RightSide::new(&mut grammar.exprs));
        let alternatives = report.recover(outcome).unwrap_or_else(|| {
            // A line that was meant as a rule may be among the elements.
            let strays = file.names(
                elements
                    .iter()
                    .filter(|token| token.indent.is_some() && token.indent <= name.indent),
            );
            grammar.unread.extend((!strays.is_empty()).then_some(strays));
            RightSide::broken(&mut grammar.exprs, file.names(elements), rule_name.location)
        });
        grammar.rules.push(Rule {
            is_increment: sign.kind == Kind::Adds,
            ..Rule::new(rule_name, alternatives)
        });
    }
}

struct FileReader {
    notation: Notation,
    locator: Locator,
    alphabet: AlphabetKind,
}

/// A repetition that waits for its element.
#[derive(Clone, Copy)]
struct Bounds {
    min: usize,
    max: Option<usize>,
    location: Location,
}

/// A group or option that waits for its closing bracket.
struct Open {
    close: char,
    location: Location,
    bounds: Option<Bounds>,
}

impl FileReader {
    fn at(&self, token: &Token<'_>) -> Location {
        self.locator.at(token.range.clone())
    }

    fn not_a_rule(&self, token: &Token<'_>) -> Diagnostic {
        Diagnostic::new(
            self.at(token),
            "this line neither begins a rule nor is indented to continue one",
        )
        .help(
            "a rule looks like `name = \"a\" other`; put `;` before prose, or indent a \
             continuation",
        )
    }

    fn name(&self, token: &Token<'_>) -> Result<Name, Diagnostic> {
        let location = self.at(token);
        if token.kind != Kind::Name {
            return Err(Diagnostic::new(
                location,
                "a rule's name is a letter and then letters, digits and `-`",
            ));
        }
        if token.text.contains('_') {
            let error = Diagnostic::new(location, "a name in ABNF cannot contain `_`");
            return Err(error.help(format!("write `{}`", token.text.replace('_', "-"))));
        }
        Ok(Name { text: token.text.into(), notation: self.notation, location })
    }

    fn names<'t>(&self, tokens: impl IntoIterator<Item = &'t Token<'t>>) -> Vec<Name> {
        tokens.into_iter().filter_map(|token| self.name(token).ok()).collect()
    }

    fn elements(
        &self,
        name: &Token<'_>,
        sign: &Token<'_>,
        tokens: &[Token<'_>],
        mut out: RightSide<'_>,
    ) -> Result<Vec<Alternative>, Diagnostic> {
        let (mut open, mut bounds): (Vec<Open>, Option<Bounds>) = (Vec::new(), None);
        let mut last = self.at(sign);
        for token in tokens {
            let must_go_on =
                out.is_at_start() || !open.is_empty() || token.kind == Kind::Other('/');
            if token.indent.is_some() && token.indent <= name.indent && !must_go_on {
                return Err(self.not_a_rule(token));
            }
            last = self.at(token);
            match token.kind {
                Kind::Repeat if bounds.is_none() => bounds = Some(self.bounds(token)?),
                Kind::Other(bracket @ ('(' | '[')) => {
                    out.open_group(last)?;
                    open.push(Open {
                        close: if bracket == '(' { ')' } else { ']' },
                        location: last,
                        bounds: bounds.take(),
                    });
                }
                Kind::Other('/') => {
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
                _ => self.element(token, bounds.take(), &mut out)?,
            }
        }
        if let Some(group) = open.pop() {
            return Err(Diagnostic::new(group.location, "this bracket is never closed")
                .help(format!("add `{}`", group.close)));
        }
        require_element(&out, bounds, last)?;
        Ok(out.finish(last))
    }

    fn bounds(&self, token: &Token<'_>) -> Result<Bounds, Diagnostic> {
        let location = self.at(token);
        let count =
            |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX));
        match token.text.split('*').collect::<Vec<_>>()[..] {
            [exact] => Ok(Bounds { min: count(exact).unwrap_or(0), max: count(exact), location }),
            [min, max] => Ok(Bounds { min: count(min).unwrap_or(0), max: count(max), location }),
            _ => Err(Diagnostic::new(location, "a repetition has at most one `*`")
                .help("write it as in `1*4DIGIT`")),
        }
    }

    fn element(
        &self,
        token: &Token<'_>,
        bounds: Option<Bounds>,
        out: &mut RightSide<'_>,
    ) -> Result<(), Diagnostic> {
        let location = self.at(token);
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
                return Err(Diagnostic::new(location, "this prose is not closed on its line")
                    .help("add `>`"));
            }
            Kind::Prose
                if bounds.is_some_and(|bounds| (bounds.min, bounds.max) == (0, Some(0))) =>
            {
                out.push(ExprKind::Terminals(Vec::new()), location, "()".into());
                return Ok(());
            }
            Kind::Prose => out.push_prose(location),
            _ => return Err(unexpected(token, location)),
        }
        bounds.map_or(Ok(()), |bounds| {
            out.repeat(bounds.min, bounds.max, bounds.location.to(location))
        })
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
        Kind::Other('|') => error.help("ABNF separates alternatives with `/`"),
        Kind::Other('\'') => error.help("ABNF quotes text with `\"`"),
        Kind::Other('#') => error.note("`#` is HTTP's own notation for lists, not ABNF").help(
            "spell `1#item` out as `item *( OWS \",\" OWS item )`; HTTP's appendices have that \
             form",
        ),
        Kind::Other('+' | '?') => {
            error.help("ABNF writes `1*item` for one or more, and `[item]` for an option")
        }
        Kind::Other(other) => stray_character(other, location),
        Kind::Repeat => error.help("to repeat a repetition, put it in parentheses"),
        _ => error
            .help("begin each rule on a line of its own, with a name of letters, digits and `-`"),
    }
}
