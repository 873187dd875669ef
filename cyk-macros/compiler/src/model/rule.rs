//! Holds one rule as it is written: what stands on its left, and its alternatives.

use proc_macro2::{Group, TokenStream};

use super::{ExprId, Name, Origin};
use crate::rust::Binding;
use crate::support::diagnostic::Location;

/// `Name<K, V>: Type -> a b | c;`, or a rule of an imported file. Several rules may have one name.
pub(crate) struct Rule {
    pub(crate) name: Name,
    /// The doc comments, each as a whole `#[doc = ..]` attribute.
    pub(crate) docs: TokenStream,
    pub(crate) attributes: Attributes,
    /// The `K` and `V` of `Pair<K, V>`. A rule that has some is a template.
    pub(crate) parameters: Vec<Name>,
    pub(crate) value_type: Option<ValueType>,
    pub(crate) alternatives: Vec<Alternative>,
    /// The levels of precedence, of which the first binds most tightly. There are none unless the
    /// rule has a `>` or an associativity.
    pub(crate) levels: Vec<PrecedenceLevel>,
    /// Whether it is written with ABNF's `=/`, which adds alternatives to another rule of its name.
    pub(crate) is_increment: bool,
    pub(crate) origin: Origin,
}

impl Rule {
    /// Returns a rule that has nothing but its name and its alternatives.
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

/// What the attributes of a rule say.
#[derive(Default)]
pub(crate) struct Attributes {
    /// The location of `#[token]`, with or without options, if the rule has it.
    pub(crate) token: Option<Location>,
    /// The expression after `then =` in `#[token(..)]`.
    pub(crate) then: Option<TokenStream>,
    pub(crate) mode_options: ModeOptions,
    /// The label in `#[expected("..")]`, and the location of that attribute.
    pub(crate) expected: Option<(String, Location)>,
    /// Whether the rule has `#[allow(ambiguous)]`.
    pub(crate) allows_ambiguity: bool,
}

/// What `#[token(..)]` says about the lexer's modes.
#[derive(Default)]
pub(crate) struct ModeOptions {
    /// The name after each `mode =`.
    pub(crate) modes: Vec<Name>,
    /// The name after `push =`.
    pub(crate) push: Option<Name>,
    pub(crate) pops: bool,
}

impl ModeOptions {
    /// Returns the options in the macro's notation.
    pub(crate) fn notation(&self) -> Vec<String> {
        let mut options: Vec<_> =
            self.modes.iter().map(|it| format!("mode = {}", it.text)).collect();
        options.sort_unstable();
        if self.pops {
            options.push("pop".into());
        }
        if let Some(mode) = &self.push {
            options.push(format!("push = {}", mode.text));
        }
        options
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.modes.is_empty() && self.push.is_none() && !self.pops
    }
}

/// The `Type` of `Name: Type -> ..`, which is passed on for rustc to check.
pub(crate) struct ValueType {
    pub(crate) tokens: TokenStream,
    /// Whether syn could read the type. If not, an error has been reported.
    pub(crate) is_valid: bool,
    pub(crate) location: Location,
}

/// Consecutive alternatives of a rule that bind equally tightly. A `>` separates two levels.
pub(crate) struct PrecedenceLevel {
    /// The index of the level's first alternative. The level ends where the next one begins.
    pub(crate) first: usize,
    pub(crate) associativity: Option<Associativity>,
    /// The location of the level's associativity, or else of the `>` or the arrow before the level.
    pub(crate) location: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    /// `#[nonassoc]`.
    Neither,
}

/// One sequence of items in a rule or a group. In a group it has no weight, action or prose.
#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub(crate) items: Vec<ExprId>,
    pub(crate) weight: Option<Weight>,
    pub(crate) action: Option<Action>,
    /// The location of the first ABNF prose in the alternative, at any depth.
    pub(crate) prose: Option<Location>,
    pub(crate) location: Location,
}

/// The `@ 0.25` at the end of an alternative.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weight {
    pub(crate) value: f64,
    pub(crate) location: Location,
}

/// The `=> { .. }` or `=> |span| { .. }` that computes the value of an alternative.
#[derive(Clone, Debug)]
pub(crate) struct Action {
    /// The name between the bars, which is bound to the range of input that was matched.
    pub(crate) span: Option<Binding>,
    /// The block, with its braces.
    pub(crate) body: Group,
    pub(crate) location: Location,
}
