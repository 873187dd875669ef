//! What a name may mean, as far as that decides how the tokens after it are read.

use std::collections::{HashMap, HashSet};

use crate::model::Name;

/// The names that have a rule. Imported ones are in lower case.
#[derive(Default)]
pub(super) struct DefinedNames {
    has_parameters: HashMap<String, bool>,
    /// The same names, as [`loosely`] spells them.
    loose: HashSet<String>,
}

impl DefinedNames {
    pub(super) fn add(&mut self, name: String, has_parameters: bool) {
        self.loose.insert(loosely(&name));
        *self.has_parameters.entry(name).or_default() |= has_parameters;
    }
}

/// The names that one rule's right side can use.
#[derive(Clone, Copy)]
pub(super) struct Names<'a> {
    pub(super) defined: &'a DefinedNames,
    pub(super) parameters: &'a [Name],
}

impl Names<'_> {
    /// Its position among the rule's parameters, if it is one.
    pub(super) fn parameter(self, name: &Name) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.text == name.text)
    }

    /// Whether it names a rule with parameters.
    pub(super) fn is_template(self, name: &Name) -> bool {
        self.defined.has_parameters.get(&name.text) == Some(&true)
    }

    /// Whether it is a parameter, or a rule that is spelled just so.
    pub(super) fn is_rule(self, name: &Name) -> bool {
        self.parameter(name).is_some() || self.defined.has_parameters.contains_key(&name.text)
    }

    /// Whether it is sure to be undefined, however the names of imported rules are spelled here.
    pub(super) fn is_undefined(self, name: &Name) -> bool {
        name.text != "Until"
            && self.parameter(name).is_none()
            && !self.defined.loose.contains(&loosely(&name.text))
    }
}

/// Only its ASCII letters and digits, in lower case. The rest may differ between a name in a file
/// and the identifier for it.
fn loosely(name: &str) -> String {
    name.to_lowercase().chars().filter(char::is_ascii_alphanumeric).collect()
}
