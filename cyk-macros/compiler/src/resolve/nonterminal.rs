//! Declares a nonterminal: all the rules that define one name.

use crate::model::{Alternative, ModeOptions, Name, Notation, Rule, ValueType};

/// A name with all its rules. It becomes one variant of the generated enum.
pub(crate) struct Nonterminal<'g> {
    /// The name as it is written in the first rule.
    pub(crate) name: &'g Name,
    /// The name of the variant, without any `r#`.
    pub(crate) identifier: String,
    pub(crate) rules: Vec<&'g Rule>,
    /// The alternatives of all the rules, except those with ABNF prose that a rule has replaced.
    pub(crate) alternatives: Vec<&'g Alternative>,
}

impl Nonterminal<'_> {
    /// Returns the parameters of the first rule. `validate` checks that the others have as many.
    pub(crate) fn parameters(&self) -> &[Name] {
        self.rules.first().map_or(&[], |rule| &rule.parameters)
    }

    /// Returns the first type that any of the rules declares.
    pub(crate) fn value_type(&self) -> Option<&ValueType> {
        self.rules.iter().find_map(|rule| rule.value_type.as_ref())
    }

    /// Returns the `path` of `#[token(then = path)]`, if a rule has that attribute.
    pub(crate) fn token_extender(&self) -> Option<&proc_macro2::TokenStream> {
        self.rules.iter().find_map(|rule| rule.attributes.then.as_ref())
    }

    /// Returns the first `mode`, `push` and `pop` that any of the rules has in `#[token(..)]`.
    pub(crate) fn mode_options(&self) -> Option<&ModeOptions> {
        self.rules.iter().map(|rule| &rule.attributes.mode_options).find(|it| !it.is_empty())
    }

    /// Returns whether the name may be written in any case, as in ABNF.
    pub(crate) fn ignores_case(&self) -> bool {
        matches!(self.name.notation, Notation::Abnf | Notation::AbnfCore)
    }

    /// Returns whether any of the rules is written in the macro.
    pub(super) fn is_in_macro(&self) -> bool {
        self.rules.iter().any(|rule| rule.name.notation == Notation::Macro)
    }

    /// Returns whether all the rules add with `=/`, so that none is a definition to add to.
    pub(super) fn has_only_increments(&self) -> bool {
        self.rules.iter().all(|rule| rule.is_increment)
    }
}
