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
    let mut text = String::new();
    let mut previous_wants_no_space = true;
    let mut follows_operand = false;
    for Piece { text: piece, ends_operand } in pieces(without_fragments(tokens, syntax)) {
        let is_angle = syntax == Syntax::Type && piece.starts_with(['<', '>']);
        let joins_operands = matches!(&*piece, "::" | "." | "..=" | ".." | "(" | "[" | "!" | "?");
        let closes = matches!(&*piece, ")" | "]" | "," | ":" | ";");
        let wants_no_space = closes || is_angle || (joins_operands && follows_operand);
        if !previous_wants_no_space && !wants_no_space {
            text.push(' ');
        }
        text.push_str(&piece);

        let is_prefix = !follows_operand && matches!(&*piece, "&" | "&&" | "*" | "-");
        previous_wants_no_space = is_prefix
            || (joins_operands && piece != "?" && piece != "..")
            || piece == "'"
            || (is_angle && piece == "<");
        follows_operand = ends_operand;
    }
    text
}

/// Cuts tokens at any depth into pieces, from left to right.
fn pieces(tokens: TokenStream) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    // For each open group: the tokens that it has left, and its closing delimiter.
    let mut open = vec![(tokens.into_iter(), "")];
    let mut operator_goes_on = false;
    while let Some((rest, closing)) = open.last_mut() {
        let continues_operator = std::mem::take(&mut operator_goes_on);
        let (text, ends_operand) = match rest.next() {
            None => {
                let closing = closing.to_string();
                open.pop();
                (closing, true)
            }
            Some(TokenTree::Group(group)) => {
                let (opening, closing) = match group.delimiter() {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::None => ("", ""),
                };
                open.push((group.stream().into_iter(), closing));
                (opening.into(), false)
            }
            Some(TokenTree::Punct(punct)) => {
                let character = punct.as_char();
                operator_goes_on = punct.spacing() == Spacing::Joint;
                if continues_operator
                    && character != '\''
                    && let Some(operator) = pieces.last_mut()
                {
                    operator.text.push(character);
                    continue;
                }
                (character.into(), false)
            }
            Some(word) => {
                let word = word.to_string();
                let precedes_operand = ["if", "as", "mut", "ref"].contains(&&*word);
                (word, !precedes_operand)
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
