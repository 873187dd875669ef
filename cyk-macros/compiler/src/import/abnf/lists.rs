//! Spells out HTTP's `#` lists as plain ABNF, by the formulas of RFC 7230, section 7.

use super::tokens::lines;
use super::{Kind, Reader, Token};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits;

/// How to spell a list.
#[derive(Clone, Copy)]
pub(crate) struct Lists {
    /// Whether the file has its own `OWS`, which lists then use for white space.
    pub(crate) has_ows: bool,
    /// A recipient must accept empty elements. The sender's form serves only to recognise a rule
    /// that an appendix repeats in it.
    pub(crate) is_for_sender: bool,
}

/// `ITEM` is the element, and `MORE` repeats from one less than the list's bounds.
fn formula(min: usize, max: Option<usize>, lists: Lists) -> &'static str {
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

impl Reader {
    pub(super) fn spell_out_lists<'a>(
        &self,
        tokens: &[Token<'a>],
        lists: Lists,
    ) -> Result<Vec<Token<'a>>, Diagnostic> {
        // Built backwards, so that a list finds its element on top, with inner lists spelled out.
        let mut reversed: Vec<Token<'a>> = Vec::new();
        for token in tokens.iter().rev() {
            if token.kind != Kind::Repeat || !token.text.contains('#') {
                reversed.push(token.clone());
                continue;
            }
            let (bounds, location) = (self.bounds(token)?, self.at(token));
            let length = length_of_element(reversed.iter().rev()).ok_or_else(|| {
                Diagnostic::new(location, "this list has no whole element after it")
                    .help("write it as in `1#item`, or `#( a / b )`")
            })?;
            let item = reversed.split_off(reversed.len() - length);
            if bounds.max.is_some_and(|max| max < bounds.min) {
                return Err(Diagnostic::new(location, "the bounds of this list are reversed"));
            }
            let parts = |text: &'static str| lines(text).remove(0).tokens.into_iter().rev();
            let placed = |part: Token<'a>| Token { range: token.range.clone(), ..part };
            for part in parts(formula(bounds.min, bounds.max, lists)) {
                match part.text {
                    "ITEM" => reversed.extend(item.iter().cloned()),
                    "MORE" => reversed.push(Token { kind: Kind::OneLess, ..token.clone() }),
                    "OWS" if !lists.has_ows => reversed.extend(parts("*(%d32 / %d9)").map(placed)),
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

/// In tokens, if they begin with a whole element.
fn length_of_element<'t>(tokens: impl Iterator<Item = &'t Token<'t>>) -> Option<usize> {
    let mut depth = 0_usize;
    for (index, token) in tokens.enumerate() {
        match token.kind {
            Kind::Other('(' | '[') => depth += 1,
            Kind::Other(')' | ']') => depth = depth.checked_sub(1)?,
            Kind::Name | Kind::Quoted | Kind::Number | Kind::Prose => {}
            _ if depth == 0 => return None,
            _ => {}
        }
        if depth == 0 {
            return Some(index + 1);
        }
    }
    None
}
