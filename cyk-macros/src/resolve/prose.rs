//! ABNF rules that lean on a definition elsewhere: those with prose, and those written with `=/`.

use super::Nonterminal;
use crate::diagnostic::{Diagnostic, Lint, Report};
use crate::model::Rule;

pub(super) fn has_prose(rules: &[&Rule]) -> bool {
    rules.iter().flat_map(|rule| &rule.alternatives).any(|alternative| alternative.prose.is_some())
}

/// Whether the rule says by itself what its name means.
pub(super) fn is_definition(rule: &Rule) -> bool {
    !rule.is_increment && !has_prose(&[rule])
}

/// A definition from elsewhere takes the place of the alternatives that have prose.
pub(super) fn gather_alternatives(
    nonterminal: &mut Nonterminal<'_>,
    is_incomplete: bool,
    report: &mut Report,
) {
    let Nonterminal { name, identifier, rules, alternatives } = nonterminal;
    let is_elsewhere = |rule: &Rule, prose: &Rule| rule.name.file() != prose.name.file();
    for rule in rules.iter() {
        for alternative in &rule.alternatives {
            match alternative.prose {
                Some(_)
                    if rules
                        .iter()
                        .any(|other| is_definition(other) && is_elsewhere(other, rule)) =>
                {
                    continue;
                }
                Some(location) if !is_incomplete => report.error(
                    Diagnostic::new(
                        location,
                        format!("`{}` is described in prose, which cannot be compiled", name.text),
                    )
                    .help(format!(
                        "add `{identifier} -> ..;` to the macro, or import a file that defines \
                         `{}`",
                        name.text
                    ))
                    .note("that rule then takes the place of each alternative that has prose"),
                ),
                _ => {}
            }
            alternatives.push(alternative);
        }
    }
    if rules.iter().all(|rule| rule.is_increment) && !is_incomplete {
        report.lint(Lint::Undefined, || {
            Diagnostic::new(
                name.location,
                format!("`=/` adds to `{}`, but no rule defines it", name.text),
            )
            .help("import the file that defines it, or write `=` here")
        });
    }
}
