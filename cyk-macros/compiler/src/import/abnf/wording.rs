//! Tells ABNF from English. Any run of words is valid ABNF, so this goes by which are names of rules.

use std::collections::HashSet;

use super::{CORE_RULES, Kind, Line, Token};

/// Words that sentences cannot do without.
const FUNCTION_WORDS: &str = "a all an and any are as at be but by can each for from has have if \
    in is it its may must no not note of on or see shall should than that the then these this to \
    was when where which will with";
/// So many unknown words in a row are a sentence.
const SENTENCE: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    /// Nothing but elements, and every name is known.
    Abnf,
    /// Nothing but elements, with a name that is not known.
    Unknown,
    /// It has something that ABNF has not, yet is no sentence.
    Garbled,
    Sentence,
}

/// The names that a file defines, or uses in what is plainly a rule, in lower case.
pub(crate) struct Vocabulary {
    defined: HashSet<String>,
    used: HashSet<String>,
}

fn is_function_word(word: &str) -> bool {
    word.len() <= 6 && FUNCTION_WORDS.split(' ').any(|listed| listed.eq_ignore_ascii_case(word))
}

impl Vocabulary {
    pub(crate) fn new(lines: &[Line<'_>]) -> Self {
        let core = CORE_RULES.lines().filter_map(|rule| rule.split(' ').next());
        let mut defined: HashSet<String> = core.map(str::to_ascii_lowercase).collect();
        let mut used = HashSet::new();
        for line in lines {
            let [name, sign, elements @ ..] = &line.tokens[..] else { continue };
            if !sign.is_sign() {
                continue;
            }
            let is_spaced = sign.range.start > name.range.end;
            if is_spaced || !is_function_word(name.text) {
                defined.insert(name.text.trim_matches(['<', '>']).to_ascii_lowercase());
            }
            if is_spaced && is_well_formed(elements) && elements.iter().any(is_operator) {
                let names = elements.iter().filter(|token| token.kind == Kind::Name);
                let names = names.filter(|token| !is_function_word(token.text));
                used.extend(names.map(|token| token.text.to_ascii_lowercase()));
            }
        }
        Self { defined, used }
    }

    pub(crate) fn defines(&self, name: &str) -> bool {
        self.defined.contains(&name.to_ascii_lowercase())
    }

    pub(crate) fn knows(&self, token: &Token<'_>) -> bool {
        let name = token.text.to_ascii_lowercase();
        token.kind == Kind::Name && (self.defined.contains(&name) || self.used.contains(&name))
    }

    /// `tokens` are those of one line.
    pub(crate) fn reading(&self, tokens: &[Token<'_>]) -> Reading {
        let is_name = |index: usize| tokens.get(index).is_some_and(|t| t.kind == Kind::Name);
        let (mut unknown, mut words, mut run) = (0, 0, 0);
        for (index, token) in tokens.iter().enumerate() {
            let is_unknown = token.kind == Kind::Name && !self.knows(token);
            let is_word = is_unknown && token.text.bytes().all(|byte| byte.is_ascii_alphabetic());
            unknown += usize::from(is_unknown);
            words += usize::from(is_word);
            run = if is_word { run + 1 } else { 0 };
            let is_beside_name = is_name(index + 1) || is_name(index.wrapping_sub(1));
            if run == SENTENCE || is_word && is_beside_name && is_function_word(token.text) {
                return Reading::Sentence;
            }
        }
        let is_marker = |token: &Token<'_>| token.text.starts_with("<CODE ");
        let is_punctuation =
            |token: &Token<'_>| matches!(token.kind, Kind::Other('.' | ',' | ':' | '\''));
        let is_punctuated = tokens.iter().any(is_punctuation) && !tokens.iter().any(is_operator);
        if tokens.iter().any(is_marker) || is_punctuated && words > 0 {
            Reading::Sentence
        } else if !is_well_formed(tokens) {
            Reading::Garbled
        } else if unknown > 0 {
            Reading::Unknown
        } else {
            Reading::Abnf
        }
    }
}

/// Whether it is something that sentences seldom have.
fn is_operator(token: &Token<'_>) -> bool {
    token.is_literal()
        || token.is_bar()
        || token.kind == Kind::Repeat && token.text.contains(['*', '#'])
}

/// Whether each token could stand in a right side. A number on its own is a figure's or a list's.
pub(crate) fn is_well_formed(tokens: &[Token<'_>]) -> bool {
    tokens.iter().enumerate().all(|(index, token)| match token.kind {
        Kind::Name | Kind::Number | Kind::Other('(' | ')' | '[' | ']' | '/' | '|') => true,
        Kind::Quoted => token.text.matches('"').count() == 2,
        Kind::Prose => token.text.ends_with('>'),
        Kind::Repeat => {
            is_operator(token)
                || tokens.get(index + 1).is_some_and(|next| next.range.start == token.range.end)
        }
        _ => false,
    })
}

/// Whether a rule cannot end after this token. `depth` counts the brackets that are open.
pub(crate) fn needs_more(token: &Token<'_>, depth: &mut usize) -> bool {
    match token.kind {
        Kind::Other('(' | '[') => *depth += 1,
        Kind::Other(')' | ']') => *depth = depth.saturating_sub(1),
        _ => {}
    }
    *depth > 0 || token.is_sign() || token.is_bar()
}
