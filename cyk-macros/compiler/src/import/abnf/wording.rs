//! Tells a line of ABNF from a line of English.
//!
//! Any run of words is valid ABNF, so syntax cannot decide. This heuristic of our own asks which
//! words are names of rules. In a file whose rules define and use only `amount` and `unit`:
//!
//! ```text
//! amount [ unit ]        Abnf
//! amount [ weight ]      UnknownName
//! amount + unit          Garbled
//! the amount is small    Sentence
//! ```

use std::collections::HashSet;

use super::core_rules::CORE_RULES;
use super::tokens::{Line, Token, TokenKind};

/// Few English sentences lack all of these words.
const FUNCTION_WORDS: &str = "a all an and any are as at be but by can each for from has have if \
    in is it its may must no not note of on or see shall should than that the then these this to \
    was when where which will with";
/// No function word has more letters than this.
const MAX_FUNCTION_WORD_LENGTH: usize = 6;
/// This many unknown words in a row make a sentence.
const WORDS_IN_SENTENCE: usize = 5;

/// What a line looks like, taken on its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wording {
    /// Every token could stand in a right side, and every name is known.
    Abnf,
    /// Every token could stand in a right side, but some name is not known.
    UnknownName,
    /// Some token cannot stand in a right side, yet the line does not read as English.
    Garbled,
    /// The line reads as English, or is a marker such as `<CODE ENDS>`.
    Sentence,
}

/// The words that are known to be names of rules in one file, in lower case.
pub(crate) struct Vocabulary {
    /// The core rules, and the names that begin a line and are followed by a sign.
    defined: HashSet<String>,
    /// The names on the right of lines that are clearly rules.
    used: HashSet<String>,
}

fn is_function_word(word: &str) -> bool {
    word.len() <= MAX_FUNCTION_WORD_LENGTH
        && FUNCTION_WORDS.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

impl Vocabulary {
    pub(crate) fn new(lines: &[Line<'_>]) -> Self {
        let mut defined = HashSet::new();
        for rule in CORE_RULES.lines() {
            let name = rule.split(' ').next().unwrap_or(rule);
            defined.insert(name.to_ascii_lowercase());
        }
        let mut used = HashSet::new();
        for line in lines {
            let [name, sign, elements @ ..] = &line.tokens[..] else { continue };
            if !sign.is_sign() {
                continue;
            }
            // An example such as `a=1` must not make a name of a common word.
            let is_spaced = sign.range.start > name.range.end;
            if is_spaced || !is_function_word(name.text) {
                defined.insert(name.text.trim_matches(['<', '>']).to_ascii_lowercase());
            }
            if is_spaced && is_well_formed(elements) && elements.iter().any(is_rare_in_english) {
                for token in elements {
                    if token.kind == TokenKind::Name && !is_function_word(token.text) {
                        used.insert(token.text.to_ascii_lowercase());
                    }
                }
            }
        }
        Self { defined, used }
    }

    pub(crate) fn defines(&self, name: &str) -> bool {
        self.defined.contains(&name.to_ascii_lowercase())
    }

    /// Returns whether the token is a name that the file defines or uses.
    pub(crate) fn knows(&self, token: &Token<'_>) -> bool {
        let name = token.text.to_ascii_lowercase();
        token.kind == TokenKind::Name && (self.defined.contains(&name) || self.used.contains(&name))
    }

    /// Classifies the tokens of one line.
    pub(crate) fn wording(&self, tokens: &[Token<'_>]) -> Wording {
        let is_name = |index: usize| tokens.get(index).is_some_and(|t| t.kind == TokenKind::Name);
        let mut has_unknown_name = false;
        let mut has_word = false;
        let mut words_in_a_row = 0;
        for (index, token) in tokens.iter().enumerate() {
            let is_unknown = token.kind == TokenKind::Name && !self.knows(token);
            // An unknown name without digits or hyphens may be an English word.
            let is_word = is_unknown && token.text.bytes().all(|byte| byte.is_ascii_alphabetic());
            has_unknown_name |= is_unknown;
            has_word |= is_word;
            words_in_a_row = if is_word { words_in_a_row + 1 } else { 0 };
            let is_beside_name = is_name(index + 1) || index > 0 && is_name(index - 1);
            if words_in_a_row == WORDS_IN_SENTENCE
                || is_word && is_beside_name && is_function_word(token.text)
            {
                return Wording::Sentence;
            }
        }
        let is_marker = |token: &Token<'_>| token.text.starts_with("<CODE ");
        let is_punctuation =
            |token: &Token<'_>| matches!(token.kind, TokenKind::Other('.' | ',' | ':' | '\''));
        let is_punctuated =
            tokens.iter().any(is_punctuation) && !tokens.iter().any(is_rare_in_english);
        if tokens.iter().any(is_marker) || is_punctuated && has_word {
            Wording::Sentence
        } else if !is_well_formed(tokens) {
            Wording::Garbled
        } else if has_unknown_name {
            Wording::UnknownName
        } else {
            Wording::Abnf
        }
    }
}

/// Returns whether the token is a literal, a `/` or `|`, or a repetition with `*` or `#`.
fn is_rare_in_english(token: &Token<'_>) -> bool {
    token.is_literal()
        || token.is_bar()
        || token.kind == TokenKind::Repeat && token.text.contains(['*', '#'])
}

/// Returns whether each token could stand in a right side. A bare number must touch its element, as
/// in `2DIGIT`. Otherwise it is taken for the number of a figure or of an item in a list.
pub(crate) fn is_well_formed(tokens: &[Token<'_>]) -> bool {
    tokens.iter().enumerate().all(|(index, token)| match token.kind {
        TokenKind::Name
        | TokenKind::Number
        | TokenKind::Other('(' | ')' | '[' | ']' | '/' | '|') => true,
        TokenKind::Quoted => token.text.matches('"').count() == 2,
        TokenKind::Prose => token.text.ends_with('>'),
        TokenKind::Repeat => {
            is_rare_in_english(token)
                || tokens.get(index + 1).is_some_and(|next| next.range.start == token.range.end)
        }
        _ => false,
    })
}

/// Returns whether a rule cannot end after this token. Call it on each token in turn: it keeps the
/// number of open brackets in `depth`.
pub(crate) fn needs_more(token: &Token<'_>, depth: &mut usize) -> bool {
    match token.kind {
        TokenKind::Other('(' | '[') => *depth += 1,
        TokenKind::Other(')' | ']') => *depth = depth.saturating_sub(1),
        _ => {}
    }
    *depth > 0 || token.is_sign() || token.is_bar()
}
