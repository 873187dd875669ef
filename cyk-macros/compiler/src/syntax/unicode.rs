//! Looks up the Unicode properties, general categories and scripts that a class can name.

use cyk_runtime::__private::AlphabetKind;
use proc_macro2::Ident;

use crate::support::diagnostic::Diagnostic;

/// Returns the inclusive ranges of the characters that a name such as `Greek` stands for.
pub(super) fn ranges(name: &Ident, alphabet: AlphabetKind) -> Result<Vec<(u32, u32)>, Diagnostic> {
    let error = |message: String| Diagnostic::new(name.span(), message);
    match (look_up(&name.to_string()), alphabet) {
        (Some(ranges), AlphabetKind::Text) => Ok(ranges),
        (Some(_), _) => Err(error(format!("`{name}` is a class of characters, not of bytes"))
            .help("list the bytes, as in `[b'a'..=b'z']`, or remove `#![terminals(u8)]`")),
        (None, _) if cfg!(feature = "unicode") => {
            Err(error(format!("`{name}` is no Unicode property, general category or script"))
                .help("names are spelled as in `XID_Start`, `Lowercase_Letter`, `Nd` or `Greek`")
                .help(format!("write `'a'` for a character, and `{name}?` for an optional rule")))
        }
        (None, _) => Err(error(format!("`{name}` in a class needs Unicode's tables"))
            .help("turn on the feature `unicode` of `cyk` in Cargo.toml, if it is a property")
            .help(format!("write `'a'` for a character, and `{name}?` for an optional rule"))),
    }
}

/// Asks `regex_syntax`, which has Unicode's tables, what `\p{name}` matches.
#[cfg(feature = "unicode")]
fn look_up(name: &str) -> Option<Vec<(u32, u32)>> {
    use regex_syntax::hir::{Class, HirKind};

    // `regex_syntax` ignores case, but `[s]` is far more likely a slip than the category `Symbol`.
    // It also skips characters that are not ASCII, which would let misspelt names through.
    if !name.is_ascii() || (name.len() == 1 && name != name.to_ascii_uppercase()) {
        return None;
    }
    let hir = regex_syntax::parse(&format!("\\p{{{name}}}")).ok()?;
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => {
            Some(class.iter().map(|range| (range.start().into(), range.end().into())).collect())
        }
        // `regex_syntax` simplifies a class of one character to a literal.
        HirKind::Literal(only) => {
            Some(str::from_utf8(&only.0).ok()?.chars().map(|c| (c.into(), c.into())).collect())
        }
        _ => None,
    }
}

#[cfg(not(feature = "unicode"))]
fn look_up(_: &str) -> Option<Vec<(u32, u32)>> {
    None
}
