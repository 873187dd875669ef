//! Spells out HTTP's `#` lists as plain ABNF, by the formulas of RFC 7230, section 7.
//!
//! A list is items with commas between them, and optional white space, `OWS`, around the commas.
//! The tokens of each list are replaced before the right side is read:
//!
//! ```text
//! 1#item     becomes     ( *( "," OWS ) item *( OWS "," [ OWS item ] ) )
//! ```

use super::bounds::Bounds;
use super::context::FileContext;
use super::tokens::{Token, TokenKind, lines};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits;

/// The choices in spelling out a list.
#[derive(Clone, Copy)]
pub(crate) struct ListStyle {
    /// Whether the file has its own `OWS`, which lists then use for white space.
    pub(crate) has_ows: bool,
    /// Whether to use the form for senders, which has no empty items. It serves only to recognise a
    /// rule that an appendix repeats in that form. Grammars are built with the form for recipients.
    pub(crate) is_for_sender: bool,
}

/// Returns the ABNF for a list with these bounds. `ITEM` stands for the list's element, and `MORE`
/// for a repetition whose bounds are one less than the list's.
fn formula(min: usize, max: Option<usize>, lists: ListStyle) -> &'static str {
    match (min, max, lists.is_for_sender) {
        (_, Some(0), _) => r#"[ "," *( OWS "," ) ]"#,
        (0, _, true) => r#"[ ITEM MORE ( OWS "," OWS ITEM ) ]"#,
        (_, _, true) => r#"( ITEM MORE ( OWS "," OWS ITEM ) )"#,
        (0, None, _) => r#"[ ( "," / ITEM ) *( OWS "," [ OWS ITEM ] ) ]"#,
        (1, None, _) => r#"( *( "," OWS ) ITEM *( OWS "," [ OWS ITEM ] ) )"#,
        (0, _, _) => {
            r#"[ ( "," / *( "," OWS ) ITEM MORE ( 1*( OWS "," ) OWS ITEM ) ) *( OWS "," ) ]"#
        }
        _ => r#"( *( "," OWS ) ITEM MORE ( 1*( OWS "," ) OWS ITEM ) *( OWS "," ) )"#,
    }
}

impl FileContext {
    /// Returns the tokens with each list replaced by its formula.
    pub(super) fn spell_out_lists<'a>(
        &self,
        tokens: &[Token<'a>],
        lists: ListStyle,
    ) -> Result<Vec<Token<'a>>, Diagnostic> {
        // The result is built backwards. So when a list's bounds are reached, its element is on top
        // of `reversed`, and any lists inside that element are already spelled out.
        let mut reversed: Vec<Token<'a>> = Vec::new();
        for token in tokens.iter().rev() {
            if token.kind != TokenKind::Repeat || !token.text.contains('#') {
                reversed.push(token.clone());
                continue;
            }
            let location = self.at(token);
            let bounds = Bounds::parse(token.text, location)?;
            let length = length_of_element(&reversed).ok_or_else(|| {
                Diagnostic::new(location, "this list has no whole element after it")
                    .help("write it as in `1#item`, or `#( a / b )`")
            })?;
            let item = reversed.split_off(reversed.len() - length);
            if bounds.max.is_some_and(|max| max < bounds.min) {
                return Err(Diagnostic::new(location, "the bounds of this list are reversed"));
            }
            // Messages about the tokens of a formula point at the list's bounds.
            let placed = |part: Token<'a>| Token { range: token.range.clone(), ..part };
            for part in tokens_backwards(formula(bounds.min, bounds.max, lists)) {
                match part.text {
                    "ITEM" => reversed.extend(item.iter().cloned()),
                    "MORE" => {
                        reversed.push(Token { kind: TokenKind::FurtherItems, ..token.clone() })
                    }
                    "OWS" if !lists.has_ows => {
                        reversed.extend(tokens_backwards(DEFAULT_OWS).map(placed))
                    }
                    _ => reversed.push(placed(part)),
                }
            }
            limits::RULES.check(reversed.len()).map_err(|limit| {
                limit.exceeded(location, "with its lists written out, this rule")
            })?;
        }
        reversed.reverse();
        Ok(reversed)
    }
}

/// Spaces and tabs take the place of `OWS` in a file that does not define it.
const DEFAULT_OWS: &str = "*(%d32 / %d9)";

/// Returns the tokens of one line of ABNF, from last to first.
fn tokens_backwards(text: &str) -> impl Iterator<Item = Token<'_>> {
    lines(text).remove(0).tokens.into_iter().rev()
}

/// Returns the number of tokens in the element on top of `reversed`, if a whole element is there.
fn length_of_element(reversed: &[Token<'_>]) -> Option<usize> {
    let mut depth = 0_usize;
    for (index, token) in reversed.iter().rev().enumerate() {
        match token.kind {
            TokenKind::Other('(' | '[') => depth += 1,
            TokenKind::Other(')' | ']') => depth = depth.checked_sub(1)?,
            TokenKind::Name | TokenKind::Quoted | TokenKind::Number | TokenKind::Prose => {}
            _ if depth == 0 => return None,
            _ => {}
        }
        if depth == 0 {
            return Some(index + 1);
        }
    }
    None
}
