//! Prints Rust with the usual spacing, which is lost on the way into a macro.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

use super::Syntax;
use super::fragments::without_fragments;

/// A word, a literal, a delimiter or a whole operator.
struct Piece {
    text: String,
    /// Whether it can end an operand, so that an operator after it is a binary one.
    ends_operand: bool,
}

/// A string that is the same for two types that are written alike, apart from spaces.
pub(crate) fn type_key(tokens: TokenStream) -> String {
    pieces(without_fragments(tokens, Syntax::Type)).into_iter().map(|piece| piece.text).collect()
}

/// A fragment from a user's macro gets parentheses where it needs them.
pub(crate) fn text(tokens: TokenStream, syntax: Syntax) -> String {
    let (mut text, mut sticks) = (String::new(), true);
    let mut after_operand = false;
    for Piece { text: piece, ends_operand } in pieces(without_fragments(tokens, syntax)) {
        let is_angle = syntax == Syntax::Type && piece.starts_with(['<', '>']);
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
        if !text.is_empty() {
            pieces.push(Piece { text, ends_operand });
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::Syntax;

    #[test]
    fn tidy_text_stays_as_it_is() {
        for (text, syntax) in [
            ("Token::Number(n) if *n < 10 && !n.is_even()", Syntax::Pattern),
            ("Token::Name { text: \"a  b\", .. } | Token::Pair(_, [-1, ..])", Syntax::Pattern),
            ("digit @ b'0'..=b'9' if matches!(digit, &1)", Syntax::Pattern),
            ("crate::Token<'_, &'static str>", Syntax::Type),
        ] {
            assert_eq!(super::text(text.parse().unwrap(), syntax), text);
        }
    }
}
