//! Says what a name may mean, as far as that decides how the tokens around it are read.
//!
//! For example, `[Digit]` is a class only if no rule is called `Digit`. Names are bound to their
//! rules later, in `resolve/`.

use std::collections::{HashMap, HashSet};

use crate::model::Name;

/// The names that mean something without a rule.
const BUILT_IN: [&str; 3] = ["Nested", "Until", "ε"];

/// The names that have a rule. Those of imported rules are stored in lower case.
#[derive(Default)]
pub(super) struct DefinedNames {
    /// For each name, whether a rule of that name has parameters.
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
    /// The parameters of that rule.
    pub(super) parameters: &'a [Name],
}

impl Names<'_> {
    /// Returns the position of the name among the rule's parameters, if it is one of them.
    pub(super) fn parameter(self, name: &Name) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.text == name.text)
    }

    /// Whether a rule of this name has parameters.
    pub(super) fn has_parameters(self, name: &Name) -> bool {
        self.defined.has_parameters.get(&name.text) == Some(&true)
    }

    /// Whether the name is that of a parameter, or of a rule with exactly this spelling.
    pub(super) fn is_rule(self, name: &Name) -> bool {
        self.parameter(name).is_some() || self.defined.has_parameters.contains_key(&name.text)
    }

    /// Whether the name is sure to be undefined, however the names of imported rules are spelled in
    /// the macro.
    pub(super) fn is_undefined(self, name: &Name) -> bool {
        !BUILT_IN.contains(&name.text.as_str())
            && self.parameter(name).is_none()
            && !self.defined.loose.contains(&loosely(&name.text))
    }
}

/// Returns only the ASCII letters and digits of a name, in lower case. Anything else may differ
/// between a name in an imported file and the identifier that stands for it.
fn loosely(name: &str) -> String {
    name.to_lowercase().chars().filter(char::is_ascii_alphanumeric).collect()
}

#[cfg(test)]
mod tests {
    use crate::model::Grammar;
    use crate::support::diagnostic::Report;
    use crate::syntax::{read_body, read_options};

    #[test]
    fn spaces_do_not_matter_in_a_difference_with_the_empty_word() {
        for source in ["S -> W-ε; W -> 'a'*;", "S -> W - ε; W -> 'a'*;"] {
            let mut grammar = Grammar::default();
            let mut report = Report::new();
            let body = read_options(source.parse().unwrap(), &mut grammar, &mut report);
            read_body(&body, &mut grammar, &mut report);
            assert!(report.errors.is_empty(), "{source}");
            let item = grammar.rules[0].alternatives[0].items[0];
            assert_eq!(grammar.exprs[item.0].text, "W - ()");
        }
    }
}
