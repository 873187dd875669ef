//! Reads the terminals of ABNF: strings such as `"abc"`, and numeric values such as `%x30-39`.

use cyk_runtime::__private::AlphabetKind;

use super::context::FileContext;
use super::tokens::Token;
use crate::import::decode::UNKNOWN;
use crate::import::messages::stray_character;
use crate::model::Terminal;
use crate::support::diagnostic::Diagnostic;

impl FileContext {
    /// Returns the terminals of a string, and the string in the macro's notation. A string ignores
    /// case unless it has the prefix `%s`.
    pub(super) fn quoted(&self, token: &Token<'_>) -> Result<(Vec<Terminal>, String), Diagnostic> {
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

    /// Returns the terminals of a numeric value, and the value in the macro's notation.
    pub(super) fn number(&self, token: &Token<'_>) -> Result<(Vec<Terminal>, String), Diagnostic> {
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
            None => {
                let mut sequence = Vec::new();
                for part in digits.split('.') {
                    sequence.push(Terminal::code(value(part)?, false));
                }
                sequence
            }
        };
        let texts: Vec<String> =
            terminals.iter().map(|terminal| terminal.notation(self.alphabet, &[])).collect();
        Ok((
            terminals,
            if texts.len() == 1 { texts.concat() } else { format!("({})", texts.join(" ")) },
        ))
    }
}
