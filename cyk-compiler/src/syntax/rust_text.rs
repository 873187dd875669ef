//! Prints a pattern or a type with the usual spacing, which is lost on the way into a macro.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fragment {
    Pattern,
    Type,
}

/// A word, a literal, a delimiter or a whole operator.
struct Piece {
    text: String,
    /// Whether it can end an operand, so that an operator after it is a binary one.
    ends_operand: bool,
}

pub(super) fn rust_text(tokens: TokenStream, fragment: Fragment) -> String {
    let (mut text, mut sticks) = (String::new(), true);
    let mut after_operand = false;
    for Piece { text: piece, ends_operand } in pieces(tokens) {
        let is_angle = fragment == Fragment::Type && piece.starts_with(['<', '>']);
        let is_tight = matches!(&*piece, "::" | "." | "..=" | ".." | "(" | "[" | "!" | "?");
        let closes = matches!(&*piece, ")" | "]" | "," | ":" | ";");
        if !(sticks || closes || is_angle || (is_tight && after_operand)) {
            text.push(' ');
        }
        let is_prefix = !after_operand && matches!(&*piece, "&" | "&&" | "*" | "-");
        sticks = is_prefix
            || (is_tight && piece != "?" && piece != "..")
            || piece == "'"
            || (is_angle && piece == "<");
        after_operand = ends_operand;
        text.push_str(&piece);
    }
    text
}

fn pieces(tokens: TokenStream) -> Vec<Piece> {
    let (mut pieces, mut open): (Vec<Piece>, _) = (Vec::new(), vec![(tokens.into_iter(), "")]);
    let mut is_joined = false;
    while let Some((rest, close)) = open.last_mut() {
        let was_joined = std::mem::take(&mut is_joined);
        let (text, ends_operand) = match rest.next() {
            None => {
                let close = close.to_string();
                open.pop();
                (close, true)
            }
            Some(TokenTree::Group(group)) => {
                let (start, close) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::None => ("", ""),
                };
                open.push((group.stream().into_iter(), close));
                (start.into(), false)
            }
            Some(TokenTree::Punct(punct)) => {
                let character = punct.as_char();
                is_joined = punct.spacing() == Spacing::Joint;
                if let Some(last) = pieces.last_mut().filter(|_| was_joined && character != '\'') {
                    last.text.push(character);
                    continue;
                }
                (character.into(), false)
            }
            Some(word) => {
                (word.to_string(), !["if", "as", "mut", "ref"].contains(&&*word.to_string()))
            }
        };
        pieces.extend((!text.is_empty()).then_some(Piece { text, ends_operand }));
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::{Fragment, rust_text};

    #[test]
    fn tidy_text_stays_as_it_is() {
        for (text, fragment) in [
            ("Token::Number(n) if *n < 10 && !n.is_even()", Fragment::Pattern),
            ("Token::Name { text: \"a  b\", .. } | Token::Pair(_, [-1, ..])", Fragment::Pattern),
            ("digit @ b'0'..=b'9' if matches!(digit, &1)", Fragment::Pattern),
            ("crate::Token<'_, &'static str>", Fragment::Type),
        ] {
            assert_eq!(rust_text(text.parse().unwrap(), fragment), text);
        }
    }
}
