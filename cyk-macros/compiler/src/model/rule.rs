//! A rule: what stands on its left, and its alternatives.

use proc_macro2::{Group, TokenStream};

use super::{ExprId, Name, Origin};
use crate::rust::Binding;
use crate::support::diagnostic::Location;

pub(crate) struct Rule {
    pub(crate) name: Name,
    /// Whole `#[doc = ..]` attributes.
    pub(crate) docs: TokenStream,
    pub(crate) attributes: Attributes,
    /// The `K` and `V` of `Pair<K, V>`. A rule that has some is a template.
    pub(crate) parameters: Vec<Name>,
    pub(crate) value_type: Option<ValueType>,
    pub(crate) alternatives: Vec<Alternative>,
    /// Tightest first. There are none unless the rule has a `>` or an associativity.
    pub(crate) levels: Vec<PrecedenceLevel>,
    /// ABNF's `=/`, which needs a rule to add to.
    pub(crate) is_increment: bool,
    pub(crate) origin: Origin,
}

impl Rule {
    pub(crate) fn new(name: Name, alternatives: Vec<Alternative>) -> Self {
        Self {
            name,
            docs: TokenStream::new(),
            attributes: Attributes::default(),
            parameters: Vec::new(),
            value_type: None,
            alternatives,
            levels: Vec::new(),
            is_increment: false,
            origin: Origin::default(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Attributes {
    /// Where it says `#[token]`, with or without `then`.
    pub(crate) token: Option<Location>,
    /// The expression after `then =` in `#[token(..)]`.
    pub(crate) then: Option<TokenStream>,
    /// The label of `#[expected("..")]`.
    pub(crate) expected: Option<(String, Location)>,
    /// `#[allow(ambiguous)]`.
    pub(crate) allows_ambiguity: bool,
}

/// The `Type` of `Name: Type -> ..`, which is passed on for rustc to check.
pub(crate) struct ValueType {
    pub(crate) tokens: TokenStream,
    /// Whether syn could read it. If not, an error has been reported.
    pub(crate) is_valid: bool,
    pub(crate) location: Location,
}

pub(crate) struct PrecedenceLevel {
    /// The index of its first alternative. It runs up to the next level's.
    pub(crate) first: usize,
    pub(crate) associativity: Option<Associativity>,
    /// Of its associativity, or else of the `>` or the arrow before it.
    pub(crate) location: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub(crate) items: Vec<ExprId>,
    pub(crate) weight: Option<Weight>,
    pub(crate) action: Option<Action>,
    /// Where it has ABNF prose, at any depth.
    pub(crate) prose: Option<Location>,
    pub(crate) location: Location,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Weight {
    pub(crate) value: f64,
    pub(crate) location: Location,
}

/// `=> { .. }` or `=> |span| { .. }`.
#[derive(Clone, Debug)]
pub(crate) struct Action {
    /// What stands between the bars.
    pub(crate) span: Option<Binding>,
    /// With its braces.
    pub(crate) body: Group,
    pub(crate) location: Location,
}
