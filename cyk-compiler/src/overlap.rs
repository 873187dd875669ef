//! Which of a grammar's token patterns may match one token. Only rustc knows, so this goes by how
//! they are written: different variants or literals in the same place keep two patterns apart.

use cyk_runtime::__private::{Lists, narrow, wide};
use proc_macro2::{Delimiter, Group, TokenTree};

use crate::lit::Lit;
use crate::model::Pattern;

/// Subpatterns are compared down to this depth, and deeper ones match anything.
const DEPTH: usize = 4;

/// Pairs of classes.
#[derive(Default)]
pub(crate) struct Overlaps(Vec<(u32, u32)>);

impl Overlaps {
    /// A name in capitals is taken for a constant, which may equal anything, unless
    /// `trusts_capitals`.
    pub(crate) fn of(patterns: &[Pattern], meets: Lists<'_>, trusts_capitals: bool) -> Self {
        let read = |pattern: &Pattern| Shape::of_pattern(pattern, trusts_capitals);
        let shapes: Vec<Shape> = patterns.iter().map(read).collect();
        // A pattern's own class is the meet of that pattern alone.
        let own: Vec<u32> = (0..narrow(patterns.len())).map(|index| 2 * index + 1).collect();
        let meets = meets.offsets.windows(2).map(|ends| &meets.items[wide(ends[0])..wide(ends[1])]);
        let classes: Vec<&[u32]> = own.chunks(1).chain(meets).collect();
        let agree = |a: u32, b: u32| match a & b & 1 {
            1 => a == b || shapes[wide(a / 2)].may_overlap(&shapes[wide(b / 2)]),
            _ => a != b ^ 1,
        };
        let mut pairs = Vec::new();
        for (later, tests) in (1..).zip(&classes) {
            let overlaps =
                |others: &[u32]| tests.iter().all(|&a| others.iter().all(|&b| agree(a, b)));
            let earlier = (1..later).zip(&classes).filter(|(_, others)| overlaps(others));
            pairs.extend(earlier.map(|(class, _)| (class, later)));
        }
        Self(pairs)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The first pair on both of which a state acts, and in different ways.
    pub(crate) fn find<T: PartialEq>(
        &self,
        action: impl Fn(u32) -> Option<T>,
    ) -> Option<(u32, u32)> {
        let differ =
            |&(a, b): &(u32, u32)| action(a).is_some_and(|a| action(b).is_some_and(|b| a != b));
        self.0.iter().copied().find(differ)
    }
}

/// Whether no token can match both, leaving any `^` aside.
pub(crate) fn are_disjoint(a: &Pattern, b: &Pattern) -> bool {
    !Shape::without_negation(a, false).may_overlap(&Shape::without_negation(b, false))
}

/// What can be told of a pattern by reading it.
enum Shape {
    Anything,
    /// Integers, characters or bytes, inclusive.
    Range(i128, i128),
    Text(Vec<u8>),
    /// The last name of a path, or none for a tuple, and the fields before any `..`, each with its
    /// name or number.
    Variant(String, Vec<(String, Shape)>),
    Either(Vec<Shape>),
    /// All that one pattern, given by its text, does not match.
    Not(String),
    /// A whole pattern with its text.
    Written(String, Box<Shape>),
}

impl Shape {
    fn of_pattern(pattern: &Pattern, trusts_capitals: bool) -> Self {
        if pattern.is_negated {
            return Self::Not(pattern.text[1..].into());
        }
        Self::without_negation(pattern, trusts_capitals)
    }

    fn without_negation(pattern: &Pattern, trusts_capitals: bool) -> Self {
        let is_guard = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "if");
        let tokens: Vec<_> =
            pattern.tokens.clone().into_iter().take_while(|t| !is_guard(t)).collect();
        Self::Written(pattern.text.clone(), Box::new(Self::read(&tokens, DEPTH, trusts_capitals)))
    }

    fn read(tokens: &[TokenTree], depth: usize, trusts_capitals: bool) -> Self {
        let Some(depth) = depth.checked_sub(1) else { return Self::Anything };
        let choices =
            tokens.split(|token| is_punct(token, '|')).filter(|choice| !choice.is_empty());
        Self::Either(
            choices.map(|choice| Self::read_choice(choice, depth, trusts_capitals)).collect(),
        )
    }

