//! What can be told of the values that a pattern matches, just by reading it.
//!
//! `Token::Number(0..=9)` and `Token::Number(10)` match no value in common, and `Token::Number(_)`
//! covers both. Only rustc knows what a name stands for, so whoever asks whether two patterns
//! overlap says how far names are to be trusted.

use syn::ext::IdentExt;
use syn::{Expr, Lit, Member, Pat, RangeLimits};

use super::literal::Literal;
use crate::support::limits;

/// When two different names are taken for different variants. Each level includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Trust {
    /// Never. Only literals and ranges keep patterns apart.
    Nothing,
    /// If the same path stands before both, as in `Token::Plus` and `Token::Minus`.
    SamePath,
    /// Whatever stands before them, as in `Plus` and `Token::Minus`.
    AnyPath,
    /// Even if one is in capitals, and so may be a constant, as in `Token::EOF` and `Token::Plus`.
    Capitals,
}

#[derive(Clone)]
pub(super) enum Shape {
    /// `_`, which matches every value.
    Wildcard,
    /// A pattern that binds or compares in ways that cannot be seen, and has no `|`.
    Simple,
    /// Any other pattern about which nothing is known.
    Unknown,
    /// Integers, characters, bytes or truth values, with both ends included.
    Range(i128, i128),
    /// A string or a byte string.
    Text(Vec<u8>),
    /// A variant, a struct, a constant or a tuple.
    Constructor(Constructor),
    Either(Vec<Shape>),
}

#[derive(Clone)]
pub(super) struct Constructor {
    /// What stands before the name. It is `None` if that has generic arguments or angle brackets.
    path: Option<Vec<String>>,
    /// The last part of the path. It is empty for a tuple.
    name: String,
    /// Whether it has no fields and is in capitals.
    looks_like_constant: bool,
    /// By name or by position. Positions after a `..` count back from the end: the last is `-1`.
    fields: Vec<(String, Shape)>,
}

/// Where a part of a pattern stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    WholeToken,
    Field,
}

impl Shape {
    pub(super) fn of(pattern: &Pat) -> Self {
        Self::read(pattern, limits::PATTERN_DEPTH.max)
    }

    /// `depth` is the number of levels that are still to be looked at.
    fn read(pattern: &Pat, depth: usize) -> Self {
        let Some(depth) = depth.checked_sub(1) else { return Self::Unknown };
        let read = |inner: &Pat| Self::read(inner, depth);
        match pattern {
            Pat::Wild(_) => Self::Wildcard,
            Pat::Paren(inner) => read(&inner.pat),
            Pat::Reference(inner) => read(&inner.pat),
            Pat::Or(choice) => Self::Either(choice.cases.iter().map(read).collect()),
            Pat::Lit(literal) => Self::of_literal(&literal.lit),
            Pat::Range(range) => Self::of_range(range).unwrap_or(Self::Simple),
            Pat::Ident(name) => match &name.subpat {
                Some((_, inner)) => read(inner),
                None => Self::of_name(&name.ident.clone().into(), None),
            },
            Pat::Path(name) => Self::of_name(&name.path, name.qself.as_ref()),
            Pat::Tuple(tuple) => Self::Constructor(Constructor {
                path: Some(Vec::new()),
                name: String::new(),
                looks_like_constant: false,
                fields: positional(tuple.elems.iter().collect(), depth),
            }),
            Pat::TupleStruct(variant) => Self::Constructor(Constructor {
                fields: positional(variant.elems.iter().collect(), depth),
                ..Constructor::named(&variant.path, variant.qself.as_ref())
            }),
            Pat::Struct(variant) => {
                let field = |field: &syn::FieldPat| match &field.member {
                    Member::Named(name) => (name.unraw().to_string(), read(&field.pat)),
                    Member::Unnamed(place) => (place.index.to_string(), read(&field.pat)),
                };
                Self::Constructor(Constructor {
                    fields: variant.fields.iter().map(field).collect(),
                    ..Constructor::named(&variant.path, variant.qself.as_ref())
                })
            }
            Pat::Rest(_) => Self::Simple,
            Pat::Slice(slice)
                if !slice.elems.iter().any(|one| read(one).may_have_alternatives()) =>
            {
                Self::Simple
            }
            _ => Self::Unknown,
        }
    }

    fn of_name(path: &syn::Path, qualifier: Option<&syn::QSelf>) -> Self {
        let constructor = Constructor::named(path, qualifier);
        // One in lower case is most likely a binding, though it may be a constant or a variant.
        if !constructor.name.starts_with(char::is_uppercase) {
            return Self::Simple;
        }
        // `Letter::A` is more likely a variant than a constant.
        let is_letter_variant = constructor.name.len() == 1 && path.segments.len() > 1;
        let is_in_capitals = !constructor.name.contains(char::is_lowercase);
        let looks_like_constant = is_in_capitals && !is_letter_variant;
        Self::Constructor(Constructor { looks_like_constant, ..constructor })
    }

    fn of_literal(literal: &Lit) -> Self {
        match (number(literal), Literal::of(literal)) {
            (Some(value), _) => Self::Range(value, value),
            (_, Some(Literal::Str(text))) => Self::Text(text.into()),
            (_, Some(Literal::ByteStr(bytes))) => Self::Text(bytes),
            _ => Self::Simple,
        }
    }

    /// `None` if an end is anything but a literal whole number, character or byte.
    fn of_range(range: &syn::PatRange) -> Option<Self> {
        let value = |end: &Expr| match end {
            Expr::Lit(literal) => number(&literal.lit),
            _ => None,
        };
        let low = range.start.as_deref().map_or(Some(i128::MIN), value)?;
        let high = match (range.end.as_deref(), &range.limits) {
            (None, _) => i128::MAX,
            (Some(end), RangeLimits::Closed(_)) => value(end)?,
            (Some(end), RangeLimits::HalfOpen(_)) => value(end)? - 1,
        };
        Some(Self::Range(low, high))
    }

