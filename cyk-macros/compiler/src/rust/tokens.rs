//! Questions about single tokens and the fronts of slices.

use proc_macro2::{Delimiter, Group, Ident, TokenTree};

/// Whether the tokens begin with these punctuation characters.
pub(crate) fn starts_with(tokens: &[TokenTree], punctuation: &str) -> bool {
    tokens.len() >= punctuation.len()
        && tokens.iter().zip(punctuation.chars()).all(|(token, wanted)| is_punct(token, wanted))
}

/// Whether the tokens end with these punctuation characters.
pub(crate) fn ends_with(tokens: &[TokenTree], punctuation: &str) -> bool {
    let start = tokens.len().saturating_sub(punctuation.len());
    starts_with(&tokens[start..], punctuation)
}

pub(crate) fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

pub(crate) fn is_word(token: &TokenTree, wanted: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == wanted)
}

pub(crate) fn as_group(token: &TokenTree, delimiter: Delimiter) -> Option<&Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

/// Every identifier at any depth, from right to left.
pub(crate) fn words_within(mut pending: Vec<TokenTree>) -> Vec<Ident> {
    let mut words = Vec::new();
    while let Some(token) = pending.pop() {
        match token {
            TokenTree::Ident(word) => words.push(word),
            TokenTree::Group(group) => pending.extend(group.stream()),
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
    }
    words
}

/// Counts the `<` that are still open, as a run of tokens is read from the left.
///
/// A comparison counts too, so in an expression this is an upper bound.
#[derive(Default)]
pub(super) struct OpenAngles {
    count: usize,
    follows_dash: bool,
}

impl OpenAngles {
    pub(super) fn read(&mut self, token: &TokenTree) {
        if is_punct(token, '<') {
            self.count += 1;
        } else if is_punct(token, '>') && !self.follows_dash {
            self.count = self.count.saturating_sub(1);
        }
        self.follows_dash = is_punct(token, '-');
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn any(&self) -> bool {
        self.count > 0
    }
}
