//! Hands tokens to syn. Its parser recurses, so it never gets tokens that nest too deeply.

use proc_macro2::{Delimiter, TokenStream, TokenTree, token_stream};
use syn::parse::{Parse, ParseStream, Parser};

use super::Syntax;
use super::fragments::without_fragments;
use super::tokens::{OpenAngles, is_punct, is_word};
use crate::support::limits;

/// The keywords that take an operand, so that a row of them nests.
const NESTING_KEYWORDS: [&str; 10] =
    ["as", "become", "box", "break", "for", "if", "match", "return", "while", "yield"];

/// Why syn gave no tree.
pub(crate) enum Unreadable {
    TooDeep,
    Invalid,
}

pub(crate) fn parse_type(tokens: TokenStream) -> Result<syn::Type, Unreadable> {
    parse(tokens, Syntax::Type, syn::Type::parse)
}

pub(crate) fn parse_visibility(tokens: TokenStream) -> Result<syn::Visibility, Unreadable> {
    parse(tokens, Syntax::Type, syn::Visibility::parse)
}

pub(super) fn parse_pattern(tokens: TokenStream) -> Result<syn::Pat, Unreadable> {
    parse(tokens, Syntax::Pattern, syn::Pat::parse_multi_with_leading_vert)
}

/// Reads all of the tokens. syn does not keep every fragment together, so it is shown none.
pub(super) fn parse<T>(
    tokens: TokenStream,
    syntax: Syntax,
    parser: fn(ParseStream<'_>) -> syn::Result<T>,
) -> Result<T, Unreadable> {
    parse_as_it_is(without_fragments(tokens, syntax), syntax, parser)
}

pub(super) fn parse_as_it_is<T>(
    tokens: TokenStream,
    syntax: Syntax,
    parser: fn(ParseStream<'_>) -> syn::Result<T>,
) -> Result<T, Unreadable> {
    if is_too_deep(tokens.clone(), syntax, limits::NESTING.max) {
        return Err(Unreadable::TooDeep);
    }
    parser.parse2(tokens).map_err(|_| Unreadable::Invalid)
}

/// The tokens of one group, while [`is_too_deep`] reads them.
struct Level {
    rest: token_stream::IntoIter,
    is_pattern: bool,
    /// The depth at which each item of a list in this group begins.
    base: usize,
    depth: usize,
    angles: OpenAngles,
    /// The `<` that are open in the groups around this one.
    outer_angles: usize,
    /// Whether a comma may separate the parameters of a closure, and so ends nothing.
    may_be_in_closure: bool,
    previous: Option<TokenTree>,
}

impl Level {
    fn new(tokens: TokenStream, is_pattern: bool, depth: usize) -> Self {
        Self {
            rest: tokens.into_iter(),
            is_pattern,
            base: depth,
            depth,
            angles: OpenAngles::default(),
            outer_angles: 0,
            may_be_in_closure: false,
            previous: None,
        }
    }

    fn begin_item(&mut self) {
        self.depth = self.base;
        self.angles = OpenAngles::default();
        self.may_be_in_closure = false;
        self.previous = None;
    }

    /// Whether the token ends all that began in this group, as the `;` after a statement does.
    fn ends_item(&self, token: &TokenTree) -> bool {
        let follows_equals = self.previous.as_ref().is_some_and(|last| is_punct(last, '='));
        let begins_match_arm = follows_equals && is_punct(token, '>');
        let separates = is_punct(token, ',') || (self.is_pattern && is_punct(token, '|'));
        is_punct(token, ';')
            || begins_match_arm
            || (separates && !self.angles.any() && !self.may_be_in_closure)
    }
}

/// Whether syn's tree for the tokens might be deeper than the nesting limit, or more than
/// `most_angles` of `<` are open at once.
///
/// This overestimates: each operator and group counts as one more level until its item of a list
/// or its statement ends. So `&&&T` and `a + b + c + d` both have the depth 3.
pub(super) fn is_too_deep(tokens: TokenStream, syntax: Syntax, most_angles: usize) -> bool {
    let mut levels = vec![Level::new(tokens, syntax == Syntax::Pattern, 0)];
    while let Some(level) = levels.last_mut() {
        let Some(token) = level.rest.next() else {
            levels.pop();
            continue;
        };
        if level.ends_item(&token) {
            level.begin_item();
            continue;
        }
        level.angles.read(&token);
        level.may_be_in_closure |= is_punct(&token, '|');
        level.depth += usize::from(may_nest(&token));
        // A `<` costs syn as much whether or not its `>` ever comes, so an open one counts twice.
        if level.depth + level.angles.count() > limits::NESTING.max
            || level.outer_angles + level.angles.count() > most_angles
        {
            return true;
        }
        let previous = level.previous.replace(token.clone());
        if let TokenTree::Group(group) = token {
            // Generic arguments and `const` blocks bring expressions into a pattern.
            let is_const = previous.is_some_and(|word| is_word(&word, "const"));
            let is_block = group.delimiter() == Delimiter::Brace && is_const;
            let is_pattern = level.is_pattern && !level.angles.any() && !is_block;
            let inner = Level::new(group.stream(), is_pattern, level.depth);
            let outer_angles = level.outer_angles + level.angles.count();
            levels.push(Level { outer_angles, ..inner });
        }
    }
    false
}

fn may_nest(token: &TokenTree) -> bool {
    match token {
        TokenTree::Group(_) => true,
        TokenTree::Punct(punct) => !matches!(punct.as_char(), ':' | ',' | '\''),
        TokenTree::Ident(word) => NESTING_KEYWORDS.contains(&word.to_string().as_str()),
        TokenTree::Literal(_) => false,
    }
}