    fn read_choice(tokens: &[TokenTree], depth: usize, trusts_capitals: bool) -> Self {
        let after_binding = tokens.rsplit(|token| is_punct(token, '@')).next().unwrap_or(tokens);
        let references = after_binding.iter().take_while(|token| is_punct(token, '&')).count();
        let tokens = &after_binding[references..];
        let fields = |group: &Group| {
            let tokens: Vec<TokenTree> = group.stream().into_iter().collect();
            let is_field = |field: &&[TokenTree]| field.first().is_some_and(|t| !is_punct(t, '.'));
            let fields = tokens.split(|token| is_punct(token, ',')).take_while(is_field);
            let read = |tokens: &[TokenTree]| Self::read(tokens, depth, trusts_capitals);
            let field = |(place, tokens): (usize, &[TokenTree])| match (group.delimiter(), tokens) {
                (Delimiter::Brace, [name, colon, value @ ..]) if is_punct(colon, ':') => {
                    (name.to_string(), read(value))
                }
                (Delimiter::Brace, _) => (String::new(), Self::Anything),
                _ => (place.to_string(), read(tokens)),
            };
            fields.enumerate().map(field).collect::<Vec<_>>()
        };
        let is_range = tokens.iter().any(|token| is_punct(token, '.'));
        match tokens {
            [low, dot, _, equals, high] if is_punct(dot, '.') && is_punct(equals, '=') => {
                match (Self::literal(low), Self::literal(high)) {
                    (Self::Range(low, _), Self::Range(_, high)) => Self::Range(low, high),
                    _ => Self::Anything,
                }
            }
            _ if is_range => Self::Anything,
            [only @ TokenTree::Literal(_)] => Self::literal(only),
            [TokenTree::Group(group)] => match group.delimiter() {
                Delimiter::Parenthesis if group.stream().into_iter().any(|t| is_punct(&t, ',')) => {
                    Self::Variant(String::new(), fields(group))
                }
                Delimiter::Parenthesis | Delimiter::None => {
                    let inner: Vec<TokenTree> = group.stream().into_iter().collect();
                    Self::read(&inner, depth, trusts_capitals)
                }
                _ => Self::Anything,
            },
            [.., TokenTree::Ident(name), TokenTree::Group(group)] => match group.delimiter() {
                Delimiter::Parenthesis | Delimiter::Brace => {
                    Self::Variant(name.to_string(), fields(group))
                }
                _ => Self::Anything,
            },
            [path @ .., TokenTree::Ident(name)] => {
                let name = name.to_string();
                let is_constant = !name.contains(char::is_lowercase)
                    && (name.len() > 1 || path.is_empty())
                    && !trusts_capitals;
                match name.starts_with(char::is_uppercase) && !is_constant {
                    true => Self::Variant(name, Vec::new()),
                    false if name == "true" || name == "false" => Self::Text(name.into()),
                    false => Self::Anything,
                }
            }
            _ => Self::Anything,
        }
    }

    fn literal(token: &TokenTree) -> Self {
        let TokenTree::Literal(literal) = token else { return Self::Anything };
        let one = |value: i128| Self::Range(value, value);
        match Lit::read(literal).map(|read| read.0) {
            Some(Lit::Str(text)) => Self::Text(text.into()),
            Some(Lit::ByteStr(bytes)) => Self::Text(bytes),
            Some(Lit::Char(character)) => one(u32::from(character).into()),
            Some(Lit::Byte(byte)) => one(byte.into()),
            Some(Lit::Int(number)) => one(number),
            _ => Self::Anything,
        }
    }

    fn may_overlap(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Not(a), Self::Written(b, _)) | (Self::Written(b, _), Self::Not(a)) => a != b,
            (Self::Written(_, inner), other) | (other, Self::Written(_, inner)) => {
                inner.may_overlap(other)
            }
            (Self::Either(choices), other) | (other, Self::Either(choices)) => {
                choices.iter().any(|choice| choice.may_overlap(other))
            }
            (Self::Range(low, high), Self::Range(from, to)) => low <= to && from <= high,
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Variant(a, these), Self::Variant(b, those)) => {
                let agrees = |(name, this): &(String, Self)| {
                    those.iter().all(|(other, that)| name != other || this.may_overlap(that))
                };
                a == b && these.iter().all(agrees)
            }
            _ => true,
        }
    }
}

fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}