    /// Whether the pattern may have a `|` at some depth.
    pub(super) fn may_have_alternatives(&self) -> bool {
        match self {
            Self::Either(_) | Self::Unknown => true,
            Self::Constructor(own) => own.fields.iter().any(|own| own.1.may_have_alternatives()),
            Self::Wildcard | Self::Simple | Self::Range(..) | Self::Text(_) => false,
        }
    }

    /// Returns the number of `|` in the pattern, at any depth that was read.
    pub(super) fn bar_count(&self) -> usize {
        match self {
            Self::Either(choices) => {
                choices.len().saturating_sub(1) + choices.iter().map(Self::bar_count).sum::<usize>()
            }
            Self::Constructor(own) => own.fields.iter().map(|(_, field)| field.bar_count()).sum(),
            _ => 0,
        }
    }

    /// Whether some value may match both.
    pub(super) fn may_overlap(&self, other: &Self, trust: Trust) -> bool {
        match (self, other) {
            (Self::Either(choices), other) | (other, Self::Either(choices)) => {
                choices.iter().any(|choice| choice.may_overlap(other, trust))
            }
            (Self::Range(low, high), Self::Range(from, to)) => low <= to && from <= high,
            (Self::Text(own), Self::Text(other)) => own == other,
            (Self::Constructor(own), Self::Constructor(other)) => {
                if own.name != other.name {
                    return trust < own.trust_to_tell_apart(other);
                }
                own.fields.iter().all(|(name, own)| {
                    other.field(name).is_none_or(|other| own.may_overlap(other, trust))
                })
            }
            _ => true,
        }
    }

    /// Whether this is known to match every value that `other` does.
    pub(super) fn covers(&self, other: &Self) -> bool {
        self.covers_at(other, Place::WholeToken)
    }

    fn covers_at(&self, other: &Self, place: Place) -> bool {
        match (self, other) {
            (Self::Wildcard, _) => true,
            (_, Self::Either(choices)) => {
                choices.iter().all(|choice| self.covers_at(choice, place))
            }
            (Self::Either(choices), _) => {
                choices.iter().any(|choice| choice.covers_at(other, place))
            }
            (Self::Range(low, high), Self::Range(from, to)) => low <= from && to <= high,
            (Self::Text(own), Self::Text(other)) => own == other,
            (Self::Constructor(own), Self::Constructor(other)) => {
                let covers_field = |(name, own): &(String, Self)| {
                    own.covers_at(other.field(name).unwrap_or(&Self::Wildcard), Place::Field)
                };
                // As whole tokens, `Plus` and `Token::Plus` are one variant, while `A::MAX` and
                // `B::MAX` may differ. In a field, any name may be a constant.
                let is_variant =
                    place == Place::WholeToken && (!own.looks_like_constant || own.name.len() == 1);
                let is_tuple = own.name.is_empty();
                let is_same =
                    own.name == other.name && (is_variant || is_tuple || own.has_path_of(other));
                is_same && own.fields.iter().all(covers_field)
            }
            _ => false,
        }
    }
}

impl Constructor {
    /// The constructor of this path, without any fields.
    fn named(path: &syn::Path, qualifier: Option<&syn::QSelf>) -> Self {
        let mut parts: Vec<String> =
            path.segments.iter().map(|part| part.ident.unraw().to_string()).collect();
        let name = parts.pop().unwrap_or_default();
        let is_plain =
            qualifier.is_none() && path.segments.iter().all(|part| part.arguments.is_none());
        Self {
            path: is_plain.then_some(parts),
            name,
            looks_like_constant: false,
            fields: Vec::new(),
        }
    }

    fn field(&self, name: &str) -> Option<&Shape> {
        self.fields.iter().find(|field| field.0 == name).map(|field| &field.1)
    }

    fn has_path_of(&self, other: &Self) -> bool {
        self.path.is_some() && self.path == other.path
    }

    /// The least trust with which the names of the two say whether they are the same variant.
    fn trust_to_tell_apart(&self, other: &Self) -> Trust {
        // Beside a tuple, which has no variants, any name is a constant.
        let is_tuple = self.name.is_empty() || other.name.is_empty();
        if self.looks_like_constant || other.looks_like_constant || is_tuple {
            Trust::Capitals
        } else if self.has_path_of(other) {
            Trust::SamePath
        } else {
            Trust::AnyPath
        }
    }
}

/// The fields of a tuple, named as [`Constructor::fields`] says.
fn positional(fields: Vec<&Pat>, depth: usize) -> Vec<(String, Shape)> {
    let rest = fields.iter().position(|field| matches!(field, Pat::Rest(_)));
    let mut named = Vec::new();
    for (index, field) in fields.iter().enumerate() {
        let name = match rest {
            Some(rest) if index == rest => continue,
            Some(rest) if index > rest => format!("-{}", fields.len() - index),
            _ => index.to_string(),
        };
        named.push((name, Shape::read(field, depth)));
    }
    named
}

/// A number that orders the literal among the others of its type.
fn number(literal: &Lit) -> Option<i128> {
    if let Lit::Bool(truth) = literal {
        return Some(truth.value.into());
    }
    match Literal::of(literal)? {
        // The extremes also stand for what is too large to hold.
        Literal::Int(i128::MIN | i128::MAX) => None,
        Literal::Int(number) => Some(number),
        Literal::Char(character) => Some(u32::from(character).into()),
        Literal::Byte(byte) => Some(byte.into()),
        Literal::Str(_) | Literal::ByteStr(_) | Literal::Float(_) => None,
    }
}
